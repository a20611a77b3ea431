"""A table from the user, read by column name into readings with their uncertainties."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from tieline.errors import nearest
from tieline.tables import gauge
from tieline.tables.column import RATIOS, read_column, stated_unit, unit_of
from tieline.tables.grid import Grid
from tieline.tables.headers import name_key
from tieline.tables.reading import Ambient, Reading
from tieline.units import Unit

_LIKE_AN_UNCERTAINTY = re.compile(
    r"(?:u[_ ]?[cr]?|[σδΔ±d]|s|sd|std|err(?:or)?|unc\w*|sigma|delta)[ _(]*[TPSxywm](?![a-z])|u\(|.*(?:uncert|±)",
    re.I,
)


@dataclass
class Table(Grid):
    ambient: Ambient | None = None
    has_gauge: bool = False  # whether a column that was read so far is in a gauge unit

    def unit(self, at: int) -> Unit:
        return unit_of(self, at)

    @cached_property
    def _ambients(self) -> gauge.Ambients:
        """Each row's own, or else the study's."""
        ambients = [reading or self.ambient for reading in self.readings("P_ambient")]
        gauge.check_ambients(self, ambients)
        return ambients

    def column(self, at: int, required: bool = False) -> list[Reading | None]:
        readings = read_column(self, at, required)
        if all(reading is None or reading.gauge is None for reading in readings):
            return readings
        self.has_gauge = True
        return [gauge.absolute(self, *pair) for pair in zip(readings, self._ambients, strict=True)]

    def _uncertainties(self, name: str, at: int, readings: list[Reading | None]) -> list[Reading | None]:
        """The readings with their `u(name)` column, which may be in percent of each."""
        u_at = self.find(f"u({name})")
        if u_at is None:
            return readings
        header, own = self.headers[u_at], self.headers[at]
        if header.text.startswith("U") and not all(h.text == h.text.upper() for h in self.headers):
            self.remark(
                f'"{header.text}" is read as a standard uncertainty. If it is an expanded one, '
                "divide it by its coverage factor."
            )
        in_percent = all(cell.endswith("%") for cell in self.cells(u_at) if cell)
        if not (header.unit or in_percent) and own.dimension == "fraction" and self.unit(at).factor != 1:
            unit = stated_unit(self, at)
            message = f"{own.name} is in {unit}, and its uncertainty does not say."
            self.report(message, f'Write "u({own.name}) [{unit}]", or "[1]".', column=header.text)
        relative = (header.unit == "%" or (in_percent and not header.unit)) and own.dimension not in RATIOS
        if relative:
            self.headers[u_at] = replace(header, dimension="fraction")
        elif (header.unit == "%" or in_percent) and any(self.cells(u_at)) and self.unit(at).factor != 0.01:
            self.remark(
                f'"{header.text}" is read in hundredths of the whole, and not in percent of {own.name}.'
            )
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
            name = header.name[2:-1] if header.dimension and header.name.startswith("u(") else header.name
            if name_key(name).startswith(prefix) and name_key(name) not in known:
                message = f'"{name[len(prefix) :]}" is not a component that this column can be for.'
                self.report(message, nearest(name, known.values()), column=header.text)

    def remark_on_unused(self) -> None:
        """Once the table is read: what its author will have expected to count, and does not."""
        keys = {header.key for header in self.headers}
        for header in self.headers:
            orphan = header.key.startswith("u(") and header.key[2:-1] not in keys
            if orphan or (header.dimension is None and _LIKE_AN_UNCERTAINTY.match(header.text)):
                self.remark(
                    f'"{header.text}" is not read. A column of standard uncertainties is named after '
                    'its column of values, as in "u(P) [bar]".'
                )
        pressures = [h.text for h in self.headers if h.dimension == "pressure" and h.name != "P_ambient"]
        if pressures and (self.ambient or "p_ambient" in keys) and not self.has_gauge:
            self.remark(
                f'the ambient pressure is not added, since "{pressures[0]}" is in an absolute unit. '
                "A gauge unit is written like barg, psig or kPa(g)."
            )
