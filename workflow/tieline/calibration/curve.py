"""A curve that is a sum of powers of the response, and its least-squares fit."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tieline.arrays import Array


@dataclass(frozen=True)
class PowerFit:
    """The coefficients' covariance is `factor @ factor.T`, and unknown (NaN) if the fit has no points to spare."""

    coefficients: Array
    factor: Array
    residuals: Array
    s: float

    @property
    def u(self) -> Array:
        return np.sqrt((self.factor**2).sum(axis=1))


def design(response: ArrayLike, powers: Sequence[float]) -> Array:
    return np.asarray(response, dtype=float)[..., None] ** np.asarray(powers, dtype=float)


def fit_powers(response: ArrayLike, amount: ArrayLike, powers: Sequence[float]) -> PowerFit:
    """Least squares for amount = Σ c_p response^p. A ValueError if the standards cannot fix every coefficient."""
    terms, amount = design(response, powers), np.asarray(amount, dtype=float)
    # Areas squared are near 1e13: without scaling the columns, a solver would call the problem singular.
    scale = np.linalg.norm(terms, axis=0)
    if not scale.all() or np.linalg.matrix_rank(terms / scale) < len(powers):
        raise ValueError("the standards have too few different levels")
    Q, R = np.linalg.qr(terms / scale)
    inverse = np.linalg.inv(R) / scale[:, None]
    coefficients = inverse @ (Q.T @ amount)
    coefficients += inverse @ (
        Q.T @ (amount - terms @ coefficients)
    )  # one refinement recovers the last digits
    residuals = amount - terms @ coefficients
    spare = len(amount) - len(powers)
    s = float(np.sqrt(residuals @ residuals / spare)) if spare else np.nan
    return PowerFit(coefficients, s * inverse, residuals, s)


@dataclass(frozen=True)
class Curve:
    """The amount in `unit` from the area. With `relative_to`: n/(n + n_ref) from A/(A + A_ref).

    Row p of `factor` is the error of coefficient p, as a combination of independent errors of unit variance.
    It is None for a curve whose uncertainty is unknown. `span` is the range of the standards' responses.
    """

    component: str
    powers: list[float]
    coefficients: list[float]
    factor: list[list[float]] | None
    unit: str
    relative_to: str | None
    span: list[float] | None
    origin: str

    def __call__(self, response: ArrayLike) -> Array:
        return design(response, self.powers) @ np.array(self.coefficients)

    def u(self, response: ArrayLike) -> Array:
        """The standard uncertainty of the curve itself."""
        factor = np.array(self.factor or [[np.nan]] * len(self.powers))
        return np.linalg.norm(design(response, self.powers) @ factor, axis=-1)
