"""A system's models in order of merit."""

import math
from collections.abc import Sequence
from typing import Any

from tieline.report.system import ModelResults
from tieline.tables.output import number

MEASURES = {"rank": "RMSD_P [%]", "rank_left_out": "RMSD_P_left_out [%]"}


def ranking(models: Sequence[ModelResults]) -> list[dict[str, Any]]:
    """By the deviation of P over all points, fitted and left out in turn. Failed points count first."""
    rows: list[dict[str, Any]] = [
        {"model": model.name, "failed": int(model.summary[-1]["failed"])}
        | {m: number(model.summary[-1][m]) for m in MEASURES.values()}
        for model in models
    ]
    for rank, measure in MEASURES.items():
        scores = [(row["failed"], row[measure]) for row in rows if math.isfinite(row[measure])]
        for row in rows:
            row[rank] = (
                1 + sum(score < (row["failed"], row[measure]) for score in scores)
                if math.isfinite(row[measure])
                else None
            )
    return rows
