"""Each point's uncertainty budget, and its Monte Carlo cross-check."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from tieline.reduction.point import Point
from tieline.reduction.points_table import Budgets
from tieline.traced.monte_carlo import simulate

BUDGET_COLUMNS = ("point", "quantity", "source", "u", "share [%]", "stated")
MONTE_CARLO_COLUMNS = ("point", "quantity", "value", "u", "mean", "sd", "low95", "high95", "draws")


def _is_result(column: str) -> bool:
    return column.startswith(("S ", "x_", "y_", "K_"))


def budget_rows(budgets: Budgets) -> list[dict[str, Any]]:
    """`share` is of the variance. A source with no stated uncertainty has a row too, with no numbers."""
    rows: list[tuple[Any, ...]] = []
    for point, results in budgets.items():
        for quantity, budget in ((q, b) for q, b in results.items() if _is_result(q)):
            variances: dict[str, float] = {}
            for (source, _), u in budget.contributions.items():
                variances[source] = variances.get(source, 0.0) + u**2
            for source, variance in sorted(variances.items(), key=lambda item: -item[1]):
                if variance > 1e-16 * budget.u**2:
                    rows.append(
                        (point, quantity, source, math.sqrt(variance), 100 * variance / budget.u**2, "yes")
                    )
            rows += [(point, quantity, source, None, None, "no") for source in budget.unstated]
    return [dict(zip(BUDGET_COLUMNS, row, strict=True)) for row in rows]


def monte_carlo_rows(points: Sequence[Point], budgets: Budgets, draws: int) -> list[dict[str, Any]]:
    rows = []
    for point in points if draws else []:
        cells = {
            c: value for c, value in point.cells.items() if _is_result(c) and budgets[point.name][c].u > 0
        }
        for (column, value), drawn in zip(cells.items(), simulate(list(cells.values()), draws), strict=True):
            drawn = drawn[np.isfinite(drawn)]
            spread = (
                (drawn.mean(), drawn.std(ddof=1), *np.quantile(drawn, [0.025, 0.975]))
                if len(drawn) > 1
                else (None,) * 4
            )
            rows.append((point.name, column, value.value, budgets[point.name][column].u, *spread, len(drawn)))
    return [dict(zip(MONTE_CARLO_COLUMNS, row, strict=True)) for row in rows]
