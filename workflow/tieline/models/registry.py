"""The mixing rules by name. A rule's module is compiled only when a model asks for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module

import numpy as np

from tieline.components.component import Component
from tieline.errors import nearest
from tieline.models.model import Model
from tieline.models.peng_robinson import pure_constants


@dataclass(frozen=True)
class PairParameter:
    """One number for each pair of components.

    `layer` is its place among the matrices that the rule reads, and `scale` the size of a large change in
    it. A parameter with a `mirror` is one half of an unsymmetric matrix; one with a `default` is not fitted.
    """

    name: str
    layer: int
    scale: float
    mirror: str | None = None
    transposed: bool = False
    default: float | None = None

    def cells(self, i: int, j: int) -> list[tuple[int, int]]:
        if self.mirror is None:
            return [(i, j), (j, i)]
        return [(j, i)] if self.transposed else [(i, j)]


@dataclass(frozen=True)
class MixingRule:
    module: str
    parameters: tuple[PairParameter, ...]

    def parameter(self, name: str) -> PairParameter:
        for parameter in self.parameters:
            if parameter.name == name:
                return parameter
        raise ValueError(
            f'There is no parameter "{name}". {nearest(name, [p.name for p in self.parameters])}'
        )


K = PairParameter("k", 0, 0.2)
VIRIAL_K = PairParameter("k", 0, 0.5)
NRTL = (
    PairParameter("tau12", 1, 2.0, mirror="tau21"),
    PairParameter("tau21", 1, 2.0, mirror="tau12", transposed=True),
    PairParameter("alpha", 2, 0.1, default=0.3),
)

MIXING_RULES = {
    "vdw1": MixingRule("tieline.models.mixing.vdw1", (K,)),
    "vdw1-berthelot": MixingRule("tieline.models.mixing.vdw1_berthelot", (VIRIAL_K,)),
    "vdw2": MixingRule("tieline.models.mixing.vdw2", (K, PairParameter("eta", 1, 0.1))),
    "zhong-masuoka": MixingRule("tieline.models.mixing.zhong_masuoka", (VIRIAL_K,)),
    "wong-sandler": MixingRule("tieline.models.mixing.wong_sandler", (VIRIAL_K, *NRTL)),
}


def peng_robinson(
    components: Sequence[Component],
    mixing: str = "vdw1",
    pairs: Mapping[tuple[str, str], Mapping[str, float]] | None = None,
) -> Model:
    """Peng-Robinson for a mixture. `pairs` is like {("hydrogen", "toluene"): {"k": 0.3}}; the rest are zero."""
    if mixing not in MIXING_RULES:
        raise ValueError(f'There is no mixing rule "{mixing}". {nearest(mixing, MIXING_RULES)}')
    rule, names = MIXING_RULES[mixing], [component.name for component in components]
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
    return Model(import_module(rule.module).residual, volatile, pure_constants(components), values)
