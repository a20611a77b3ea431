"""A table as Tieline understands it, in base units."""

import sys
from pathlib import Path
from typing import Any

from tieline.readers.peaks import PHASES
from tieline.tables import numbers
from tieline.tables.opening import read_table
from tieline.tables.output import csv_text
from tieline.tables.table import Table
from tieline.units import base_unit

PEAK_COLUMNS = ("injection", "signal", "component", "retention [min]", "area")
_TEXT = ("point", "loading", "series", "phase", "injection", "signal", "component")


def _column(table: Table, at: int) -> tuple[str, list[Any]]:
    header, cells = table.headers[at], table.cells(at)
    table.find(header.name)  # reports a column that is there twice
    filled = [cell for cell in cells if cell.casefold() not in numbers.BLANKS]
    if header.name in _TEXT or (
        header.dimension is None and not (filled and all(map(numbers.is_number, filled)))
    ):
        texts = table.texts(header.name)
        return header.name, [
            PHASES.get(text.casefold(), text) for text in texts
        ] if header.name == "phase" else texts
    unit = header.unit if header.dimension in (None, "number") else base_unit(header.dimension)
    return f"{header.name} [{unit}]" if unit else header.name, [
        reading and reading.value for reading in table.column(at)
    ]


def tidy_table(path: Path) -> str:
    table = read_table(path)
    columns = dict(_column(table, at) for at, header in enumerate(table.headers) if header.text)
    table.problems.raise_if_any()
    for remark in table.remarks:
        print(remark, file=sys.stderr)
    rows = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
    first = PEAK_COLUMNS if table.has("component") and table.has("area") else ()
    return csv_text(rows, list(dict.fromkeys([*first, *columns])))
