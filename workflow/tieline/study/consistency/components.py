"""The keys of a component that need or exclude each other."""

from tieline.errors import Key, Problems
from tieline.study.component_entry import Polymer
from tieline.study.schema import Study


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


def check_components(study: Study, problems: Problems) -> None:
    for name, component in study.components.items():
        if component.polymer:
            _check_polymer(("components", name, "polymer"), component.polymer, problems)
            if any(getattr(component, c) is not None for c in ("M", "Tc", "Pc", "omega")):
                problems.at_key(
                    ("components", name),
                    "a polymer has no M, Tc, Pc or omega.",
                    "Remove them. Its molar mass is polymer.Mn.",
                )
