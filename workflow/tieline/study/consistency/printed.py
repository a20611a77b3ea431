"""What the `printed` section refers to."""

from itertools import permutations

from tieline.errors import Key, Problems, nearest
from tieline.study.printed_entry import DEVIATIONS, PrintedFit
from tieline.study.schema import Study, System


def _check_fit(system: System, fit: PrintedFit, key: Key, problems: Problems) -> None:
    pairs = [f"{a}/{b}" for a, b in permutations(system.components, 2)]
    for pair in (pair for pair in fit.parameters if pair not in pairs):
        message = "this is not a pair of the system's components."
        problems.at_key((*key, "parameters", pair), message, nearest(pair, pairs))
    names = [*DEVIATIONS, *(f"AAD_K_{component}" for component in system.components)]
    for name in (name for name in fit.deviations if name not in names):
        problems.at_key((*key, "deviations", name), "there is no such deviation.", nearest(name, names))


def check_printed(study: Study, problems: Problems) -> None:
    for name, by_method in study.printed.constants.items():
        key = ("printed", "constants", name)
        if name not in study.components:
            problems.at_key(key, "there is no such component.", nearest(name, study.components))
            continue
        methods = study.components[name].estimate
        for method in (method for method in by_method if method not in methods):
            problems.at_key((*key, method), f"{name} has no such estimate.", nearest(method, methods))
    systems = {
        f"{system_name}/{name}": system
        for system_name, system in study.systems.items()
        for name, model in system.models.items()
        if not model.is_surface
    }
    for reference, fit in study.printed.fits.items():
        key = ("printed", "fits", reference)
        if reference in systems:
            _check_fit(systems[reference], fit, key, problems)
        else:
            problems.at_key(
                key, "there is no such model with an equation of state.", nearest(reference, systems)
            )
