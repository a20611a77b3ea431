"""A system's two boiling surfaces, as they pass from job to job."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from itertools import combinations
from typing import Any

from tieline.regression.parameters import NOT_DETERMINED
from tieline.surfaces.equations import BETA, PAIR_PARAMETERS, PHASES, RSM_TERMS, mrsm1, rsm
from tieline.surfaces.estimates import Estimate, combined
from tieline.surfaces.surface import Surface

TITLES = {"mrsm1": "MRSM-1", "rsm": "RSM"}
PARAMETER_COLUMNS = ("T [K]", "phase", "pair", "parameter", "value", "u", "status", "note")
CORRELATION_COLUMNS = ("T [K]", "phase", "pair", "parameter", "other pair", "other parameter", "correlation")

Slot = tuple[str, tuple[str, ...], str]  # phase, pair and name


@dataclass(frozen=True)
class Parameter:
    """In K. `pair` is empty for a term of RSM."""

    phase: str
    pair: tuple[str, ...]
    name: str
    estimate: Estimate = field(default_factory=lambda: Estimate(None))
    status: str = NOT_DETERMINED
    note: str = ""

    @property
    def slot(self) -> Slot:
        return self.phase, self.pair, self.name

    def in_order_of(self, components: Sequence[str]) -> "Parameter":
        """β multiplies x_i − x_j, so it changes sign with the pair's order."""
        if components.index(self.pair[0]) < components.index(self.pair[1]):
            return self
        estimate = combined([-1.0 if self.name == BETA else 1.0], [self.estimate])
        return replace(self, pair=self.pair[::-1], estimate=estimate)

    def row(self) -> dict[str, Any]:
        cells = (None, self.phase, "/".join(self.pair), self.name, self.estimate.value, self.estimate.u)
        return dict(zip(PARAMETER_COLUMNS, (*cells, self.status, self.note), strict=True))


def blank_parameters(equation: str, components: Sequence[str]) -> list[Parameter]:
    """For each phase, in the order of its equation."""
    if equation == "rsm":
        return [Parameter(phase, (), name) for phase in PHASES for name in RSM_TERMS]
    pairs = list(combinations(components, 2))
    return [Parameter(phase, pair, name) for phase in PHASES for pair in pairs for name in PAIR_PARAMETERS]


@dataclass(frozen=True)
class Predicted:
    """A pair whose parameters come from group polynomials, and what speaks against those at its δ."""

    face: list[int]
    groups: str
    delta: float
    doubts: list[str]


@dataclass(frozen=True)
class SurfaceModel:
    """`Tb` is in K, and empty for RSM. The surfaces hold at the pressure P in bar."""

    equation: str
    components: list[str]
    Tb: list[float]
    P: float
    parameters: list[Parameter]
    predicted: list[Predicted] = field(default_factory=list)

    @property
    def title(self) -> str:
        return TITLES[self.equation]

    @property
    def surfaces(self) -> dict[str, Surface]:
        equation = rsm() if self.equation == "rsm" else mrsm1(self.Tb)
        return {
            phase: Surface(equation, [p.estimate for p in self.parameters if p.phase == phase])
            for phase in PHASES
        }

    def correlations(self) -> list[dict[str, Any]]:
        return [
            dict(
                zip(
                    CORRELATION_COLUMNS,
                    (None, a.phase, "/".join(a.pair), a.name, "/".join(b.pair), b.name, correlation),
                    strict=True,
                )
            )
            for a, b in combinations(self.parameters, 2)
            if (correlation := a.estimate.correlation(b.estimate))
        ]

    def stored(self) -> dict[str, Any]:
        return asdict(self)


def restore_model(stored: Mapping[str, Any]) -> SurfaceModel:
    parameters = [
        Parameter(**p | {"pair": tuple(p["pair"]), "estimate": Estimate(**p["estimate"])})
        for p in stored["parameters"]
    ]
    predicted = [Predicted(**pair) for pair in stored["predicted"]]
    return SurfaceModel(**{**stored, "parameters": parameters, "predicted": predicted})
