"""A calibration curve: a sum of powers of the response."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tieline.arrays import Array


def design(response: ArrayLike, powers: Sequence[float]) -> Array:
    return np.asarray(response, dtype=float)[..., None] ** np.asarray(powers, dtype=float)


def slope(response: ArrayLike, powers: Sequence[float], coefficients: ArrayLike) -> Array:
    lowered = [power - 1 if power else 0 for power in powers]
    with np.errstate(divide="ignore"):
        return design(response, lowered) @ (np.asarray(powers) * coefficients)


@dataclass(frozen=True)
class Curve:
    """The amount in `unit` from the area. With `relative_to`: n/(n + n_ref) from A/(A + A_ref).

    Row p of `factor` is the error of coefficient p, as a combination of independent errors of unit variance.
    It is None for a curve whose uncertainty is unknown. `span` is the range of the standards' responses.
    `runs` are patterns of the points that it is for; without any, it is for all others.
    `peaks` are the rows of peaks.csv, where the standards came from exports.
    """

    name: str
    component: str
    powers: list[float]
    coefficients: list[float]
    factor: list[list[float]] | None = None
    unit: str = "umol"
    relative_to: str | None = None
    span: list[float] | None = None
    origin: str = "measured"
    runs: list[str] = field(default_factory=list)
    statistics: dict[str, Any] = field(default_factory=dict)
    peaks: list[dict[str, Any]] = field(default_factory=list)

    def __call__(self, response: ArrayLike) -> Array:
        return design(response, self.powers) @ np.array(self.coefficients)

    def u(self, response: ArrayLike) -> Array:
        """The standard uncertainty of the curve itself."""
        factor = np.array(self.factor or [[np.nan]] * len(self.powers))
        return np.linalg.norm(design(response, self.powers) @ factor, axis=-1)
