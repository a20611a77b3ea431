"""Constants by name or CAS number, from the `chemicals` package."""

import re
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from tieline.components.component import Component
from tieline.tables.headers import name_key

# `chemicals` falls back on estimates, which must not pass for a database's values.
_ESTIMATES = {"JOBACK", "WILSON_JASPERSON", "FEDORS"}


@dataclass(frozen=True)
class Entry:
    name: str
    cas: str
    constants: dict[str, float]
    sources: dict[str, str]


def _is_named(text: str, formula: str, synonyms: list[str]) -> bool:
    """`chemicals` also reads a name as SMILES or as any isomer's formula: it takes COC for dimethyl ether."""
    if re.fullmatch(r"\d+-\d\d-\d", text):
        return True
    if re.fullmatch(r"([A-Z][a-z]?\d*)+", text) and len(text) <= len(formula) + 1:
        from chemicals.elements import simple_formula_parser

        atoms = simple_formula_parser(text)
        if atoms == simple_formula_parser(formula):
            return atoms.get("C", 0) < 2 or formula in ("C2H2", "C2H4", "C2H6", "C3H8")
    # Short synonyms are abbreviations, which mean different things in different fields.
    return len(text) > 3 and name_key(text) in map(name_key, synonyms)


def look_up(identifier: str) -> Entry | None:
    # Imported here because it takes seconds, and a component whose constants are given does not need it.
    import chemicals

    identifier = identifier.replace("_", " ")
    try:
        match = chemicals.search_chemical(identifier)
    except ValueError:
        return None
    if not _is_named(identifier, match.formula, [match.common_name, match.iupac_name, *match.synonyms]):
        return None
    database = f"chemicals {chemicals.__version__}"
    constants, sources = {"M": float(match.MW)}, {"M": f"{database} (formula)"}
    for name, value, methods, factor in (
        ("Tc", chemicals.Tc, chemicals.Tc_methods, 1),
        ("Pc", chemicals.Pc, chemicals.Pc_methods, 1e5),
        ("omega", chemicals.omega, chemicals.omega_methods, 1),
    ):
        method = next((m for m in methods(match.CASs) if m not in _ESTIMATES), None)
        if method is not None and (name != "omega" or "Pc" in constants):
            constants[name], sources[name] = (
                value(match.CASs, method=method) / factor,
                f"{database} ({method})",
            )
    return Entry(match.common_name, match.CASs, constants, sources)


def entries_for(components: Iterable[Component]) -> dict[str, dict[str, Any]]:
    """What the database has for each small molecule that it knows, as plain data."""
    found = {c.name: look_up(c.cas or c.name) for c in components if not c.polymer}
    return {name: asdict(entry) for name, entry in found.items() if entry}
