"""The covariance of the `weighted` objective's residuals.

An error in T or x moves the calculated bubble point, and one in P or y moves what it is compared with. To
first order, minimising χ² with the covariance of all four is maximum likelihood with errors in all variables.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from tieline.arrays import Array
from tieline.regression.measurements import Measurements
from tieline.regression.objectives import Objective, Weighted
from tieline.regression.problem import Problem

DIFFERENCE = 1e-6
# By point, then by column of points.csv, then by independent error: that error's standard contribution.
Errors = Mapping[str, Mapping[str, Mapping[str, float]]]


def error_matrix(errors: Errors, data: Measurements, components: Sequence[str]) -> Array:
    """Axes: point; T, P, each x and each y; independent error."""
    columns = ["T [K]", "P [bar]", *(f"{symbol}_{name}" for symbol in "xy" for name in components)]
    found = [
        (k, c, e, u)
        for k, point in enumerate(data.names)
        for c, column in enumerate(columns)
        for e, u in errors[point].get(column, {}).items()
    ]
    index = {error: k for k, error in enumerate(dict.fromkeys(error for _, _, error, _ in found))}
    matrix = np.zeros((len(data), len(columns), len(index)))
    for point, column, error, u in found:
        matrix[point, column, index[error]] = u
    return matrix


def _sensitivities(problem: Problem, theta: Array) -> Array:
    """∂(ln P_calc − ln P, y_calc − y)/∂(T, P, x, y) of each point."""
    data = problem.objective.data
    count, n = data.x.shape
    centre = replace(problem, objective=Objective(data)).calculate(theta)

    def change(moved: Measurements) -> Array:
        found = replace(problem, objective=Objective(moved)).calculate(theta, centre.states)
        return np.nan_to_num(np.column_stack([np.log(found.P / centre.P)[0], (found.y - centre.y)[0]]))

    slopes = np.zeros((count, 1 + n, 2 + 2 * n))
    slopes[:, :, 0] = change(replace(data, T=data.T * (1 + DIFFERENCE))) / (DIFFERENCE * data.T[:, None])
    slopes[:, 0, 1] = -1 / data.P
    for i, unit in enumerate(np.eye(n)):
        step = DIFFERENCE * np.maximum(data.x[:, i, None], 1e-4)
        slopes[:, :, 2 + i] = change(replace(data, x=(data.x + step * unit) / (1 + step))) / step
        slopes[:, 1:, 2 + n + i] = np.nan_to_num(data.y) - unit  # y is normalised too
    return slopes


def weighted_objective(problem: Problem, theta: Array, errors: Array) -> Weighted:
    data = problem.objective.data
    spread = _sensitivities(problem, theta) @ errors
    # The fractions of a vapour sum to 1, so the largest adds nothing to the others.
    vapour = (
        (data.y > 0)
        & (data.x > 0)
        & (np.arange(data.y.shape[1]) != np.nan_to_num(data.y).argmax(axis=1)[:, None])
    )
    measured = np.column_stack([np.ones(len(data), dtype=bool), vapour])
    u = np.linalg.norm(spread[measured], axis=1)
    scaled = spread[measured] / u[:, None]
    values, vectors = np.linalg.eigh(scaled @ scaled.T)
    # The symmetric root keeps each whitened residual with its point, which resampling relies on.
    root = (vectors / np.sqrt(np.maximum(values, 1e-10))) @ vectors.T
    return Weighted(data, root / u[:, None], measured)
