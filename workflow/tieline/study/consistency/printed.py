"""What the `printed` section refers to."""

from tieline.errors import Problems, nearest
from tieline.study.schema import Study


def check_printed(study: Study, problems: Problems) -> None:
    for name, by_method in study.printed.constants.items():
        key = ("printed", "constants", name)
        if name not in study.components:
            problems.at_key(key, "there is no such component.", nearest(name, study.components))
            continue
        methods = study.components[name].estimate
        for method in (method for method in by_method if method not in methods):
            problems.at_key((*key, method), f"{name} has no such estimate.", nearest(method, methods))
    models = [
        f"{s}/{m}"
        for s, system in study.systems.items()
        for m, e in system.models.items()
        if not e.is_surface
    ]
    for reference in study.printed.fits:
        if reference not in models:
            message = "there is no such model with an equation of state."
            problems.at_key(("printed", "fits", reference), message, nearest(reference, models))
