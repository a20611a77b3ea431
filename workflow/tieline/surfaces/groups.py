"""α and β of MRSM-1 from the families of two components and their boiling points (Ha and Park, 1991).

    δ = |t_i − t_j|/(t_i + t_j),   α = (A + Bδ + Cδ² + Dδ³ + Eδ⁴)(t_i + t_j)/2,   β likewise, with i the lower boiler

The paper says that t is in K, but its tables follow only with t in °C.
"""

import csv
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from tieline.arrays import Array
from tieline.surfaces.equations import ALPHA, BETA
from tieline.surfaces.estimates import Estimate, LinearFit, combined, least_squares
from tieline.units import ICE_POINT

LETTERS = "ABCDE"
SAME_DELTA = 1e-6
MARGIN = 0.002  # in δ: what another handbook's boiling points can change


def group_pair(families: Iterable[str]) -> str:
    return "/".join(sorted(family.strip().casefold() for family in families))


def delta_and_mean(Tb: Sequence[float]) -> tuple[float, float]:
    """δ, and the mean boiling point in °C, from two boiling points in K."""
    mean = (Tb[0] + Tb[1]) / 2 - ICE_POINT
    return abs(Tb[0] - Tb[1]) / (2 * mean), mean


@dataclass(frozen=True)
class GroupPolynomial:
    """For one parameter of one phase. `span` is the range of δ that it was fitted on, if that is known.

    `scatter` is that of its binaries about it, which a new binary will show too.
    """

    groups: str
    phase: str
    parameter: str
    coefficients: Sequence[Estimate]
    span: Sequence[float] = ()
    scatter: float | None = None
    doubt: str = ""

    def reduced(self, delta: float) -> Estimate:
        """The parameter over the mean boiling point."""
        return combined([delta**power for power in range(len(self.coefficients))], self.coefficients)

    def predict(self, Tb: Sequence[float], name: str) -> Estimate:
        """In K, with the lower boiler first. `name` sets this binary's own error apart."""
        delta, mean = delta_and_mean(Tb)
        own = Estimate(0.0, {name: self.scatter} if self.scatter else {})
        return combined([mean, mean], [self.reduced(delta), own])

    def covers(self, delta: float) -> bool:
        return not self.span or self.span[0] - MARGIN <= delta <= self.span[1] + MARGIN


@cache
def published_polynomials() -> list[GroupPolynomial]:
    """The twelve pairs of the paper, which gives no uncertainties."""
    lines = Path(__file__).with_name("group_polynomials.csv").read_text(encoding="utf-8").splitlines()
    return [
        GroupPolynomial(
            group_pair(row["groups"].split("/")),
            row["phase"],
            parameter,
            [Estimate(float(row[letter + prime]), complete=False) for letter in LETTERS],
            [float(row[end]) for end in ("delta_low", "delta_high") if row[end]],
            doubt=row["doubt"],
        )
        for row in csv.DictReader(line for line in lines if not line.startswith("#"))
        for parameter, prime in ((ALPHA, ""), (BETA, "'"))
    ]


def distinct(deltas: Array) -> int:
    return 1 + int((np.diff(np.sort(deltas)) > SAME_DELTA).sum())


def usual_degree(deltas: Array) -> int:
    """The paper's 4, or else the highest that does not just pass through every binary."""
    return max(0, min(len(LETTERS) - 1, distinct(deltas) - 2))


def regress(deltas: Array, reduced: Array, degree: int, name: str) -> LinearFit:
    """The coefficients from A on. Every binary counts the same, as in the paper."""
    return least_squares(deltas[:, None] ** np.arange(degree + 1), reduced, name)
