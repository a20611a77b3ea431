"""The peaks of a system: one for each component of each injection."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from tieline.readers.injections.gathering import gather
from tieline.readers.intake import Intake
from tieline.study.chromatography import PeakKeys
from tieline.tables.reading import Reading


@dataclass(frozen=True)
class Peak:
    point: str
    phase: str
    injection: str
    component: str
    area: Reading | None  # None where the peak was not detected, or is negative
    file: str
    line: int  # 0 in a file without lines
    signal: str = ""


def read_samples(
    paths: Iterable[str], tables: Iterable[str], keys: PeakKeys, components: Sequence[str], intake: Intake
) -> tuple[list[Peak], list[dict[str, Any]]]:
    """With the rows of peaks.csv. `tables` are the files of the table of injections."""
    gathered, peaks = gather(paths, tables, keys, components, "point", intake), []
    intake.places, intake.knows_every_point = gathered.places, gathered.complete
    for result in gathered.injections:
        placed = result.placed
        for name in components:
            peak, at = result.peaks.get(name), result.peaks.get(name, placed.injection)
            area = peak.area if peak and peak.size > 0 else None
            signal = peak.signal if peak else ""
            peaks.append(Peak(placed.owner, placed.phase, placed.label, name, area, at.file, at.line, signal))
    return peaks, gathered.account
