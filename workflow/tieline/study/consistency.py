"""Checks across the sections of a study: names that must exist, and keys that need or exclude each other."""

import posixpath
from collections.abc import Callable, Iterable
from pathlib import PureWindowsPath

from tieline.errors import Key, Problems, nearest
from tieline.study.schema import Calibration, Polymer, Study, System
from tieline.tables.headers import name_key

RESERVED_SYSTEM_NAMES = (
    "calibrations",
    "components.csv",
    "checks.csv",
    "readme.md",
    "report.html",
    "crate.zip",
)


def source_model(study: Study, reference: str) -> tuple[str, str] | None:
    """The system and model that `fixed_from: system/model` names."""
    splits = ((reference[:k], reference[k + 1 :]) for k, letter in enumerate(reference) if letter == "/")
    return next(((s, m) for s, m in splits if s in study.systems and m in study.systems[s].models), None)


def _in_circle(start: str, following: Callable[[str], Iterable[str]]) -> bool:
    seen, waiting = set(), list(following(start))
    while waiting:
        if (name := waiting.pop()) not in seen:
            seen.add(name)
            waiting += following(name)
    return start in seen


def _check_names(key: Key, names: Iterable[str], problems: Problems) -> None:
    """Names become columns and folders, where letter case may not count."""
    seen: dict[str, str] = {}
    for name in names:
        if not name or len(name.encode()) > 70:
            problems.at_key((*key, name), "a name must have from 1 to 70 letters.", "Rename it.")
        elif name_key(name) in seen:
            problems.at_key(
                key, f'"{seen[name_key(name)]}" and "{name}" are the same name.', "Remove or rename one."
            )
        seen[name_key(name)] = name


def _check_paths(key: Key, paths: list[str], problems: Problems) -> None:
    for path in paths:
        inside = posixpath.normpath(posixpath.join("raw/study", path.replace("\\", "/"))).startswith("raw/")
        if PureWindowsPath(path).anchor or not path or not inside:
            problems.at_key(
                key,
                f'"{path}" is not a path within raw/.',
                "Put the file in raw/<study>/, and give its path from there.",
            )


def _check_polymer(key: Key, polymer: Polymer, problems: Problems) -> None:
    ways = [(polymer.a_M, polymer.b_M), (polymer.volumes,), (polymer.units, polymer.volumes_at)]
    used = [way for way in ways if any(part is not None for part in way)]
    if len(used) > 1 or any(part is None for way in used for part in way):
        problems.at_key(
            key,
            "a/M and b/M must come from one source.",
            "Give a_M and b_M, or volumes, or units and volumes_at.",
        )
    for name, temperatures in (("volumes", polymer.volumes), ("volumes_at", polymer.volumes_at)):
        if temperatures is not None and (len(temperatures) != 2 or len(set(temperatures)) != 2):
            problems.at_key(
                (*key, name),
                "two different temperatures are needed.",
                "Take the ends of the range that you measure in.",
            )
    if (
        polymer.units is not None
        and abs((total := sum(u.weight_fraction for u in polymer.units.values())) - 1) > 2e-3
    ):
        problems.at_key((*key, "units"), f"the weight fractions sum to {total:.4g}.", "They must sum to 1.")


def _check_calibration(study: Study, name: str, curve: Calibration, problems: Problems) -> None:
    key = ("calibrations", name)
    _check_paths((*key, "standards"), curve.standards, problems)
    if bool(curve.standards) == bool(curve.coefficients):
        problems.at_key(key, "a curve needs either standards or coefficients.", "Give one of the two.")
    elif curve.standards and not curve.powers:
        problems.at_key(
            key,
            "the powers of the curve are missing.",
            "Give powers: [1] for a line through zero, or [0, 1] for one with an intercept.",
        )
    elif curve.coefficients and curve.powers and sorted(curve.powers) != sorted(curve.coefficients):
        problems.at_key((*key, "powers"), "these are not the powers of the coefficients.", "Remove this key.")
    elif curve.coefficients and not curve.relative_to and not curve.unit:
        problems.at_key(key, "the unit of the amount is missing.", "Add it, as in unit: umol.")
    powers = curve.powers or list(curve.coefficients or [])
    if len(set(powers)) != len(powers) or (powers and not any(powers)):
        problems.at_key(
            (*key, "powers"),
            "a power is repeated, or the curve does not depend on the area.",
            "List each power once.",
        )
    if curve.method == "area-on-amount" and (not set(powers) <= {0, 1} or curve.weights == "stated"):
        problems.at_key(
            (*key, "method"),
            "area-on-amount is for straight lines, without stated weights.",
            "Use powers [0, 1] or [1].",
        )
    if curve.method == "iso-6143" and curve.weights not in ("none", "stated"):
        problems.at_key(
            (*key, "weights"),
            "iso-6143 weights each standard by its stated uncertainties.",
            "Remove this key.",
        )
    if any(
        len(set(candidate)) != len(candidate) or not any(candidate) or min(candidate) < 0
        for candidate in curve.candidates
    ):
        problems.at_key(
            (*key, "candidates"),
            "each candidate is a list of different powers, none negative.",
            "Write them like [[1], [1, 2]].",
        )
    curves = [(other.component or label, label, other) for label, other in study.calibrations.items()]
    general = [
        label
        for component, label, other in curves
        if component == (curve.component or name) and not other.runs
    ]
    if name in general[1:]:
        problems.at_key(
            key,
            f"{general[0]} is already the curve of this component for all runs.",
            "Limit one of them with runs.",
        )
    if _in_circle(
        curve.component or name, lambda n: [o.relative_to for c, _, o in curves if c == n and o.relative_to]
    ):
        problems.at_key(
            (*key, "relative_to"), "the curve is relative to itself.", "End the chain at another component."
        )


def _check_system(study: Study, name: str, system: System, problems: Problems) -> None:
    key = ("systems", name)
    if name.casefold() in RESERVED_SYSTEM_NAMES:
        problems.at_key(key, "this name is taken by a result of the study.", "Rename the system.")
    _check_names((*key, "components"), system.components, problems)
    _check_names((*key, "models"), system.models, problems)
    if len(system.components) < 2:
        problems.at_key((*key, "components"), "a system needs two components or more.", "List them.")
    for component in system.components:
        hint = nearest(component, study.components)
        if component not in study.components:
            remedy = f"{hint} If not, add" if hint.startswith("Did") else "Add"
            problems.at_key(
                (*key, "components"),
                f'"{component}" is not among the study\'s components.',
                f'{remedy} "{component}: {{}}" under components, and its constants are looked up.',
            )
    polymers = [c for c in system.components if c in study.components and study.components[c].polymer]
    if system.components and (
        polymers == system.components or (system.gas or study.apparatus.gas) in polymers
    ):
        problems.at_key(
            (*key, "components"),
            "a polymer cannot make the vapour.",
            "Add a volatile component, and name it as the gas.",
        )
    for table in ("runs", "peaks", "points"):
        _check_paths((*key, table), getattr(system, table), problems)
    if system.runs and system.points:
        problems.at_key(key, "a system has either runs or points.", "Make two systems of it.")
    if system.peaks and not system.runs:
        problems.at_key((*key, "peaks"), "peaks need runs, which give each point's T and P.", "Add runs.")
    if system.gas is not None and system.gas not in system.components:
        problems.at_key(
            (*key, "gas"), f'"{system.gas}" is not in this system.', nearest(system.gas, system.components)
        )
    if not (system.runs or system.points or (system.models and (system.isotherms or system.isobars))):
        problems.at_key(
            key,
            "there is nothing to calculate.",
            "Give runs or points, or else models with isotherms or isobars to predict.",
        )
    if system.exclude and not (system.runs or system.points):
        problems.at_key((*key, "exclude"), "this system has no points.", "Remove this key.")
    for label, feed in system.feeds.items():
        if (
            not set(feed) <= set(system.components)
            or min(feed.values(), default=-1) < 0
            or not sum(feed.values())
        ):
            problems.at_key(
                (*key, "feeds", label),
                "a feed gives the masses of this system's solvents.",
                "Check its names and numbers.",
            )


def _check_sources(study: Study, problems: Problems) -> None:
    models = {f"{s}/{m}": model for s, system in study.systems.items() for m, model in system.models.items()}
    for system_name, system in study.systems.items():
        for name, model in system.models.items():
            key = ("systems", system_name, "models", name, "fixed_from")
            for reference in model.fixed_from:
                source = source_model(study, reference)
                if source is None:
                    problems.at_key(key, f'there is no model "{reference}".', nearest(reference, models))
                elif (models[reference].equation, models[reference].mixing) != (model.equation, model.mixing):
                    message = f"{reference} uses {models[reference].mixing}, and this model {model.mixing}."
                    problems.at_key(
                        key, message, "Parameters do not carry over between mixing rules: use the same one."
                    )
                elif len(set(study.systems[source[0]].components) & set(system.components)) < 2:
                    problems.at_key(
                        key, f"{reference} shares no pair with this system.", "Name another model."
                    )
            if _in_circle(f"{system_name}/{name}", lambda n: models[n].fixed_from if n in models else []):
                problems.at_key(
                    key, "this model ends up depending on itself.", "Break the circle of fixed_from."
                )


def check_study(study: Study, problems: Problems) -> None:
    for section in ("components", "calibrations", "systems"):
        _check_names((section,), getattr(study, section), problems)
    if not study.systems and not study.calibrations and not study.components:
        problems.at_key(("systems",), "the study is empty.", "Add components and systems.")
    for name, component in study.components.items():
        if component.polymer:
            _check_polymer(("components", name, "polymer"), component.polymer, problems)
            if any(getattr(component, c) is not None for c in ("M", "Tc", "Pc", "omega")):
                problems.at_key(
                    ("components", name),
                    "a polymer has no M, Tc, Pc or omega.",
                    "Remove them. Its molar mass is polymer.Mn.",
                )
    named: dict[Key, str | None] = {("apparatus", "gas"): study.apparatus.gas}
    for name, curve in study.calibrations.items():
        _check_calibration(study, name, curve, problems)
        named |= {
            ("calibrations", name): curve.component or name,
            ("calibrations", name, "relative_to"): curve.relative_to,
        }
    for key, given in named.items():
        if given is not None and given not in study.components:
            problems.at_key(
                key, f'"{given}" is not among the study\'s components.', nearest(given, study.components)
            )
    for name, system in study.systems.items():
        _check_system(study, name, system, problems)
    _check_sources(study, problems)
