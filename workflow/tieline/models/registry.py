"""The equations of state and their mixing rules, by name. Every run reads this, so it imports no numerics."""

from dataclasses import dataclass

from tieline.errors import nearest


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
PACT = MixingRule("tieline.models.pact.residual", (K,))


def rule_of(equation: str, mixing: str) -> MixingRule:
    return PACT if equation == "pact" else MIXING_RULES[mixing]
