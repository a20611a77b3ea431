"""How well the points fix each parameter: uncertainty, correlation, a 95 % interval, and a verdict."""

from dataclasses import dataclass

import numpy as np

from tieline.arrays import Array, Mask
from tieline.regression.objectives import Weighted
from tieline.regression.problem import Problem
from tieline.regression.search import refit, resampling_weights
from tieline.regression.trust_region import BOUND, FLAT, Fits

LARGEST_U = 1.0  # in θ: an uncertainty as large as a large change of the parameter
TIED = 0.98  # a correlation at which one parameter merely makes up for another
FEWEST_POINTS = 3  # to resample
FEW_POINTS = 8  # below this, resampling sees too little, and an interval is at least Student's
WIDEST = 4.0  # times the percentile interval: samples that lack one gross outlier have t without bound
MOST_FOLDS = 200


@dataclass(frozen=True)
class Precision:
    """All in units of θ. `band` is the covariance whose standard deviations are 95 % half-widths."""

    u: Array
    correlation: Array
    half_width: Array
    band: Array
    unseen: Mask
    undetermined: Mask
    spare: float  # degrees of freedom


def _covariance(problem: Problem, fits: Fits, weights: Array) -> tuple[Array, Array, Array]:
    """(JᵀJ)⁻¹, s² and the degrees of freedom of each fit. A direction that the data do not see gets a huge variance."""
    w = weights * np.isfinite(fits.P)
    J = (fits.jacobian * np.sqrt(w)[..., None, None]).reshape(len(w), -1, fits.theta.shape[1])
    values, vectors = np.linalg.eigh(J.transpose(0, 2, 1) @ J)
    values = np.maximum(values, FLAT**2 * values[:, -1:] + 1e-100)
    spare = w @ problem.objective.observations - fits.theta.shape[1]
    squares = (w * (fits.residuals**2).sum(axis=2)).sum(axis=1)
    return (
        (vectors / values[:, None]) @ vectors.transpose(0, 2, 1),
        squares / np.where(spare > 0, spare, np.nan),
        spare,
    )


def _deviations(covariance: Array) -> Array:
    return np.sqrt(np.diagonal(covariance, axis1=-2, axis2=-1))


def _resampled(problem: Problem, fit: Fits, resamples: int, linear: Array) -> tuple[Array, Array]:
    """The half-width of each 95 % interval, and the scatter of the resampled fits.

    This is the symmetric bootstrap-t, which keeps its coverage on the ten or twenty points of a usual data set.
    """
    weights = resampling_weights(fit.P.shape[1], resamples)
    # A sample of too few different points is fitted exactly, and has no scatter to be measured by.
    weights = weights[(weights > 0) @ problem.objective.observations > len(linear)]
    if not len(weights):
        return linear * np.nan, linear * np.nan
    samples = refit(problem, fit, weights)
    inverses, variances, _ = _covariance(problem, samples, weights)
    moves = abs(samples.theta - fit.theta)
    t = np.nan_to_num(moves / np.maximum(_deviations(inverses * variances[:, None, None]), 1e-30), nan=1e30)
    studentised, plain = (
        np.quantile(values, 0.95, axis=0, method="weibull") for values in (linear * t, moves)
    )
    # t is made of least-squares quantities, and would widen the interval of a fit by magnitudes for nothing.
    half_width = plain if problem.objective.absolute else np.minimum(studentised, WIDEST * plain)
    return half_width, np.sqrt((moves**2).mean(axis=0))


def assess(problem: Problem, fit: Fits, resamples: int) -> Precision:
    points, theta = fit.P.shape[1], fit.theta[0]
    (inverse,), (variance,), (spare,) = _covariance(problem, fit, np.ones((1, points)))
    linear = _deviations(inverse * variance)
    correlation = inverse / np.outer(_deviations(inverse), _deviations(inverse))
    # Stated uncertainties are believed, unless the scatter shows them to be too small.
    u = _deviations(inverse * np.fmax(variance, 1.0)) if isinstance(problem.objective, Weighted) else linear
    half_width = np.full(len(theta), np.nan)
    if resamples and points >= FEWEST_POINTS and spare > 0 and variance > 0:
        half_width, scatter = _resampled(problem, fit, resamples, linear)
        if points < FEW_POINTS:
            from scipy.special import stdtrit

            half_width = np.fmax(half_width, stdtrit(spare, 0.975) * u)
        if problem.objective.absolute:  # s²(JᵀJ)⁻¹ holds for least squares only
            u = np.where(scatter > 0, scatter, u)

    unseen = np.linalg.norm(fit.jacobian[0], axis=(0, 1)) < 1e-6
    singular = _deviations(inverse) * np.linalg.norm(fit.jacobian[0]) > 1e5
    undetermined = unseen | singular | ~(np.fmax(u, linear) < LARGEST_U) | (abs(theta) > 0.99 * BOUND)
    undetermined |= (abs(correlation[:, undetermined & ~unseen]) > TIED).any(axis=1)
    ratios = (half_width / np.maximum(linear, 1e-300))[~unseen]
    factor = np.median(ratios) if len(ratios) else np.nan
    return Precision(u, correlation, half_width, inverse * variance * factor**2, unseen, undetermined, spare)


def leave_one_out(problem: Problem, fit: Fits) -> Array:
    """Each point's bubble pressure, by a fit to the other points. Past MOST_FOLDS, several are left out at once."""
    points = fit.P.shape[1]
    if points < 2:
        return np.full(points, np.inf)
    fold = np.arange(points) % MOST_FOLDS
    weights = (fold != np.arange(fold.max() + 1)[:, None]).astype(float)
    return refit(problem, fit, weights).P[fold, np.arange(points)]
