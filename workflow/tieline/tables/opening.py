"""From a text file or a workbook to its tables."""

import io
import re
from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from pathlib import Path

from tieline.errors import InputError, Problem, nearest
from tieline.tables import limits, numbers
from tieline.tables.cells import ERROR, Row
from tieline.tables.delimited import SEPARATORS, find_separator, split_rows
from tieline.tables.headers import WORDS, mapped, name_key
from tieline.tables.layout import SAMPLE, header_and_body, is_note, measures
from tieline.tables.table import MOST_PROBLEMS, Table
from tieline.tables.text import decode, read_bytes
from tieline.tables.workbook import Sheet, is_workbook, parse_workbook

SUMMARIES = ("total", "totals", "sum", "mean", "average")
MOST_NOTES = 100
Note = tuple[int, str, list[str]]  # its line, its text and its cells


def _keyed(columns: Mapping[str, str] | None) -> dict[str, str]:
    return {name_key(theirs): ours for theirs, ours in (columns or {}).items()}


def _table(rows: list[Row], notes: list[Note], label: str, columns: Mapping[str, str]) -> Table:
    header, body = header_and_body(rows, label, columns)
    if not body:
        raise InputError(Problem("the table has a header and no rows.", "Add its rows.", label, header.line))
    if len(body) * len(header.cells) > limits.MOST_CELLS:
        raise limits.too_much("cells", limits.MOST_CELLS, label)
    table = Table(label, header.line, [mapped(cell, columns) for cell in header.cells], body)
    for row in body:
        first = next(filter(None, row.cells))
        if first.casefold().rstrip(":") in SUMMARIES:
            remedy = 'Remove the row, or start it with "#".'
            table.report(f'"{first}" looks like a summary, not data.', remedy, row.line)

    def looks_like_data(cells: list[str]) -> bool:
        return len(cells) > 1 and sum(map(numbers.is_number, cells)) >= max(1, len(cells) // 2)

    for line, text, cells in notes:
        if line < header.line and text and len(table.notes) < MOST_NOTES:
            table.notes.append(text)
        elif line > header.line and len(table.remarks) < MOST_PROBLEMS and looks_like_data(cells):
            table.remarks.append(
                f'{label}, line {line}: starts with "#", so it is read as a note and not as data.'
            )
    for row in (row for row in rows if row.line < header.line):
        if len(row.cells) == len(header.cells) > 2 and looks_like_data(row.cells):
            table.remarks.append(
                f"{label}, line {row.line}: stands above the header, so it is not read as data."
            )
    return table


def _uncommented(text: str, columns: Mapping[str, str]) -> str:
    """NumPy and gnuplot write the header as a note. It is one if it names columns, and data follow at once."""
    lines = text.split("\n", SAMPLE)
    first = next((k for k, line in enumerate(lines[:SAMPLE]) if line.strip() and not is_note(line)), 0)
    names = lines[first - 1].lstrip("# ")[:4000]
    for separator in SEPARATORS if first and is_note(lines[first - 1]) else ():
        rows = split_rows(f"{names}\n{lines[first][:4000]}".replace('"', ""), separator, "")
        if (
            len(rows) == 2
            and measures(rows[0].cells, columns) > 1
            and any(map(numbers.is_number, rows[1].cells))
        ):
            # A first column that is named "#" numbers the rows.
            lines[first - 1] = "no." + names if names.startswith(separator) else names
            return "\n".join(lines)
    return text


def parse_table(text: str, label: str, columns: Mapping[str, str] | None = None) -> Table:
    if text.count("\n") > limits.MOST_LINES:
        raise limits.too_much("lines", limits.MOST_LINES, label)
    columns = _keyed(columns)
    text = _uncommented(text, columns)
    separator = find_separator(text)
    notes: list[Note] = []
    for line, note in enumerate(io.StringIO(text), 1):
        if is_note(note) and len(notes) < limits.MOST_ROWS:
            cells = note.strip().split(None if separator == " " else separator, 50)
            notes.append((line, note.strip(' \t\n"#,;|') if "```" not in note else "", cells))
    table = _table(split_rows(text, separator, label), notes, label, columns)
    table.separator, width, rows = separator, len(table.headers), table.rows
    # A row may stop short of columns that hold only remarks, but a lost number would shift the others.
    needed = 1 + max((k for k, h in enumerate(table.headers) if h.dimension), default=0)
    table.rows = []
    for row in rows:
        if len(row.cells) <= width and row.written >= needed:
            table.rows.append(row)
            continue
        table.complete = False
        table.report(
            f"this row has {row.written} cells, and the header has {width}.",
            "Give each column one cell, empty if need be. Put a cell that holds the separator in quotes, "
            'and start a note with "#".',
            row.line,
        )
    return table


def _fill_merged(table: Table, sheet: Sheet) -> None:
    """A cell that is merged down several rows holds for each of them."""
    lines, filled = [row.line for row in table.rows], 0
    for top, bottom, column in sheet.merged:
        first, last = bisect_left(lines, top), bisect_right(lines, bottom)
        if first == last or lines[first] != top or column >= len(table.rows[first].cells):
            continue
        filled += last - first
        if filled > limits.MOST_CELLS:
            raise limits.too_much("merged cells", limits.MOST_CELLS, table.file)
        for row in table.rows[first + 1 : last]:
            row.cells.extend([""] * (column + 1 - len(row.cells)))
            row.cells[column] = table.rows[first].cells[column]


def sheet_table(sheet: Sheet, label: str, columns: Mapping[str, str] | None = None) -> Table:
    rows, notes = [], []
    for row in sheet.rows:
        filled = [cell for cell in row.cells if cell]
        names_columns = filled[0] == "#" and measures(filled) > 1
        if is_note(filled[0]) and not ERROR.fullmatch(filled[0]) and not names_columns:
            notes.append((row.line, ", ".join(filled).strip("# ,"), filled))
        else:
            rows.append(row)
    table = _table(rows, notes, label, _keyed(columns))
    # Cells cannot slip sideways in a sheet, so what stands beside the table is no part of it.
    named = [k for k, header in enumerate(table.headers) if header.text]
    left, right = named[0], named[-1] + 1
    table.rows = [Row(r.line, r.cells[:right], r.written) for r in table.rows if any(r.cells[left:right])]
    _fill_merged(table, sheet)
    return table


def _has(table: Table, needs: Sequence[str]) -> bool:
    keys = {header.key for header in table.headers}
    return all(any(name_key(name) in keys for name in need.split("|")) for need in needs)


def _chosen(
    book: list[Sheet],
    label: str,
    columns: Mapping[str, str] | None,
    names: Sequence[str] | None,
    needs: Sequence[str],
) -> list[Table]:
    filled, wanted = [sheet for sheet in book if sheet.rows], set(map(name_key, names or ()))
    if not filled:
        raise InputError(Problem("the workbook is empty.", "Check that it is the right file.", label))
    named = [sheet for sheet in filled if name_key(sheet.name) in wanted]
    if len(filled) == 1:
        return [sheet_table(filled[0], label, columns)]
    if names and not named:
        message = f'the workbook has no sheet "{names[0]}" with anything on it.'
        raise InputError(Problem(message, nearest(names[0], [sheet.name for sheet in filled]), label))
    tables: dict[str, Table] = {}
    for sheet in named or filled:
        try:
            tables[sheet.name] = sheet_table(sheet, f"{label}[{sheet.name}]", columns)
        except InputError:
            if named or any(
                measures(row.cells) > 1 for row in sheet.rows[: min(SAMPLE, len(sheet.rows) - 1)]
            ):
                raise
    known = {name: table for name, table in tables.items() if any(h.dimension for h in table.headers)}
    fitting = {name: table for name, table in known.items() if _has(table, needs)} or known or tables
    if not fitting:
        remedy = 'Start a sheet\'s table with a row of column names, like "T [K]" and "P [bar]".'
        raise InputError(Problem("no sheet of the workbook holds a table.", remedy, label))
    if len(fitting) > 1 and not named and names is not None:
        hidden = {sheet.name for sheet in book if sheet.hidden}
        listed = ", ".join(f'"{name}"' + " (hidden)" * (name in hidden) for name in fitting)
        remedy = f"Name those to read in the study, beside the file, as in sheets: [{next(iter(fitting))}]."
        raise InputError(Problem(f"several sheets hold a table: {listed}.", remedy, label))
    first = next(iter(fitting.values()))
    if (
        not named
        and names is not None
        and (others := [f'"{name}"' for name in tables if name not in fitting])
    ):
        first.remarks.append(
            f"{first.file} was read, as the only sheet with the right columns, and not {', '.join(others)}. "
            "Naming the sheets to read under sheets: in the study ends this warning."
        )
    return list(fitting.values())


def parse_tables(
    data: bytes,
    label: str,
    columns: Mapping[str, str] | None = None,
    sheets: Sequence[str] | None = (),
    needs: Sequence[str] = (),
    words: Sequence[str] = (),
) -> list[Table]:
    """A text file's table, or those of a workbook's `sheets`, or its only one. None asks for all.

    `needs` are columns that tell the wanted kind of table from others in a workbook; "a|b" is either.
    `words` are names that the file is likely to have, which tell its code page.
    """
    if is_workbook(data):
        return _chosen(parse_workbook(data, label), label, columns, sheets, needs)
    if len(data) > limits.LARGEST_TABLE:
        raise limits.too_much("MB", limits.LARGEST_TABLE, label)
    remarks: list[str] = []
    text = decode(data, label, remarks, [*WORDS, *words, *(columns or ())])
    if re.match(r"\s*<(?:\?xml|!doctype|html|table)", text[:1000], re.IGNORECASE):
        remedy = "Open it in a spreadsheet, and save it as xlsx or CSV."
        raise InputError(Problem("this is XML or a web page, and not a table of this kind.", remedy, label))
    table = parse_table(text, label, columns)
    table.remarks += remarks
    return [table]


def read_tables(
    path: Path | str,
    columns: Mapping[str, str] | None = None,
    sheets: Sequence[str] = (),
    needs: Sequence[str] = (),
    words: Sequence[str] = (),
) -> list[Table]:
    label = Path(path).as_posix()
    return parse_tables(read_bytes(Path(path), label), label, columns, sheets, needs, words)


def read_table(path: Path | str, columns: Mapping[str, str] | None = None) -> Table:
    (table,) = read_tables(path, columns)
    return table
