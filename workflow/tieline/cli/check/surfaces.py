"""What boiling surfaces lack in their components' constants."""

from collections.abc import Mapping

from tieline.components.component import Component
from tieline.errors import Problems
from tieline.regression.boiling.entries import group_components
from tieline.regression.boiling.given import lower_boiler_first
from tieline.study.schema import Study


def check_surfaces(study: Study, resolved: Mapping[str, Component], problems: Problems) -> None:
    """A component whose own entry is at fault is not among `resolved`, and is reported already."""
    held = {
        name
        for system in study.systems.values()
        if any(model.equation == "mrsm1" for model in system.models.values())
        for name in system.components
    }
    grouped = group_components(study)
    for name, component in resolved.items():
        with problems.gathering():
            if name in held:
                component.require("Tb")
            if name in grouped:
                lower_boiler_first([component])
