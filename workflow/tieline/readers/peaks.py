"""Peak tables: one row for each peak of each injection."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from tieline.errors import Problem, nearest
from tieline.readers.intake import Intake
from tieline.tables.headers import name_key
from tieline.tables.table import Reading, Table

PHASES = {
    **dict.fromkeys(("vapour", "vapor", "gas", "v"), "vapour"),
    **dict.fromkeys(("liquid", "liq", "l"), "liquid"),
}


@dataclass(frozen=True)
class Peak:
    point: str
    phase: str
    injection: str
    component: str
    area: Reading | None  # None where the row says that the peak was not detected
    file: str
    line: int


def _parse(table: Table, intake: Intake, components: Sequence[str]) -> list[Peak]:
    known = {name_key(name): name for name in components}
    columns = [table.texts(name, required=True) for name in ("point", "phase", "injection", "component")]
    intake.point_names(table, unique=False)
    table.require("area")
    areas = table.readings("area", least="zero")
    peaks = []
    for row, point, phase, injection, component, area in zip(table.rows, *columns, areas, strict=True):
        if phase and phase.casefold() not in PHASES:
            table.report(f'"{phase}" is not a phase.', "Write vapour or liquid.", row.line, "phase")
        elif component and name_key(component) not in known:
            message = f'"{component}" is not a volatile component of this system.'
            table.report(message, nearest(component, components), row.line, "component")
        elif phase and component:
            peaks.append(
                Peak(
                    point,
                    PHASES[phase.casefold()],
                    injection,
                    known[name_key(component)],
                    area,
                    table.file,
                    row.line,
                )
            )
    return peaks


def read_peaks(paths: Iterable[str], components: Sequence[str], intake: Intake) -> list[Peak]:
    peaks = intake.read(paths, lambda table: _parse(table, intake, components))
    first: dict[tuple[str, ...], Peak] = {}
    for peak in peaks:
        earlier = first.setdefault((name_key(peak.point), peak.phase, peak.injection, peak.component), peak)
        if earlier is not peak:
            message = (
                f"injection {peak.injection} of {peak.point} already has a {peak.component} peak, "
                f"on line {earlier.line} of {earlier.file}."
            )
            intake.problems.add(
                Problem(
                    message, "Remove one, or number the injections apart.", peak.file, peak.line, "component"
                )
            )
    return peaks
