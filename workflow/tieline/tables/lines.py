"""The raw lines behind readings."""

import re
from pathlib import Path

from tieline.tables.text import decode, read_bytes
from tieline.tables.workbook import is_workbook, parse_workbook


def path_of(label: str) -> str:
    """The file of a reading, whose label is "book.xlsx[Sheet]" where a workbook has several sheets."""
    return label if Path(label).is_file() else re.sub(r"\[[^\[\]]*\]$", "", label)


def raw_lines(label: str) -> dict[int, str]:
    """The lines that are not empty, by their numbers. A row of a sheet is its cells, joined by tabs."""
    path = path_of(label)
    data = read_bytes(Path(path), path)
    if not is_workbook(data):
        return {k: line for k, line in enumerate(decode(data, path, []).split("\n"), 1) if line}
    sheets = (sheet for sheet in parse_workbook(data, path) if label in (path, f"{path}[{sheet.name}]"))
    return {row.line: "\t".join(row.cells) for sheet in sheets for row in sheet.rows}
