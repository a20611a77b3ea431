"""Tables of finished equilibrium points, as papers print them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from tieline.readers.intake import Intake
from tieline.tables.table import Reading, Table

PREFIXES = ("x_", "y_", "w_", "feed_w_")


@dataclass(frozen=True)
class PrintedPoint:
    point: str
    file: str
    line: int
    series: str
    T: Reading
    P: Reading
    S: Reading | None
    fractions: dict[str, dict[str, Reading]]  # by prefix, then by component


def _parse(table: Table, intake: Intake, components: Sequence[str]) -> list[PrintedPoint]:
    columns = {}
    for prefix in PREFIXES:
        table.check_components(prefix, components)
        columns[prefix] = {name: table.readings(prefix + name, least="zero") for name in components}
    if not table.has("S") and not any(table.has(p + name) for p in PREFIXES[:3] for name in components):
        table.report(
            "there is no column of compositions.",
            f'Add one such as "x_{components[0]}", or name yours under columns: in the study.',
        )
    names, series, S = intake.point_names(table), table.texts("series"), table.readings("S", least="zero")
    Ts, Ps = (table.readings(name, True, "positive") for name in ("T", "P"))
    points = []
    for k, (row, T, P) in enumerate(zip(table.rows, Ts, Ps, strict=True)):
        fractions = {
            p: {name: r for name, column in columns[p].items() if (r := column[k])} for p in PREFIXES
        }
        if T and P:
            points.append(PrintedPoint(names[k], table.file, row.line, series[k], T, P, S[k], fractions))
    return points


def read_points(paths: Iterable[str], components: Sequence[str], intake: Intake) -> list[PrintedPoint]:
    return intake.read(paths, lambda table: _parse(table, intake, components))
