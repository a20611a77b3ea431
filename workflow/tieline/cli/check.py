"""`tieline check`: every input error at once. It fits nothing and writes nothing."""

from collections.abc import Mapping
from pathlib import Path

from tieline.calibration.calibrate import calibrate
from tieline.components.component import Component
from tieline.components.resolve import resolve
from tieline.components.roles import choose_gas
from tieline.errors import InputError, Problem, Problems
from tieline.models.peng_robinson import pure_constants
from tieline.provenance.jobs import raw_files
from tieline.provenance.plan import load_study
from tieline.readers.intake import Intake
from tieline.readers.ledger import read_ledger
from tieline.readers.peaks import read_peaks
from tieline.readers.points import read_points
from tieline.readers.standards import read_standards
from tieline.reduction.curve_choice import choose_curves
from tieline.reduction.literature import complete_points
from tieline.reduction.mass_balance import Cell, weighed
from tieline.reduction.points_table import check_exclusions
from tieline.reduction.runs import match_peaks, reduce_runs
from tieline.regression.parameters import Layout
from tieline.regression.stages import check_predictable
from tieline.study.document import read_document
from tieline.study.load import sound_parts
from tieline.study.schema import Study, System


def _check_runs(
    name: str,
    study: Study,
    system: System,
    components: list[Component],
    gas: str | None,
    ledger: Intake,
    sound: bool,
) -> None:
    problems = ledger.problems
    runs = read_ledger(raw_files(name, system.runs), [c for c in system.components if c != gas], ledger)
    if system.peaks:
        sampled = Intake(system.columns)
        peaks = read_peaks(
            raw_files(name, system.peaks), [c.name for c in components if not c.polymer], sampled
        )
        problems.found += sampled.problems.found
        with problems.gathering():
            if ledger.knows_every_point and sampled.knows_every_point:
                match_peaks(ledger.places, sampled.places, system.exclude)
        with problems.gathering():
            if sound:
                choose_curves(
                    peaks, study.calibrations, next(n for n, s in study.systems.items() if s is system)
                )
    if not study.apparatus.model_fields_set and not sound:
        return
    with problems.gathering():
        if not system.peaks and not problems.found:
            reduce_runs(runs, None, study.apparatus, components, gas, system.exclude)
        elif any(run.charge for run in runs):
            cell = Cell(study.apparatus, components, gas)
            for run in (run for run in runs if run.V_liquid or len(run.masses) == len(components) - 1):
                with problems.gathering():
                    cell.vapour_volume(run, weighed(run, study.apparatus.uncertainties))
                    if run.charge:
                        cell.charge(run, run.charge)


def _check_system(
    name: str, study: Study, system_name: str, resolved: Mapping[str, Component], sound: bool
) -> list[Problem]:
    system, key = study.systems[system_name], ("systems", system_name)
    # A component whose own entry is at fault gets a stand-in, so that the system's tables are still read.
    components = [resolved.get(c) or Component(c, 1.0, 100.0, 50.0, 0.0) for c in system.components]
    gas, intake = choose_gas(study.gas_of(system), components), Intake(system.columns)
    if system.runs:
        _check_runs(name, study, system, components, gas, intake, sound)
    elif system.points:
        rows = read_points(raw_files(name, system.points), system.components, intake)
        with intake.problems.gathering():
            complete_points(rows, components, gas, system.uncertainties)
    with intake.problems.gathering():
        if intake.places and not intake.problems.found:
            check_exclusions(intake.places, system.exclude, (*key, "exclude"))
    for component in components if system.models else []:
        with intake.problems.gathering():
            pure_constants([component])
    for model_name, model in system.models.items():
        with intake.problems.gathering():
            if not (system.runs or system.points or model.fixed_from):
                layout = Layout(model, system.components, (*key, "models", model_name))
                check_predictable(layout, layout.fixed({}), system.isotherms)
    return intake.problems.found


def check(name: str, path: Path) -> list[Problem]:
    problems = Problems()
    try:
        document = read_document(path)
    except InputError as error:
        return error.problems
    try:
        study, sound = load_study(document), True
    except InputError as error:
        study, sound, problems.found = sound_parts(document, error), False, error.problems
    resolved = {}
    for component, entry in study.components.items():
        with problems.gathering():
            resolved[component] = resolve(component, entry)
    for label, curve in study.calibrations.items():
        component = curve.component or label
        intake = Intake(curve.columns)
        standards = read_standards(raw_files(name, curve.standards), curve, intake)
        with problems.gathering():
            intake.problems.raise_if_any()
            if component in resolved and (standards or curve.coefficients) and curve.powers:
                calibrate(label, curve, standards, resolved[component])
    for system in study.systems:
        problems.found += _check_system(name, study, system, resolved, sound)
    return document.locate(InputError(*problems.found)).problems
