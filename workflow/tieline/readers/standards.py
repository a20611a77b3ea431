"""Tables of calibration standards."""

from dataclasses import dataclass

from tieline.readers.intake import Intake
from tieline.study.calibration_entry import Calibration
from tieline.tables.reading import Reading
from tieline.tables.table import Table


@dataclass(frozen=True)
class Standard:
    """`kind` is amount, gas loop, liquid or relative, and `readings` has the columns that it needs."""

    kind: str
    response: Reading  # the area, or the area fraction
    readings: dict[str, Reading]
    unit: str  # of the amount column, if there is one


def _columns(table: Table, entry: Calibration) -> tuple[str, list[str]]:
    volume = next((name for name in ("V_loop", "V", "V_liquid") if table.has(name)), None)
    if entry.relative_to:
        return "relative", ["mole_fraction"]
    if table.has("amount") or not (volume or table.has("P")):
        return "amount", ["amount"]
    if table.has("P") or volume == "V_loop":
        loop = [volume] if volume else [] if entry.loop_volume else ["V_loop"]
        return "gas loop", ["T", "P", *loop, *filter(table.has, ["mole_fraction"])]
    return "liquid", [volume or "V", *filter(table.has, ["density"])]


def preparations(table: Table, entry: Calibration) -> list[tuple[str, dict[str, Reading], str]]:
    """By row: the `kind`, `readings` and `unit` of its standard."""
    kind, names = _columns(table, entry)
    columns = {
        name: table.readings(name, True, "positive" if name in ("T", "density") else "zero") for name in names
    }
    at = table.find("amount")
    unit = table.unit(at).name if at is not None and kind == "amount" else ""
    return [
        (kind, {"V" if n.startswith("V") else n: r for n, c in columns.items() if (r := c[k])}, unit)
        for k in range(len(table.rows))
    ]


def _parse(table: Table, entry: Calibration) -> list[Standard]:
    responses = table.readings("area_fraction" if entry.relative_to else "area", True, "zero")
    return [
        Standard(kind, response, readings, unit)
        for response, (kind, readings, unit) in zip(responses, preparations(table, entry), strict=True)
        if response
    ]


def needs_of(entry: Calibration) -> list[str]:
    """The columns that tell a workbook's sheet of standards from its others."""
    return ["standard" if entry.peaks else "area|area_fraction", "amount|P|V|V_loop|V_liquid|mole_fraction"]


def read_standards(paths: list[str], entry: Calibration, intake: Intake) -> list[Standard]:
    return intake.read(paths, lambda table: _parse(table, entry), needs_of(entry))


def uses_constants(paths: list[str], entry: Calibration) -> bool:
    """Whether the amounts must be worked out, from a gas loop or a liquid volume, with the component's constants."""
    kinds = Intake.of(entry, ()).read(paths, lambda table: [_columns(table, entry)[0]], needs_of(entry))
    return bool({"gas loop", "liquid"} & set(kinds))
