"""A simulated study whose names would break HTML, LaTeX, a plot or a spreadsheet, from every kind of raw file."""

import xlsxwriter
import yaml

from instruments import Run, shimadzu
from projects import Project

GAS = "=CH4 <b>&$1$_%"
SYSTEM = "<i>a&b $1$_%"
MODEL = "=m_$2$<u>&%"
FIRST, SECOND, THIRD = "=1+1", "<b>5% & $a_b$</b>", "B3"
TITLE = "</title></script><s>R&D_1 at 5% $x$"
NOTE = "=SUM(A1) <img src=x> costs $5_{a} & 3% of $6 -- Łódź, ąę, ΔΩ, 氢 #1 ~^\\"
REASON = 'valve "<b>" & 5% leak_$'
LEDGER = [
    [
        *("point", "loading", "T [K]", "P [bar]", "m_toluene [g]", "V_liquid [mL]", "T_reservoir [K]"),
        *("P_reservoir_before [bar]", "P_reservoir_after [bar]"),
    ],
    [FIRST, "L1", 350.0, 10.0, 130.0, 160.0, 298.15, 90.0, 79.0],
    [SECOND, "L1", 350.0, 20.0, 130.0, 160.0, 298.15, 79.0, 67.1],
    [THIRD, "L1", 350.0, 30.0, 130.0, 160.0, 298.15, 67.1, 54.8],
]
AREAS = {FIRST: (12000, 2500), SECOND: (24000, 2900), THIRD: (36000, 3300)}
STUDY = {
    "title": TITLE,
    "note": NOTE,
    "components": {
        GAS: {"M": "16.043 g/mol", "Tc": "190.56 K", "Pc": "45.99 bar", "omega": 0.011},
        "carbon dioxide": {"M": "44.01 g/mol"},
        "toluene": {"M": "92.141 g/mol", "Tc": "591.75 K", "Pc": "41.08 bar", "omega": 0.264},
    },
    "apparatus": {
        "gas": GAS,
        "reservoir_volume": "150 ± 0.1 mL",
        "cell_volume": "0.3 L",
        "uncertainties": {"T": "0.1 K", "P": "0.2 %"},
    },
    "calibrations": {
        GAS: {"coefficients": {1: "2.5e-4 ± 1e-6"}, "unit": "umol", "origin": "simulated"},
        "toluene": {"coefficients": {1: 2.0e-5}, "unit": "umol", "origin": "simulated"},
    },
    "systems": {
        SYSTEM: {
            "components": [GAS, "toluene"],
            "origin": "simulated",
            "runs": "ledger.xlsx",
            "peaks": "gc",
            "injections": {"sample": "{point}", "phase": "vapour"},
            "exclude": {THIRD: REASON},
            "models": {MODEL: {"objective": "pressure", "resamples": 0}},
        },
        "polar": {
            "components": [GAS, "toluene"],
            "isotherms": ["350 K"],
            "models": {"pact": {"equation": "pact", "fixed": {f"{GAS}/toluene": {"k": 0}}}},
        },
        "archive": {
            "components": ["carbon dioxide", "toluene"],
            "origin": "simulated",
            "points": "record.xml",
        },
    },
}


def awkward_project(folder, thermoml):
    """`thermoml` is a record of carbon dioxide + toluene."""
    project = Project.new(folder)
    project.write("config/studies/R&D 5%.yaml", yaml.safe_dump(STUDY, allow_unicode=True, sort_keys=False))
    project.write("raw/R&D 5%/record.xml", thermoml)
    raw = project.folder / "raw/R&D 5%"
    with xlsxwriter.Workbook(raw / "ledger.xlsx", {"strings_to_formulas": False}) as book:
        sheet = book.add_worksheet("runs")
        for k, row in enumerate(LEDGER):
            sheet.write_row(k, 0, row)
    (raw / "gc").mkdir()
    for k, (point, (gas, toluene)) in enumerate(AREAS.items(), 1):
        for extra in (0, 10):
            run = Run(point, {"FID": [(GAS, 1.2, gas + extra), ("toluene", 6.0, toluene)]})
            (raw / f"gc/{k}-{extra}.txt").write_bytes(shimadzu(run)[".txt"])
    return project
