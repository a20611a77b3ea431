"""Units. Inside Tieline everything is in K, bar, g, cm³, mol and minutes.

A table of factors, and not pint, whose registry takes longer to build than most jobs take to run.
The tests check every factor against pint.
"""

import re
import unicodedata
from dataclasses import dataclass

from tieline.errors import nearest

R = 83.1446261815324  # bar cm³/(mol K)


@dataclass(frozen=True)
class Unit:
    name: str
    factor: float
    offset: float = 0.0

    def to_base(self, value: float) -> float:
        if (self.factor, self.offset) == (1, 0):
            return value
        # Rounding takes out the last-bit noise of the conversion, so 50 °C and 323.15 K are the same number.
        return float(f"{value * self.factor + self.offset:.15g}")


def _units(*entries: tuple[str, float] | tuple[str, float, float]) -> dict[str, Unit]:
    return {name: Unit(names.split("|")[0], *rest) for names, *rest in entries for name in names.split("|")}


# The first unit of each dimension is its base unit.
UNITS = {
    "temperature": _units(
        ("K|kelvin", 1), ("°C|degC|C|celsius", 1, 273.15), ("°F|degF|F", 5 / 9, 459.67 * 5 / 9)
    ),
    "pressure": _units(
        ("bar|bara", 1),
        ("mbar|hPa", 1e-3),
        ("Pa", 1e-5),
        ("kPa", 1e-2),
        ("MPa", 10),
        ("atm", 1.01325),
        ("mmHg", 133.322387415e-5),
        ("Torr", 1.01325 / 760),
        ("psia|psi", 0.06894757293168362),
        ("kg/cm2|kgf/cm2", 0.980665),
    ),
    "mass": _units(("g", 1), ("mg", 1e-3), ("ug", 1e-6), ("kg", 1e3)),
    "volume": _units(("mL|cm3|cc", 1), ("uL|mm3", 1e-3), ("nL", 1e-6), ("L|dm3", 1e3), ("m3", 1e6)),
    "amount": _units(("mol", 1), ("mmol", 1e-3), ("umol", 1e-6), ("nmol", 1e-9), ("pmol", 1e-12)),
    "molar mass": _units(("g/mol|kg/kmol|Da", 1), ("kg/mol|kDa", 1e3)),
    "density": _units(("g/mL|g/cm3|kg/L", 1), ("kg/m3|g/L", 1e-3)),
    "specific volume": _units(("cm3/g|mL/g|L/kg", 1), ("m3/kg", 1e3)),
    "specific attraction": _units(
        ("cm6 bar/(mol g)|bar cm6/(mol g)", 1), ("m6 Pa/(mol kg)|Pa m6/(mol kg)", 1e4)
    ),
    "time": _units(("min", 1), ("s|sec", 1 / 60), ("h", 60)),
    "fraction": _units(("|1|-|mol/mol|g/g|kg/kg", 1), ("%|percent|pct", 1e-2), ("ppm", 1e-6)),
    "mass ratio": _units(("g/g|kg/kg", 1), ("mg/g|g/kg", 1e-3), ("mg/kg|ug/g|ppm", 1e-6), ("g/100g|%", 1e-2)),
}
_GAUGE = {"barg", "bar(g)", "psig", "kpag", "mpag", "kpa(g)", "mpa(g)", "kg/cm2g"}


def _spelling(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("º", "°").replace("˚", "°"))
    return re.sub(r"[\s^*·]", "", text.replace("μ", "u").replace("Μ", "u"))


_BY_SPELLING = {
    dimension: {_spelling(name).casefold(): unit for name, unit in units.items()}
    for dimension, units in UNITS.items()
}


def base_unit(dimension: str) -> str:
    return next(iter(UNITS[dimension]))


def is_unit(text: str, dimension: str | None = None) -> bool:
    spelling = _spelling(text).casefold()
    if spelling in _GAUGE:
        return dimension in (None, "pressure")
    return any(spelling in units for name, units in _BY_SPELLING.items() if dimension in (None, name))


def find_unit(text: str, dimension: str) -> Unit:
    """The unit that `text` names, in any letter case. A ValueError says what is wrong and what to do."""
    spelling = _spelling(text)
    choices = [name for name in dict.fromkeys(unit.name for unit in UNITS[dimension].values()) if name]
    if spelling == "mPa":
        raise ValueError('"mPa" is a millipascal.\nWrite "MPa" for megapascal.')
    if spelling.casefold() in _GAUGE:
        raise ValueError(
            f'"{text}" is a gauge pressure.\nAdd the ambient pressure, and give absolute values.'
        )
    if spelling.casefold() in _BY_SPELLING[dimension]:
        return _BY_SPELLING[dimension][spelling.casefold()]
    if not spelling:
        raise ValueError(f"the unit is missing.\nGive a unit of {dimension}: {', '.join(choices)}.")
    raise ValueError(f'"{text}" is not a unit of {dimension}.\n{nearest(text, choices)}')
