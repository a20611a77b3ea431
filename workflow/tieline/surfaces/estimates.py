"""Numbers with correlated uncertainties, and linear least squares that makes them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from tieline.arrays import Array

SINGULAR = 1e-9  # a singular value, relative to the largest, that counts as zero
UNSEEN = 1e-6  # the share of a parameter that may lie in directions which no point sees


@dataclass(frozen=True)
class Estimate:
    """`errors` says how far the value moves with each independent error of unit variance, by the error's name.

    Estimates that share a name are correlated, in whichever job they were made. `value` is None if it is not
    determined. `complete` is False if a part of the uncertainty is unknown.
    """

    value: float | None
    errors: Mapping[str, float] = field(default_factory=dict)
    complete: bool = True

    @property
    def u(self) -> float | None:
        return math.hypot(*self.errors.values()) if self.errors and self.complete else None

    def correlation(self, other: "Estimate") -> float | None:
        covariance = sum(size * other.errors.get(name, 0.0) for name, size in self.errors.items())
        return covariance / (self.u * other.u) if self.u and other.u else None


def combined(factors: Sequence[float] | Array, estimates: Sequence[Estimate]) -> Estimate:
    """Σ factor × estimate."""
    value, errors, complete = 0.0, dict[str, float](), True
    for factor, estimate in zip(map(float, factors), estimates, strict=True):
        if factor:
            if estimate.value is None:
                return Estimate(None)
            value, complete = value + factor * estimate.value, complete and estimate.complete
            for name, size in estimate.errors.items():
                errors[name] = errors.get(name, 0.0) + factor * size
    return Estimate(value, errors, complete)


@dataclass(frozen=True)
class LinearFit:
    """`left_out` is each residual from a fit to the other rows. `scatter` is None if no row is spare."""

    estimates: list[Estimate]
    left_out: Array
    scatter: float | None


def least_squares(
    design: Array, target: Array, name: str, held: Array | None = None, given: Sequence[Estimate] = ()
) -> LinearFit:
    """Unweighted, for target = design · estimates + held · given. `name` sets this fit's errors apart.

    The covariance is s² (AᵀA)⁻¹, and the errors of `given` are carried into the estimates as well.
    """
    held = np.zeros((len(target), 0)) if held is None else held
    target = target - held @ np.array([estimate.value for estimate in given], dtype=float)
    norms = np.linalg.norm(design, axis=0)
    norms[norms == 0] = 1.0
    U, S, Vt = np.linalg.svd(design / norms, full_matrices=False)
    rank = int((S > SINGULAR * S.max(initial=0)).sum())
    U, V = U[:, :rank], Vt[:rank].T
    spread = V / S[:rank] / norms[:, None]
    residuals, free = U @ (U.T @ target) - target, 1 - (U**2).sum(axis=1)
    # A pure component's row has no parameter in it, so it says nothing of the fit's scatter.
    telling = design.any(axis=1)
    spare = int(telling.sum()) - rank
    scatter = math.sqrt((residuals[telling] ** 2).sum() / spare) if spare else None
    estimates = []
    for row, seen in zip(spread, (V**2).sum(axis=1), strict=True):
        own = {f"{name} {k}": float(scatter * size) for k, size in enumerate(row)} if scatter else {}
        carried = combined(-row @ U.T @ held, given).errors
        value = float(row @ U.T @ target)
        estimates.append(
            Estimate(value, {**carried, **own}, bool(spare)) if seen > 1 - UNSEEN else Estimate(None)
        )
    return LinearFit(estimates, residuals / np.where(free > SINGULAR, free, np.nan), scatter)
