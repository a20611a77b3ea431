"""Single slips planted in clean simulated tables, and whether the checks flag them."""

import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

from simulated import BUTANE, CO2, HEXANE, HYDROGEN, TOLUENE, binary
from tieline import api
from tieline.checks.run import check_system
from tieline.checks.subjects import CheckedSystem
from tieline.components.roles import choose_gas
from tieline.readers.intake import Intake
from tieline.readers.points import read_points
from tieline.reduction.literature import complete_points
from tieline.reduction.points_table import budgets_of, points_table
from tieline.reduction.storage import readings_of
from tieline.regression.measurements import measurements_from
from tieline.study.apparatus import Uncertainties
from tieline.tables.output import read_result, write_table

# Components, k, isotherms and the range of x.
MIXTURES = [
    ([CO2, TOLUENE], 0.09, [333.15, 373.15], (0.05, 0.65)),
    ([HYDROGEN, TOLUENE], 0.3, [423.15, 473.15, 503.15], (0.015, 0.15)),
    ([BUTANE, HEXANE], 0.02, [323.15], (0.05, 0.95)),
]
DECIMALS = (2, 3, 4, 4)  # of T, P, x and y


def checked(components, text, thresholds=None, columns=None):
    """The findings on a table of points, with no model and no stated uncertainty. None if the table is refused."""
    names, gas, intake = [c.name for c in components], choose_gas(None, components), Intake(columns)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "t.csv").write_text(text)
        rows = read_points([Path(folder, "t.csv")], names, intake)
        if intake.problems.found:
            return None
        points = complete_points(rows, components, gas, Uncertainties())
        write_table(Path(folder, "points.csv"), points_table(points, budgets_of(points), components, {}))
        table = read_result(Path(folder, "points.csv"))
    readings = {point.name: readings_of(point) for point in points}
    system = CheckedSystem(
        components, names.index(gas) if gas else None, 0, table, measurements_from(table, names), readings
    )
    return check_system(system, thresholds or {})


def clean_table(random, mixture):
    """Rows of T, P, x and y with normal errors, and each cell's standard deviation."""
    components, k, isotherms, (low, high) = mixture
    count = random.integers(8, 13) + 4 * (len(isotherms) == 1)
    model = api.peng_robinson(components, "vdw1", {(components[0].name, components[1].name): {"k": k}})
    x = np.concatenate(
        [np.linspace(low, high, count) + random.uniform(-0.1, 0.1, count) * low for _ in isotherms]
    )
    true = api.bubble_pressure(model, np.repeat(isotherms, count), binary(x))
    sd = np.column_stack(
        [np.full(len(x), 0.03), 0.003 * true.P, np.full(len(x), 0.002 * high), np.full(len(x), 0.001)]
    )
    return np.column_stack([true.T, true.P, x, true.y[:, 0]]) + sd * random.standard_normal(sd.shape), sd


def as_text(components, rows):
    name = components[0].name
    lines = (
        ",".join([f"p{k}", *(f"{v:.{d}f}" for v, d in zip(row, DECIMALS, strict=True))])
        for k, row in enumerate(rows)
    )
    return "\n".join([f"point,T [K],P [bar],x_{name},y_{name}", *lines]) + "\n"


def plant(random, row):
    row, column = row.copy(), random.integers(4)
    kind = random.choice(["swapped digits", "shifted decimal point", "wrong unit", "swapped columns"])
    if kind == "swapped digits":
        text = list(f"{row[column]:.{DECIMALS[column]}f}")
        places = [k for k, letter in enumerate(text) if letter != "."][int(row[column] < 1) :]
        at = random.integers(len(places) - 1)
        text[places[at]], text[places[at + 1]] = text[places[at + 1]], text[places[at]]
        row[column] = float("".join(text))
    elif kind == "shifted decimal point":
        row[column] *= random.choice([0.1, 10])
    elif kind == "wrong unit":  # °C; atm, MPa, psi or kPa; per cent
        row[column] = (
            row[0] - 273.15
            if column == 0
            else row[column] * (random.choice([1 / 1.01325, 0.1, 14.5038, 100]) if column == 1 else 100)
        )
    else:
        first = random.choice([0, 2])
        row[[first, first + 1]] = row[[first + 1, first]]
    return kind, row


def rates(tables, slips_each, seed=1):
    """Counts of slips over five standard deviations, and of clean points, with how many of each were flagged."""
    random, counts = np.random.default_rng(seed), Counter()
    for number in range(tables):
        mixture = MIXTURES[number % len(MIXTURES)]
        rows, sd = clean_table(random, mixture)
        rows[:, 3] = np.minimum(rows[:, 3], 0.9999)
        counts["clean"] += len(rows)
        counts["clean flagged"] += len(
            {f["point"] for f in checked(mixture[0], as_text(mixture[0], rows))} - {""}
        )
        for k in random.integers(len(rows), size=slips_each):
            kind, row = plant(random, rows[k])
            if (abs(row - rows[k]) / sd[k]).max() <= 5:
                continue
            findings = checked(mixture[0], as_text(mixture[0], np.vstack([rows[:k], row, rows[k + 1 :]])))
            if findings is None:
                counts["refused as input"] += 1  # with a message that names its line
                findings = [{"point": f"p{k}"}]
            flagged = {finding["point"] for finding in findings} - {""}
            counts.update(
                {
                    "slips": 1,
                    kind: 1,
                    "bystanders": len(rows) - 1,
                    "bystanders flagged": len(flagged - {f"p{k}"}),
                }
            )
            counts.update(dict.fromkeys(("slips flagged", f"{kind} flagged"), int(f"p{k}" in flagged)))
    return counts
