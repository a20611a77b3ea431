"""The two studies whose sources print constants and parameters, and no points."""

import re
from itertools import groupby

import pytest

from projects import Project
from simulated import binary
from tieline.api import Component, bubble_pressure, peng_robinson

STUDY = "config/studies/co2-fluoromonomers.yaml"


@pytest.mark.parametrize("study", ["co2-fluoromonomers", "co2-anisoles"])
def test_each_isotherm_closes_at_its_critical_point(examples, study):
    isotherms = 0
    for path in (examples.folder / "results" / study).glob("*/models/*/curves.csv"):
        for _, rows in groupby(examples.table(path), lambda row: row["T [K]"]):
            *_, last = rows
            isotherms += 1
            assert last["end"] == "critical point"
            assert float(last["x_carbon dioxide"]) == pytest.approx(float(last["y_carbon dioxide"]), abs=1e-6)
    assert isotherms == 24


def test_only_the_sources_omega_by_constantinou_gani_differs_from_ours(examples):
    rows = [
        row
        for study in ("co2-fluoromonomers", "co2-anisoles")
        for row in examples.table(f"{study}/printed.csv")
    ]
    assert [tuple(row.values())[:2] for row in rows if row["verdict"] == "differs"] == [
        (f"{name}, constantinou-gani", "omega") for name in ("HDFDA", "HDFDMA")
    ]


def test_adding_points_and_dropping_fixed_refits_and_compares(examples, tmp_path):
    project = Project.new(tmp_path, "co2-fluoromonomers")
    (row,) = (r for r in examples.table("co2-fluoromonomers/components.csv")[1:4] if r["method"] == "joback")
    monomer = Component("HDFDA", *(float(row[key]) for key in ("M [g/mol]", "Tc [K]", "Pc [bar]", "omega")))
    gas = Component("CO2", 44.01, 304.10, 73.80, 0.225)
    model = peng_robinson([gas, monomer], "vdw2", {("CO2", "HDFDA"): {"k": 0.0063, "eta": 0.0484}})
    x = [0.3, 0.45, 0.6, 0.7, 0.8, 0.9]
    points = [f"323.2,{P},{z}\n" for P, z in zip(bubble_pressure(model, 323.2, binary(x)).P, x, strict=True)]
    project.write("raw/co2-fluoromonomers/p.csv", "".join(["T [K],P [bar],x_carbon dioxide\n", *points]))
    project.write(STUDY, re.sub(r" +fixed: \{carbon dioxide/HDFDA.*\n", "", project.text(STUDY)))
    project.edit(STUDY, "[carbon dioxide, HDFDA]\n", "[carbon dioxide, HDFDA]\n    points: p.csv\n")
    project.snakemake(*(f"results/co2-fluoromonomers/{name}" for name in ("printed.csv", "HDFDA/tables")))

    fitted = project.table("co2-fluoromonomers/HDFDA/models/joback/parameters.csv")
    assert [(float(r["value"]), r["status"]) for r in fitted] == [
        (pytest.approx(value, abs=1e-6), "fitted") for value in (0.0063, 0.0484)
    ]
    assert project.table("co2-fluoromonomers/HDFDA/tables/ranking.csv")[0]["model"] == "joback"
    assert "| same |" in project.text("results/co2-fluoromonomers/printed.md").partition("HDFDA/joback")[2]
