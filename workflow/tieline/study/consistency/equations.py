"""The keys of a model that choose its equation of state and its constants."""

from tieline.errors import Key, Problems, nearest
from tieline.study.consistency.sources import source_model
from tieline.study.model_entry import ModelEntry
from tieline.study.schema import Study, System


def pact_components(study: Study) -> list[str]:
    """Those that a PACT-type model holds, or that have a section for it."""
    held = {
        name
        for system in study.systems.values()
        if any(model.equation == "pact" for model in system.models.values())
        for name in system.components
    }
    return [name for name, entry in study.components.items() if name in held or entry.pact]


def _check_constants(study: Study, system: System, model: ModelEntry, key: Key, problems: Problems) -> None:
    estimated = {c: e.estimate for c in system.components if (e := study.components.get(c)) and e.estimate}
    if model.constants and not estimated:
        message = "no component of this system has estimated constants."
        problems.at_key((*key, "constants"), message, "Add estimate to a component, or remove this key.")
    for name, methods in estimated.items():
        if model.constants and model.constants not in methods:
            message = f'{name} has no estimate "{model.constants}".'
            problems.at_key((*key, "constants"), message, nearest(model.constants, methods))
    for source in filter(None, (source_model(study, reference) for reference in model.fixed_from)):
        other = study.systems[source[0]]
        shared = [name for name in estimated if name in other.components]
        if shared and other.models[source[1]].constants != model.constants:
            message = f"{'/'.join(source)} and this model differ in the key constants, which {shared[0]} depends on."
            problems.at_key(
                (*key, "fixed_from"), message, "Parameters hold for one set of constants: use the same."
            )


def check_equations(study: Study, problems: Problems) -> None:
    for system_name, system in study.systems.items():
        for name, model in system.models.items():
            key = ("systems", system_name, "models", name)
            if model.equation == "pr":
                _check_constants(study, system, model, key, problems)
            elif model.equation == "pact":
                for unused in sorted(model.model_fields_set & {"mixing", "constants"}):
                    message = "this is for Peng-Robinson. pact has its own mixing rules and constants."
                    problems.at_key((*key, unused), message, "Remove it.")
