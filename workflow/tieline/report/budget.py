"""A system's uncertainty budget, for the result that the experiment is about."""

from dataclasses import dataclass

import numpy as np

from tieline.arrays import Array
from tieline.report.markup import DisplayTable, joined, symbol
from tieline.report.rounding import fixed
from tieline.report.system import SystemResults
from tieline.tables.output import number, u_column

MOST_SOURCES = 6
_ADVICE = {
    "replicate scatter": "more injections, or steadier sampling",
    "calibration": "more standards, or a better curve",
    "V_liquid": "a better liquid volume, or a fuller cell",
    "cell_volume": "calibrating the cell's volume",
    "reservoir_volume": "calibrating the reservoir's volume",
    "P_reservoir": "a finer gauge on the reservoir, or a smaller reservoir",
    "T_reservoir": "a steadier reservoir temperature",
    "P": "a finer pressure gauge on the cell",
    "T": "a better thermometer on the cell",
    "m": "a finer balance",
    "density": "a better density",
}


@dataclass(frozen=True)
class Shares:
    """The share of each source (columns) in the variance of each point (rows), in %."""

    quantity: str
    points: list[str]
    sources: list[str]
    shares: Array
    relative: Array  # u as a percentage of the value
    unstated: list[str]

    @property
    def advice(self) -> str:
        largest, share = self.sources[0], self.shares[:, 0].mean() / 100
        remedy = _ADVICE.get(largest) or _ADVICE.get(largest.rpartition(" ")[2], "a better measurement of it")
        gain = 100 * (1 - np.sqrt(1 - 0.75 * self.shares[:, 0] / 100)).mean()
        lines = [f"The largest source is {largest}, with {100 * share:.0f} % of the variance on average."]
        lines.append(f"Halving it, by {remedy}, would cut u({self.quantity}) by {gain:.0f} %.")
        if self.unstated:
            lines.append(
                f"No uncertainty is stated for {', '.join(self.unstated)}, so the true one is larger."
            )
        return " ".join(lines)


def main_budget(system: SystemResults) -> Shares | None:
    light = system.components[system.light].name
    balanced = any(row["loading"] for row in system.points)
    for column in (["S [g/g]"] if balanced else []) + [f"x_{light}", f"y_{light}"]:
        rows = [row for row in system.budget if row["quantity"] == column]
        stated = [row for row in rows if row["stated"] == "yes"]
        points, sources = (list(dict.fromkeys(row[key] for row in stated)) for key in ("point", "source"))
        if len(sources) < 2 and not (sources and balanced):
            continue
        shares = np.zeros((len(points), len(sources)))
        for row in stated:
            shares[points.index(row["point"]), sources.index(row["source"])] = number(row["share [%]"])
        order = np.argsort(-shares.mean(axis=0), kind="stable")
        names, shares = [sources[k] for k in order], shares[:, order]
        if len(names) > MOST_SOURCES:
            names = [*names[: MOST_SOURCES - 1], "others"]
            shares = np.column_stack(
                [shares[:, : MOST_SOURCES - 1], shares[:, MOST_SOURCES - 1 :].sum(axis=1)]
            )
        by_name = {row["point"]: row for row in system.points}
        relative = np.array(
            [
                100 * number(by_name[p][u_column(column)]) / (abs(number(by_name[p][column])) or np.nan)
                for p in points
            ]
        )
        unstated = sorted({row["source"] for row in rows if row["stated"] == "no"})
        return Shares(column.removesuffix(" [g/g]"), points, names, shares, relative, unstated)
    return None


def budget_table(system: SystemResults, budget: Shares) -> DisplayTable:
    caption = f"Uncertainty of {budget.quantity} in {system.mixture}, with shares of its variance in %. {system.source}"
    table = DisplayTable(
        caption, ["Point", joined(symbol("u"), "/%"), *budget.sources], notes=[budget.advice]
    )
    for point, relative, shares in zip(budget.points, budget.relative, budget.shares, strict=True):
        table.rows.append([point, fixed(relative), *(fixed(share, 1) for share in shares)])
    table.notes += [system.note] if system.note else []
    return table
