"""A header's name and unit: `P [bar]`, `P (bar)`, `P/bar`, `P_bar` and `P bar` are one column."""

import re
import unicodedata
from dataclasses import dataclass

from tieline.units import is_unit

# Every column that Tieline knows, by its usual spelling, with its dimension and its other names.
_COLUMNS: dict[str, tuple[str | None, str]] = {
    "point": (None, "id point_id"),
    "loading": (None, ""),
    "series": (None, ""),
    "phase": (None, ""),
    "injection": (None, ""),
    "signal": (None, "detector"),
    "component": (None, "compound"),
    "T": ("temperature", "temp temperature"),
    "P": ("pressure", "pressure"),
    "S": ("mass ratio", "solubility"),
    "T_reservoir": ("temperature", ""),
    "P_reservoir_before": ("pressure", ""),
    "P_reservoir_after": ("pressure", ""),
    "V_liquid": ("volume", ""),
    "V_loop": ("volume", "loop_volume"),
    "V": ("volume", "volume v_injected"),
    "density": ("density", "rho"),
    "amount": ("amount", "n"),
    "retention": ("time", "retention_time rt"),
    "area": ("number", "peak_area"),
    "mole_fraction": ("fraction", ""),
    "area_fraction": ("fraction", ""),
}
_NAMES = {other: name for name, (_, others) in _COLUMNS.items() for other in (name.lower(), *others.split())}
PREFIXES = {"feed_w_": "fraction", "x_": "fraction", "y_": "fraction", "w_": "fraction", "m_": "mass"}


def name_key(name: str) -> str:
    """What is left of a name once letter case, spaces and underscores make no difference."""
    return re.sub(r"[\s_]+", "_", unicodedata.normalize("NFKC", name).strip()).casefold()


@dataclass(frozen=True)
class Header:
    text: str
    name: str
    unit: str
    dimension: str | None

    @property
    def key(self) -> str:
        return name_key(self.name)


def _known(name: str) -> tuple[str, str | None] | None:
    """The usual spelling and the dimension of a column that Tieline knows."""
    if inner := re.fullmatch(r"[uU]\s*\((.+)\)|[uU]_(.+)", name.strip()):
        known = _known(inner[1] or inner[2])
        return known and (f"u({known[0]})", known[1])
    key = name_key(name)
    if usual := _NAMES.get(key.replace("-", "_")):
        return usual, _COLUMNS[usual][0]
    for prefix, dimension in PREFIXES.items():
        if key.startswith(prefix) and key != prefix:
            return prefix + re.split(r"[\s_]+", name.strip(), maxsplit=prefix.count("_"))[-1], dimension
    return None


def parse_header(text: str) -> Header:
    plain = " ".join(unicodedata.normalize("NFKC", text.replace("º", "°")).split())
    splits = []
    if match := re.fullmatch(r"(.+?)[ /_]*\[(.*)\]", plain):
        splits.append((match[1], match[2], True))
    if match := re.fullmatch(r"(.+?)([ /_]*)\(([^()]*)\)", plain):
        # In x_poly(styrene) the brackets are part of the name.
        splits.append(
            (match[1], match[3], is_unit(match[3]) or not name_key(plain).startswith(tuple(PREFIXES)))
        )
    for match in re.finditer(r" ?[/_,] ?| (?:in )?", plain):
        unit = plain[match.end() :]
        known = _known(plain[: match.start()])
        is_ours = known is not None and known[1] is not None and is_unit(unit, known[1])
        splits.append((plain[: match.start()], unit, is_ours and unit not in ("1", "-")))
    for name, unit, plausible in [*splits, (plain, "", True)]:
        if plausible and (known := _known(name)):
            return Header(text, known[0], unit.strip(), known[1])
    return Header(text, plain, "", None)
