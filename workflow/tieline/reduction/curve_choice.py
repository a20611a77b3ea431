"""Which calibration applies to which point, in a laboratory that recalibrates."""

from collections.abc import Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from typing import Protocol, TypeVar

from tieline.errors import InputError, Problem, Problems
from tieline.readers.peaks import Peak


class Limited(Protocol):
    @property
    def component(self) -> str | None: ...
    @property
    def relative_to(self) -> str | None: ...
    @property
    def runs(self) -> list[str]: ...


Entry = TypeVar("Entry", bound=Limited)


def _for_point(calibrations: Mapping[str, Entry], system: str, peak: Peak) -> dict[str, str]:
    names = (peak.point.casefold(), f"{system}/{peak.point}".casefold())
    chosen = {entry.component or name: name for name, entry in calibrations.items() if not entry.runs}
    limited: dict[str, str] = {}
    for name, entry in calibrations.items():
        if any(fnmatchcase(own, pattern.casefold()) for own in names for pattern in entry.runs):
            other = limited.setdefault(entry.component or name, name)
            if other != name:
                message = f"the calibrations {other} and {name} both claim {peak.point}."
                raise InputError(
                    Problem(message, "Correct their runs in the study file.", peak.file, peak.line, "point")
                )
    return chosen | limited


def _check_complete(
    peaks: Iterable[Peak], curves: Mapping[str, Entry], limited: set[str], problems: Problems, told: set[str]
) -> None:
    def base(name: str) -> str:
        return base(reference) if name in curves and (reference := curves[name].relative_to) else name

    first = {peak.component: peak for peak in reversed(list(peaks)) if peak.area and peak.area.value}
    for name, peak in first.items():
        # A reference needs no curve of its own if everything else is relative to it.
        if (
            (lacking := base(name)) not in curves
            and any(base(other) != lacking for other in first)
            and lacking not in told
        ):
            told.add(lacking)
            message = f"{lacking} has no calibration."
            remedy = f"Add {lacking} under calibrations: in the study file."
            if lacking in limited:
                message = f"no calibration of {lacking} is for {peak.point}."
                remedy = "Add the point to the runs of one."
            problems.add(Problem(message, remedy, peak.file, peak.line, "component"))


def choose_curves(
    peaks: Sequence[Peak], calibrations: Mapping[str, Entry], system: str
) -> dict[str, dict[str, str]]:
    """By point, then by component: the name of its calibration."""
    by_point: dict[str, list[Peak]] = {}
    for peak in peaks:
        by_point.setdefault(peak.point, []).append(peak)
    chosen, problems, told = {}, Problems(), set[str]()
    limited = {entry.component or name for name, entry in calibrations.items() if entry.runs}
    for point, own in by_point.items():
        with problems.gathering():
            chosen[point] = _for_point(calibrations, system, own[0])
            _check_complete(
                own, {c: calibrations[name] for c, name in chosen[point].items()}, limited, problems, told
            )
    problems.raise_if_any()
    return chosen
