"""`tieline read`: a file as Tieline understands it, printed as tidy CSV in base units."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from tieline.provenance.plan import load_study
from tieline.readers.peaks import PHASES
from tieline.study.document import read_document
from tieline.tables import numbers
from tieline.tables.output import csv_text
from tieline.tables.table import Table, read_table
from tieline.units import base_unit

PEAK_COLUMNS = ("injection", "signal", "component", "retention [min]", "area")
_TEXT = ("point", "loading", "series", "phase", "injection", "signal", "component")


def _flattened(content: Any, key: str = "") -> Iterator[dict[str, Any]]:
    if isinstance(content, dict | list):
        for name, value in content.items() if isinstance(content, dict) else enumerate(content):
            yield from _flattened(value, f"{key}.{name}" if key else str(name))
    else:
        yield {"key": key, "value": content}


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


def tidy(path: Path) -> str:
    if path.suffix.lower() in (".yaml", ".yml"):
        return csv_text(_flattened(load_study(read_document(path)).slice()))
    table = read_table(path)
    columns = dict(_column(table, at) for at, header in enumerate(table.headers) if header.text)
    table.problems.raise_if_any()
    for remark in table.remarks:
        print(remark, file=sys.stderr)
    rows = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
    first = PEAK_COLUMNS if table.has("component") and table.has("area") else ()
    return csv_text(rows, list(dict.fromkeys([*first, *columns])))
