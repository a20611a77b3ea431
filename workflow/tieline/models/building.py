"""Models from components. A rule's module is compiled only when a model asks for it."""

from collections.abc import Mapping, Sequence
from importlib import import_module

import numpy as np

from tieline.arrays import Array
from tieline.components.component import Component
from tieline.errors import nearest
from tieline.models.model import Model
from tieline.models.pact.constants import pure_constants as pact_constants
from tieline.models.peng_robinson import pure_constants
from tieline.models.registry import MIXING_RULES, PACT, MixingRule

Pairs = Mapping[tuple[str, str], Mapping[str, float]]


def _model(rule: MixingRule, components: Sequence[Component], pure: Array, pairs: Pairs | None) -> Model:
    names = [component.name for component in components]
    values = np.zeros((2, 1 + max(p.layer for p in rule.parameters), len(names), len(names)))
    for parameter in rule.parameters:
        if parameter.default is not None:
            values[0, parameter.layer] = parameter.default
    for (first, second), given in (pairs or {}).items():
        if first == second or first not in names or second not in names:
            raise ValueError(f"{first}/{second} is not a pair of {', '.join(names)}.")
        for name, value in given.items():
            parameter = rule.parameter(name)
            for i, j in parameter.cells(names.index(first), names.index(second)):
                values[0, parameter.layer, i, j] = value
    volatile = np.array([not component.polymer for component in components])
    return Model(import_module(rule.module).residual, volatile, pure, values)


def peng_robinson(components: Sequence[Component], mixing: str = "vdw1", pairs: Pairs | None = None) -> Model:
    """Peng-Robinson for a mixture. `pairs` is like {("hydrogen", "toluene"): {"k": 0.3}}; the rest are zero."""
    if mixing not in MIXING_RULES:
        raise ValueError(f'There is no mixing rule "{mixing}". {nearest(mixing, MIXING_RULES)}')
    return _model(MIXING_RULES[mixing], components, pure_constants(components), pairs)


def pact(components: Sequence[Component], pairs: Pairs | None = None) -> Model:
    """The PACT-type equation, for components with T_star, v_star and c. Its one pair parameter is k."""
    return _model(PACT, components, pact_constants(components), pairs)


def model_of(components: Sequence[Component], equation: str, mixing: str, constants: str | None) -> Model:
    """The model that these keys of a study name, with its pair parameters still to be set."""
    if equation == "pact":
        return pact(components)
    return peng_robinson([component.by(constants) for component in components], mixing)
