"""A table from the user, read by column name into readings that know their file, line and column."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from tieline.errors import InputError, Problem, Problems, nearest
from tieline.tables import numbers
from tieline.tables.delimited import Row, find_separator, header_and_body, is_note, split_rows
from tieline.tables.headers import Header, name_key, parse_header
from tieline.tables.text import read_text
from tieline.units import Unit, find_unit

SUMMARIES = ("total", "totals", "sum", "mean", "average")


@dataclass(frozen=True)
class Reading:
    """One number of a table, in base units. `resolution` is the size of its last printed digit."""

    value: float
    resolution: float
    text: str
    file: str
    line: int
    column: str
    u: float | None = None

    def problem(self, message: str, remedy: str) -> Problem:
        return Problem(message, remedy, self.file, self.line, self.column)


@dataclass
class Table:
    """Methods that find a fault note it in `problems` and go on, so that one pass finds them all."""

    file: str
    header_line: int
    headers: list[Header]
    rows: list[Row]
    notes: list[str] = field(
        default_factory=list
    )  # the "#" lines above the header, which say where it is from
    remarks: list[str] = field(default_factory=list)
    problems: Problems = field(default_factory=Problems)
    complete: bool = True  # False if some rows could not be split into its columns

    def report(self, message: str, remedy: str, line: int | None = None, column: str | None = None) -> None:
        self.problems.add(Problem(message, remedy, self.file, line or self.header_line, column))

    def find(self, name: str) -> int | None:
        found = [k for k, header in enumerate(self.headers) if header.key == name_key(name)]
        if len(found) > 1:
            first, second = (self.headers[k].text for k in found[:2])
            self.report(f'"{first}" and "{second}" are the same column.', "Remove or rename one of them.")
        return found[0] if found else None

    def has(self, name: str) -> bool:
        return self.find(name) is not None

    def require(self, name: str) -> int | None:
        at = self.find(name)
        if at is None:
            unknown = [h.text for h in self.headers if h.text and h.dimension is None]
            hint = nearest(name, unknown)
            rename = f"Is it {hint.removeprefix('Did you mean ')} " if hint.startswith("Did") else ""
            self.report(
                f'there is no column "{name}".', f"{rename}Add it, or name yours under columns: in the study."
            )
        return at

    def cells(self, at: int) -> list[str]:
        return [row.cells[at] if at < len(row.cells) else "" for row in self.rows]

    def texts(self, name: str, required: bool = False) -> list[str]:
        at = self.require(name) if required else self.find(name)
        if at is None:
            return [""] * len(self.rows)
        cells = [" ".join(cell.split()) for cell in self.cells(at)]
        for row, cell in zip(self.rows, cells, strict=True):
            if required and not cell:
                self.report("the cell is empty.", "Fill it in on every row.", row.line, self.headers[at].text)
        return cells

    def unit(self, at: int) -> Unit:
        header = self.headers[at]
        if header.dimension in (None, "number"):
            return Unit(header.unit, 1)
        try:
            return find_unit(header.unit, header.dimension)
        except ValueError as error:
            message, _, remedy = str(error).partition("\n")
            self.report(message, f'{remedy} It goes in the header, as in "P [bar]".', column=header.text)
            return Unit("", 1)

    @cached_property
    def _marks(self) -> list[str]:
        numeric = [k for k, header in enumerate(self.headers) if header.dimension]
        return numbers.decimal_marks(cell for k in numeric for cell in self.cells(k))

    def _decimal_mark(self, at: int, cells: list[str]) -> str:
        if marks := numbers.decimal_marks(cells):
            return marks[0]
        # The column proves nothing. A point is a decimal point, unless the file has decimal commas elsewhere.
        for row, cell in zip(self.rows, cells, strict=True):
            doubtful = len(self._marks) != 1 if "," in cell else "." in cell and "," in self._marks
            if doubtful and numbers.is_number(cell):
                small, large = cell.replace(",", "."), cell.replace(",", "").replace(".", "")
                remedy = f"If it is {small}, write {cell}0, which settles the column. Otherwise remove the separators."
                self.report(f"{cell} may mean {small} or {large}.", remedy, row.line, self.headers[at].text)
                break
        return self._marks[0] if len(self._marks) == 1 else "."

    def column(self, at: int, required: bool = False) -> list[Reading | None]:
        header, unit = self.headers[at], self.unit(at)
        if header.name.startswith("u("):
            unit = Unit(unit.name, unit.factor)  # an uncertainty in °C is a difference
        cells = self.cells(at)
        bare = [cell.removesuffix("%").strip() if header.dimension == "fraction" else cell for cell in cells]
        decimal = self._decimal_mark(at, bare)
        readings: list[Reading | None] = []
        for row, cell, text in zip(self.rows, cells, bare, strict=True):
            if parsed := numbers.parse(text, decimal):
                scale = unit if text == cell else Unit("%", 0.01)
                value, resolution = scale.to_base(parsed[0]), parsed[1] * scale.factor
                readings.append(Reading(value, resolution, cell, self.file, row.line, header.text))
                continue
            readings.append(None)
            if numbers.is_number(text):
                message = f'"{cell}" does not use the decimal mark "{decimal}" of the rest of its column.'
                self.report(message, "Use one decimal mark.", row.line, header.text)
            elif cell.casefold() not in numbers.BLANKS:
                remedy = (
                    "Give the number alone. Units go in the header, and remarks in a column of their own."
                )
                self.report(f'"{cell[:40]}" is not a number.', remedy, row.line, header.text)
            elif required:
                self.report("the value is missing.", "Fill it in.", row.line, header.text)
        return readings

    def readings(self, name: str, required: bool = False, least: str = "") -> list[Reading | None]:
        """A column, with the uncertainties of its `u(name)` column. `least` is "zero" or "positive"."""
        at = self.require(name) if required else self.find(name)
        if at is None:
            return [None] * len(self.rows)
        readings = self.column(at, required)
        for reading in filter(None, readings if least else []):
            if reading.value < 0 or (reading.value == 0 and least == "positive"):
                bound = "above zero" if least == "positive" else "zero or more"
                scale = " on the absolute scale" if self.headers[at].dimension == "temperature" else ""
                self.problems.add(
                    reading.problem(
                        f"{reading.text} must be {bound}{scale}.", "Check the value and its unit."
                    )
                )
            elif reading.value > 1 and self.headers[at].dimension == "fraction":
                remedy = 'If it is a percentage, add "[%]" to the header.'
                self.problems.add(reading.problem(f"{reading.text} is more than the whole.", remedy))
        if not self.has(f"u({name})"):
            return readings
        given = self.readings(f"u({name})", least="zero")
        return [r and (replace(r, u=u.value) if u else r) for r, u in zip(readings, given, strict=True)]

    def check_components(self, prefix: str, names: Iterable[str]) -> None:
        """A column for a misspelt component would otherwise be passed over."""
        known = {name_key(prefix + name): prefix + name for name in names}
        for header in self.headers:
            if header.key.startswith(prefix) and header.key not in known:
                message = (
                    f'"{header.name.removeprefix(prefix)}" is not a component that this column can be for.'
                )
                self.report(message, nearest(header.name, known.values()), column=header.text)


def _renamed(cells: list[str], columns: Mapping[str, str]) -> list[Header]:
    """`columns` maps the file's headers to Tieline's. A unit that the new name leaves out is kept."""
    names = {name_key(theirs): ours for theirs, ours in columns.items()}
    headers = []
    for cell in cells:
        header = parse_header(names.get(name_key(cell), cell))
        unit = header.unit or (cell.rpartition("[")[2].rstrip("]") if "[" in cell else "")
        headers.append(Header(cell, header.name, unit, header.dimension))
    return headers


def parse_table(text: str, label: str, columns: Mapping[str, str] | None = None) -> Table:
    separator = find_separator(text)
    header, rows = header_and_body(split_rows(text, separator, label), label)
    table = Table(label, header.line, _renamed(header.cells, columns or {}), rows)
    if not rows:
        raise InputError(Problem("the table has a header and no rows.", "Add its rows.", label, header.line))
    # A row may stop short of columns that hold only remarks, but a lost number would shift the others.
    needed = 1 + max((k for k, h in enumerate(table.headers) if h.dimension), default=0)
    table.rows = [row for row in rows if len(row.cells) <= len(header.cells) and row.written >= needed]
    table.complete = len(table.rows) == len(rows)
    for row in rows:
        if name_key(row.cells[0]).rstrip(":") in SUMMARIES:
            table.report(
                f'"{row.cells[0]}" looks like a summary, not data.',
                'Remove the row, or start it with "#".',
                row.line,
            )
        elif len(row.cells) > len(header.cells) or row.written < needed:
            remedy = (
                "Give each column one cell, empty if need be. Put a cell that holds the separator in quotes, "
            )
            message = f"this row has {row.written} cells, and the header has {len(header.cells)}."
            table.report(message, remedy + 'and start a note with "#".', row.line)
    for line, note in enumerate(text.split("\n"), 1):
        cells = note.split(None if separator == " " else separator)
        if line < header.line and is_note(note) and (words := note.strip(' \t"#,;|')):
            table.notes.append(words)
        if (
            line > header.line
            and is_note(note)
            and sum(map(numbers.is_number, cells)) >= max(1, len(cells) // 2)
            and len(cells) > 1
        ):
            table.remarks.append(
                f'{label}, line {line}: starts with "#", so it is read as a note and not as data.'
            )
    return table


def read_table(path: Path | str, columns: Mapping[str, str] | None = None) -> Table:
    label = Path(path).as_posix()
    remarks: list[str] = []
    table = parse_table(read_text(Path(path), label, remarks), label, columns)
    table.remarks += remarks
    return table
