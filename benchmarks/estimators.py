"""Each group method's error over the compounds of the IUPAC review of measured critical constants.

The constants and SMILES are those of the `chemicals` package. omega is from its definition, with the vapour
pressures of Perry's Handbook, and Tb is the CRC Handbook's. Needs the extra `smiles`.
"""

import math
from collections import defaultdict

import chemicals
import numpy as np

from tieline.components.estimation.estimate import estimate, structure_of
from tieline.errors import InputError
from tieline.study.component_entry import ComponentEntry

CG = "constantinou-gani"
METHODS = {
    "joback": {"method": "joback"},
    "modified-joback": {"method": "modified-joback"},
    f"{CG}, first order": {"method": CG},
    f"{CG}, second order": {"method": CG, "order": 2},
}


def measured():
    pressures = chemicals.vapor_pressure.Psat_data_Perrys2_8
    for cas, row in chemicals.critical.critical_data_IUPAC.iterrows():
        if row.Tc < 1:  # phenanthrene's 869 K is entered as 0.869
            continue
        try:
            smiles = chemicals.search_chemical(cas).smiles
        except ValueError:
            continue
        known = {"Tc": row.Tc, "Pc": row.Pc / 1e5, "Vc": row.Vc * 1e6, "omega": math.nan, "Tb": math.nan}
        if "CRC_ORG" in chemicals.Tb_methods(cas):
            known["Tb"] = chemicals.Tb(cas, method="CRC_ORG")
        if cas in pressures.index:
            p = pressures.loc[cas]
            known["omega"] = -1 - math.log10(
                chemicals.EQ101(0.7 * row.Tc, p.C1, p.C2, p.C3, p.C4, p.C5) / row.Pc
            )
        yield smiles, known


def estimates(smiles, Tb, asked):
    """Under each name of a column, the value that the method gives."""
    ways = ["lee-kesler", "critical-compressibility", *([CG] if asked["method"] == CG else [])]
    entry = ComponentEntry.model_validate({"smiles": smiles, "estimate": {"one": asked}})
    structure = structure_of(entry, ())

    def by(way, Tb=None):
        changed = {"one": entry.estimate["one"].model_copy(update={"omega": way})}
        return estimate(entry.model_copy(update={"estimate": changed, "Tb": Tb}), structure, "one", {})

    alone = by(ways[0])
    found = {name: getattr(alone, name) for name in ("Tb", "Tc", "Pc", "Vc")}
    for way in ways:
        if (one := by(way)).sources.get("omega", "").endswith(way):
            found[f"omega by {way}"] = one.omega
    if math.isfinite(Tb):
        helped = by(ways[0], Tb)
        found |= {"Tc with measured Tb": helped.Tc, "omega with measured Tb": helped.omega}
    return found, {"-CF2-", "-CF3", "CF2", "CF3"} & set(alone.groups)


def errors():
    """By method and column: in %, but absolute for omega."""
    found = defaultdict(lambda: defaultdict(list))
    for smiles, known in measured():
        results = {}
        for method, asked in METHODS.items():
            try:
                results[method] = estimates(smiles, known["Tb"], asked)
            except InputError:
                found[method]["no groups"].append(0.0)
        fluorinated = any(groups for _, groups in results.values())
        for method, (values, _) in results.items():
            for column, value in values.items():
                true = known[column.split()[0]]
                if value is not None and math.isfinite(true):
                    error = value - true if column.startswith("omega") else 100 * (value / true - 1)
                    for label in [method, *([f"{method}, with CF2 or CF3"] if fluorinated else [])]:
                        found[label][column].append(abs(error))
    return found


if __name__ == "__main__":
    for method, columns in sorted(errors().items()):
        print(method)
        for column, values in sorted(columns.items()):
            sizes = f"  mean {np.mean(values):7.3f}  median {np.median(values):7.3f}" * (
                column != "no groups"
            )
            print(f"  {column:36} n {len(values):3}{sizes}")
