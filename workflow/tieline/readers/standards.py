"""Tables of calibration standards."""

from dataclasses import dataclass

from tieline.readers.intake import Intake
from tieline.study.calibration_entry import Calibration
from tieline.tables.table import Reading, Table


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


def _parse(table: Table, entry: Calibration) -> list[Standard]:
    kind, names = _columns(table, entry)
    responses = table.readings("area_fraction" if kind == "relative" else "area", True, "zero")
    columns = {
        name: table.readings(name, True, "positive" if name in ("T", "density") else "zero") for name in names
    }
    at = table.find("amount")
    unit = table.unit(at).name if at is not None and kind == "amount" else ""
    return [
        Standard(
            kind,
            response,
            {"V" if n.startswith("V") else n: r for n, c in columns.items() if (r := c[k])},
            unit,
        )
        for k, response in enumerate(responses)
        if response
    ]


def read_standards(paths: list[str], entry: Calibration, intake: Intake) -> list[Standard]:
    return intake.read(paths, lambda table: _parse(table, entry))


def uses_constants(paths: list[str], entry: Calibration) -> bool:
    """Whether the amounts must be worked out, from a gas loop or a liquid volume, with the component's constants."""
    kinds = Intake(entry.columns).read(paths, lambda table: [_columns(table, entry)[0]])
    return bool({"gas loop", "liquid"} & set(kinds))
