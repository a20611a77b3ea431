"""A table from the user, read by column name into readings that know their file, line and column."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

from tieline.errors import Key, Problem, Problems, nearest
from tieline.tables import numbers
from tieline.tables.cells import ERROR, UNCALCULATED, Date, Number, Row
from tieline.tables.headers import Header, name_key
from tieline.units import Unit, basis_of, find_unit, is_gauge

MOST_PROBLEMS = 200  # of one table: more would only bury the first
AMBIENT_RANGE = (0.5, 1.1)  # bar: from the highest town to the deepest mine
PERCENT = Unit("%", 0.01)


@dataclass(frozen=True)
class Ambient:
    """The ambient pressure that a study states at `key`, in bar."""

    value: float
    u: float | None
    key: Key


@dataclass(frozen=True, slots=True)
class Reading:
    """One number of a table, in base units. `resolution` is the size of its last printed digit.

    A pressure is absolute. One that was read on a gauge is the sum of its `gauge` and its `ambient`.
    """

    value: float
    resolution: float
    text: str
    file: str
    line: int
    column: str
    u: float | None = None
    gauge: float | None = None
    ambient: "Reading | Ambient | None" = None

    @property
    def shown(self) -> float:
        """What the instrument showed, which a relative uncertainty is a part of."""
        return self.value if self.gauge is None else self.gauge

    def problem(self, message: str, remedy: str) -> Problem:
        return Problem(message, remedy, self.file, self.line, self.column)


def _not_a_number(cell: str, wanted: str = "a number") -> tuple[str, str]:
    """The message and its remedy."""
    if cell == UNCALCULATED:
        remedy = "Open the workbook in a spreadsheet, let it calculate, and save it."
        return "the cell has a formula that was saved without its value.", remedy
    if ERROR.fullmatch(cell):
        return (
            f'"{cell[:40]}" is not {wanted}, but a spreadsheet\'s error.',
            "Mend the formula, or type its value.",
        )
    if isinstance(cell, Date):
        remedy = "A spreadsheet may turn 1.5 into 1 May. Format the column as numbers, and type it again."
        return f"the cell holds the date or time {cell}, and not a number.", remedy
    remedy = "Give the number alone. Units go in the header, and remarks in a column of their own."
    return f'"{cell[:40]}" is not a number.', remedy


@dataclass
class Table:
    """Methods that find a fault note it in `problems` and go on, so that one pass finds them all."""

    file: str
    header_line: int
    headers: list[Header]
    rows: list[Row]
    notes: list[str] = field(default_factory=list)  # the "#" lines above the header: where it is from
    remarks: list[str] = field(default_factory=list)
    problems: Problems = field(default_factory=Problems)
    complete: bool = True  # False if some rows could not be split into its columns
    ambient: Ambient | None = None
    separator: str = ""  # of a text table

    def report(self, message: str, remedy: str, line: int | None = None, column: str | None = None) -> None:
        if len(self.problems.found) < MOST_PROBLEMS:
            self.problems.add(Problem(message, remedy, self.file, line or self.header_line, column))

    def find(self, name: str) -> int | None:
        key = name_key(name)
        found = [k for k, header in enumerate(self.headers) if header.key == key]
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
            elif cell.startswith("#") and ERROR.fullmatch(cell):
                self.report(*_not_a_number(cell, "text"), row.line, self.headers[at].text)
        return cells

    def unit(self, at: int) -> Unit:
        header = self.headers[at]
        if header.dimension in (None, "number"):
            return Unit(header.unit, 1)
        basis = basis_of(header.unit) if header.dimension == "fraction" else None
        name = header.name.removeprefix("u(")
        if basis and basis != ("mass" if name.startswith(("w_", "feed_w_")) else "mole"):
            message = f'"{header.unit}" is by {basis}, and {header.name} is not.'
            self.report(message, "x_ and y_ are mole fractions; w_ is a mass fraction.", column=header.text)
        try:
            return find_unit(header.unit, header.dimension, gauge=header.name != "P_ambient")
        except ValueError as error:
            message, _, remedy = str(error).partition("\n")
            self.report(message, f'{remedy} It goes in the header, as in "P [bar]".', column=header.text)
            return Unit("", 1)

    @cached_property
    def _marks(self) -> list[str]:
        numeric = [k for k, header in enumerate(self.headers) if header.dimension]
        return numbers.decimal_marks(numbers.without_percent(cell) for k in numeric for cell in self.cells(k))

    def _decimal_mark(self, at: int, cells: list[str]) -> str:
        if marks := numbers.decimal_marks(cells):
            return marks[0]
        # The column proves nothing. A point is a decimal point, unless the file has decimal commas elsewhere, or
        # has the semicolons that go with them and no decimal point to say otherwise.
        for row, cell in zip(self.rows, cells, strict=True):
            if isinstance(cell, Number) or not ("," in cell or "." in cell):
                continue
            settled = len(self._marks) == 1 and ("," in cell or self._marks == ["."])
            plain_point = "," not in cell and not self._marks and self.separator != ";"
            if not (settled or plain_point) and numbers.is_number(cell):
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
        may_be_percent = header.dimension is None or (
            header.dimension in ("fraction", "mass ratio") and unit.factor in (1, 0.01)
        )
        bare = list(map(numbers.without_percent, cells)) if may_be_percent else cells
        decimal = self._decimal_mark(at, bare)
        readings: list[Reading | None] = []
        for row, cell, text in zip(self.rows, cells, bare, strict=True):
            if parsed := None if isinstance(text, Date) else numbers.parse(text, decimal):
                scale = unit if text == cell else PERCENT
                value, resolution = scale.to_base(parsed[0]), parsed[1] * scale.factor
                if abs(value) < 1e100 or header.dimension in (None, "number"):
                    readings.append(Reading(value, resolution, str(cell), self.file, row.line, header.text))
                    continue
            readings.append(None)
            if parsed:
                self.report(f"{cell} is impossibly large.", "Check its exponent.", row.line, header.text)
            elif numbers.is_number(text):
                message = f'"{cell}" does not use the decimal mark "{decimal}" of the rest of its column.'
                self.report(message, "Use one decimal mark.", row.line, header.text)
            # An empty area means "not detected", which a failed look-up does not.
            elif cell.casefold() not in numbers.BLANKS or (header.dimension == "number" and cell[:1] == "#"):
                self.report(*_not_a_number(cell), row.line, header.text)
            elif required:
                self.report("the value is missing.", "Fill it in.", row.line, header.text)
        if header.dimension == "pressure" and is_gauge(header.unit) and header.name[:2] != "u(":
            return readings if header.name == "P_ambient" else self._absolute(header, readings)
        return readings

    @cached_property
    def _ambients(self) -> list[Reading | Ambient | None]:
        """Each row's own, or else the study's."""
        ambients = [reading or self.ambient for reading in self.readings("P_ambient")]
        for ambient in dict.fromkeys(filter(None, ambients)):
            if not AMBIENT_RANGE[0] <= ambient.value <= AMBIENT_RANGE[1]:
                fault = (
                    f"{ambient.value:g} bar is not the pressure of a room.",
                    "Check the value and its unit.",
                )
                if isinstance(ambient, Ambient):
                    self.problems.at_key(ambient.key, *fault)
                else:
                    self.report(*fault, ambient.line, ambient.column)
        return ambients

    def _absolute(self, header: Header, readings: list[Reading | None]) -> list[Reading | None]:
        absolute: list[Reading | None] = []
        for reading, ambient in zip(readings, self._ambients, strict=True):
            if reading and ambient:
                value = float(f"{reading.value + ambient.value:.15g}")
                absolute.append(replace(reading, value=value, gauge=reading.value, ambient=ambient))
                continue
            absolute.append(None)
            if reading:
                self.report(
                    f'"{header.unit}" is a gauge pressure, and the ambient pressure is not stated.',
                    'Give it by row, in a column "P_ambient [bar]", or once in the study, as ambient_pressure.',
                    reading.line if self.has("P_ambient") else None,
                    header.text,
                )
        return absolute

    def _uncertainties(self, name: str, at: int, readings: list[Reading | None]) -> list[Reading | None]:
        """The readings with their `u(name)` column, which may be in percent of each."""
        u_at = self.find(f"u({name})")
        if u_at is None:
            return readings
        header, own = self.headers[u_at], self.headers[at]
        if header.text.startswith("U") and not all(h.text == h.text.upper() for h in self.headers):
            self.remarks.append(
                f'{self.file}: "{header.text}" is read as a standard uncertainty. If it is an expanded one, '
                "divide it by its coverage factor."
            )
        bare = not header.unit and not all(cell.endswith("%") for cell in self.cells(u_at) if cell)
        if bare and own.dimension == "fraction" and self.unit(at).factor != 1:
            message = f"{own.name} is in {own.unit}, and its uncertainty does not say."
            self.report(message, f'Write "u({own.name}) [{own.unit}]", or "[1]".', column=header.text)
        relative = header.unit == "%" and own.dimension not in ("fraction", "mass ratio")
        if relative:
            self.headers[u_at] = replace(header, dimension="fraction")
        given = self.readings(f"u({name})", least="zero")
        return [
            replace(r, u=u.value * (abs(r.shown) if relative else 1)) if r and u else r
            for r, u in zip(readings, given, strict=True)
        ]

    def readings(self, name: str, required: bool = False, least: str = "") -> list[Reading | None]:
        """A column, with the uncertainties of its `u(name)` column. `least` is "zero" or "positive"."""
        at = self.require(name) if required else self.find(name)
        if at is None:
            return [None] * len(self.rows)
        readings, dimension = self.column(at, required), self.headers[at].dimension
        for reading in filter(None, readings if least else []):
            if reading.value < 0 or (reading.value == 0 and least == "positive"):
                bound = "above zero" if least == "positive" else "zero or more"
                scale = " on the absolute scale" if dimension == "temperature" or reading.ambient else ""
                message, remedy = f"{reading.text} must be {bound}{scale}.", "Check the value and its unit."
                self.report(message, remedy, reading.line, reading.column)
            elif reading.value > 1 and dimension == "fraction":
                remedy = 'If it is a percentage, add "[%]" to the header.'
                self.report(f"{reading.text} is more than the whole.", remedy, reading.line, reading.column)
        return readings if name.startswith("u(") else self._uncertainties(name, at, readings)

    def check_components(self, prefix: str, names: Iterable[str]) -> None:
        """A column for a misspelt component would otherwise be passed over."""
        known = {name_key(prefix + name): prefix + name for name in names}
        for header in self.headers:
            if header.key.startswith(prefix) and header.key not in known:
                message = (
                    f'"{header.name.removeprefix(prefix)}" is not a component that this column can be for.'
                )
                self.report(message, nearest(header.name, known.values()), column=header.text)
