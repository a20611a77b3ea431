"""Checks of pure components' constants."""

import math

from tieline.checks.subjects import CheckedStudy, Findings
from tieline.components.component import GIVEN, Component

LEAST_EXPANSION = 1e-4  # per kelvin; even a glass expands by more
# How far each constant may be off, as a share of the threshold. That of omega is absolute.
_ALLOWED = {"M": 0.1, "Tc": 0.2, "Pc": 1.0, "omega": 0.5, "Tb": 0.1}


def polymer_expansion(component: Component, threshold: float) -> Findings:
    if component.expansion is not None and not LEAST_EXPANSION < component.expansion < threshold:
        yield (
            "",
            (
                f"{component.name} expands by {100 * math.expm1(100 * component.expansion):.0f} % in 100 K, where a polymer "
                "melt does by 4 to 9 %. Give measured volumes. Its k values hold for these volumes only."
            ),
        )


def far_from_database(study: CheckedStudy, threshold: float) -> Findings:
    for component in study.components:
        entry = study.database.get(component.name, {})
        for name, known in entry.get("constants", {}).items():
            given = getattr(component, name)
            if component.sources.get(name) == GIVEN and abs(given - known) > threshold * _ALLOWED[name] * (
                1 if name == "omega" else known
            ):
                yield (
                    "",
                    (
                        f"{name} of {component.name} is given as {given:g}, and {entry['sources'][name]} has {known:.5g} "
                        f"for {entry['name']}. Check the value, its unit and its source."
                    ),
                )
