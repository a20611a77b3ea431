"""Errors in standards and peaks."""

from collections.abc import Mapping

from tieline.calibration.calibrate import calibrate
from tieline.components.component import Component
from tieline.errors import Problems
from tieline.provenance.raw_files import raw_files
from tieline.readers.intake import Intake
from tieline.readers.peaks import read_peaks
from tieline.readers.standards import read_standards
from tieline.reduction.curve_choice import choose_curves
from tieline.reduction.runs import match_peaks
from tieline.study.schema import Study, System


def check_standards(name: str, study: Study, resolved: Mapping[str, Component], problems: Problems) -> None:
    for label, curve in study.calibrations.items():
        component = curve.component or label
        intake = Intake(curve.columns)
        standards = read_standards(raw_files(name, curve.standards), curve, intake)
        with problems.gathering():
            intake.problems.raise_if_any()
            if component in resolved and (standards or curve.coefficients) and curve.powers:
                calibrate(label, curve, standards, resolved[component])


def check_peaks(
    name: str, study: Study, system: System, components: list[Component], ledger: Intake, sound: bool
) -> None:
    problems = ledger.problems
    sampled = Intake(system.columns)
    peaks = read_peaks(raw_files(name, system.peaks), [c.name for c in components if not c.polymer], sampled)
    problems.found += sampled.problems.found
    with problems.gathering():
        if ledger.knows_every_point and sampled.knows_every_point:
            match_peaks(ledger.places, sampled.places, system.exclude)
    with problems.gathering():
        if sound:
            choose_curves(peaks, study.calibrations, next(n for n, s in study.systems.items() if s is system))
