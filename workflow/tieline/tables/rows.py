"""The rows of a result table, as `read_result` gives them."""

from collections.abc import Mapping, Sequence

import numpy as np

from tieline.arrays import Array
from tieline.tables.output import number

Row = Mapping[str, str]
Rows = Sequence[Row]


def column(rows: Rows, name: str) -> Array:
    """NaN where a cell is empty, or the column is missing."""
    return np.array([number(row.get(name)) for row in rows])
