"""Finding the separator, the header and the rows of a text table."""

import csv
import io
import re
from collections import Counter

from tieline.errors import InputError, Problem
from tieline.tables.cells import Row
from tieline.tables.headers import parse_header
from tieline.tables.numbers import is_number
from tieline.units import is_unit

SEPARATORS = ("\t", ";", ",", "|", " ")
SAMPLE = 200  # lines that decide the separator and the header


def is_note(line: str) -> bool:
    """A spreadsheet's error, like #DIV/0!, also starts with "#", and its row must not vanish."""
    start = line.lstrip(' \t"')
    return start.startswith(("#", "```")) and not re.match(
        r"#(N/A|NV|#+|[A-Z/0]+[!?])(?:[\"\t;,|]| +\d)", start
    )


def split_rows(text: str, separator: str, label: str) -> list[Row]:
    """Every row that is neither a note nor empty."""
    # A note is blanked before parsing, since a stray quote in it would swallow the lines below.
    lines = ["" if is_note(line) else line for line in text.split("\n")]
    if separator == " ":
        split = [(k, re.split(r"\s+(?![\s\[(])", line.strip())) for k, line in enumerate(lines, 1)]
    else:
        split, reader = (
            [],
            csv.reader(io.StringIO("\n".join(lines)), delimiter=separator, skipinitialspace=True),
        )
        start = 1
        try:
            for cells in reader:
                if reader.line_num > start and sum(cell.count(separator) for cell in cells) >= max(
                    2, len(cells)
                ):
                    raise csv.Error
                split.append((start, cells))
                start = reader.line_num + 1
        except csv.Error:
            problem = Problem(
                "a quotation mark is opened and not closed.", "Close or remove it.", label, start
            )
            raise InputError(problem) from None
    rows = []
    for line, cells in split:
        cells = [cell.strip() for cell in cells]
        written = len(cells)
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(line, cells, written))
    return rows


def header_index(rows: list[Row]) -> int | None:
    """The row of names above the data. What stands above it is a title."""
    rows = rows[:SAMPLE]
    words = [k for k, row in enumerate(rows) if len(row.cells) > 1 and not any(map(is_number, row.cells))]
    for k in words:
        if sum(parse_header(cell).dimension is not None for cell in rows[k].cells) > 1:
            return k
    widths = Counter(len(row.cells) for k, row in enumerate(rows) if k not in words and len(row.cells) > 1)
    usual = widths.most_common(1)[0][0] if widths else 0
    return min(
        words, key=lambda k: (len(rows[k].cells) < usual, abs(len(rows[k].cells) - usual)), default=None
    )


def _merit(text: str, separator: str) -> tuple[int, int]:
    try:
        rows = split_rows("\n".join(text.split("\n", SAMPLE)[:SAMPLE]), separator, "")
    except InputError:
        rows = split_rows("\n".join(text.replace('"', "").split("\n", SAMPLE)[:SAMPLE]), separator, "")
    at = header_index(rows)
    if at is None:
        return 0, 0
    fitting = [row for row in rows[at + 1 :] if 1 < len(row.cells) <= len(rows[at].cells)]
    return 1 + len(fitting), sum(is_number(cell) for row in fitting for cell in row.cells)


def find_separator(text: str) -> str:
    merits = {separator: _merit(text, separator) for separator in SEPARATORS}
    best = max(SEPARATORS[:-1], key=merits.__getitem__)
    # Names have spaces in them, so spaces separate only where nothing else does.
    return " " if merits[best][1] == 0 and merits[" "][1] > 0 else best


def header_and_body(rows: list[Row], label: str) -> tuple[Row, list[Row]]:
    at = header_index(rows)
    if at is None:
        what = "no header was found." if rows else "the file holds no table."
        raise InputError(
            Problem(what, 'Start the table with a line of column names, like "T [K],P [bar]".', label)
        )
    header, body = rows[at], rows[at + 1 :]
    repeats = [header.cells]
    if body and len(body[0].cells) <= len(header.cells):
        units = [cell.strip("[]()") for cell in body[0].cells]
        if all(map(is_unit, units)) and not any(map(is_number, units)):
            units += [""] * (len(header.cells) - len(units))
            names = [
                f"{n} [{u}]" if u not in ("", "-", parse_header(n).unit) else n
                for n, u in zip(header.cells, units, strict=True)
            ]
            repeats.append(body[0].cells)
            header = Row(header.line, names, header.written)
    # Files that were pasted together repeat their header.
    return header, [row for row in body if row.cells not in repeats]
