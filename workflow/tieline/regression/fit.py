"""Fitting one model of one system."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Any

import numpy as np

from tieline.arrays import Array
from tieline.errors import study_error
from tieline.models.model import Model
from tieline.regression.measurements import Measurements
from tieline.regression.objectives import UNWEIGHTED, Objective
from tieline.regression.parameters import NOT_DETERMINED, Layout, Value
from tieline.regression.precision import Precision, assess, leave_one_out
from tieline.regression.problem import Problem, stage_problem
from tieline.regression.search import best_fit, fit_from, points_holding
from tieline.regression.stages import Stage, objective_name, stages
from tieline.regression.trust_region import Fits
from tieline.regression.verdicts import why_undetermined
from tieline.regression.weights import Errors, error_matrix, weighted_objective

REWEIGHTINGS = 4
CORRELATION_COLUMNS = ("T [K]", "pair", "parameter", "other pair", "other parameter", "correlation")


@dataclass
class Fitted:
    """`costs` and `left_out` (the leave-one-out pressure) have an entry for each usable point.

    A band is some of the `values`, and the covariance that gives their 95 % confidence band.
    """

    values: list[Value]
    objective: Objective
    costs: Array
    left_out: Array
    correlations: list[dict[str, Any]] = field(default_factory=list)
    bands: list[tuple[list[Value], Array]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def _stated_errors(layout: Layout, data: Measurements, errors: Errors, warnings: list[str]) -> Array:
    matrix, n = error_matrix(errors, data, layout.components), len(layout.components)
    stated = np.asarray(matrix.any(axis=2))
    mixed = (data.y > 0).sum(axis=1) > 1
    for symbol, lacking in (("P", ~stated[:, 1]), ("y", mixed & ~stated[:, 2 + n :].any(axis=1))):
        if lacking.any():
            remedy = f"Give a column u({symbol}), or {symbol} under the system's uncertainties."
            raise study_error(
                (*layout.key, "objective"),
                f"weights need the uncertainty of {symbol}, and {data.names[lacking][0]} has none.",
                remedy,
            )
    for symbol, has in (("T", stated[:, 0]), ("x", stated[:, 2 : 2 + n].any(axis=1))):
        if not has.any():
            warnings.append(f"{symbol} has no stated uncertainty, so the weights treat it as exact.")
    return matrix


def _solve(problem: Problem, errors: Array | None) -> tuple[Problem, Fits | None]:
    fit = best_fit(problem) if len(problem.directions) else None
    if errors is None:
        return problem, fit
    # The weights depend on the model's slopes, so they and the fit are brought to agree in turn.
    for _ in range(REWEIGHTINGS if fit else 1):
        theta = fit.theta if fit else np.zeros((1, 0))
        problem = replace(problem, objective=weighted_objective(problem, theta, errors))
        fit = fit and fit_from(problem, theta)
    return problem, fit


def _fitted_values(
    layout: Layout, stage: Stage, fit: Fits, precision: Precision, data: Measurements
) -> list[Value]:
    values = []
    for k, free in enumerate(stage.free):
        scale = layout.scale(free)
        number, u, half = (
            float(array[k] * scale) for array in (fit.theta[0], precision.u, precision.half_width)
        )
        value = replace(free, value=number, u=u if np.isfinite(u) and not precision.unseen[k] else None)
        if precision.undetermined[k]:
            value = replace(
                value,
                status=NOT_DETERMINED,
                note=why_undetermined(k, stage.free, precision, scale, data, layout.components),
            )
        elif np.isfinite(half):
            value = replace(value, low=number - half, high=number + half)
        values.append(value)
    return values


def fit_model(
    model: Model,
    layout: Layout,
    fixed: Sequence[Value],
    data: Measurements,
    errors: Errors,
    predicted: Sequence[float] = (),
) -> Fitted:
    """Fit whatever is not `fixed` to the usable points `data`."""
    name = objective_name(layout, data)
    kind = UNWEIGHTED.get(name, Objective)
    result = Fitted(list(fixed), kind(data), np.zeros(len(data)), np.full(len(data), np.inf))
    for stage in stages(layout, fixed, data, predicted):
        part = data[stage.points]
        problem = stage_problem(model, layout, fixed, stage, kind(part))
        problem, fit = _solve(
            problem, _stated_errors(layout, part, errors, result.warnings) if name == "weighted" else None
        )
        found = problem.calculate(fit.theta if fit else np.zeros((1, 0)))
        result.objective = problem.objective
        result.costs[stage.points] = problem.objective.cost(problem.objective.residuals(found))[0]
        result.left_out[stage.points] = leave_one_out(problem, fit) if fit else found.P[0]
        if fit is None:
            continue
        precision = assess(problem, fit, layout.entry.resamples)
        values = _fitted_values(layout, stage, fit, precision, part)
        scales = np.array([layout.scale(value) for value in values])
        result.values += values
        result.bands.append((values, precision.band * np.outer(scales, scales)))
        result.correlations += [
            dict(
                zip(
                    CORRELATION_COLUMNS,
                    (a.T, a.pair, a.name, b.pair, b.name, precision.correlation[i, j]),
                    strict=True,
                )
            )
            for (i, a), (j, b) in combinations(enumerate(values), 2)
        ]
        if len(holding := points_holding(problem, fit)):
            result.warnings.append(
                f"the fit is held back by {', '.join(part.names[holding])}, which would have no bubble point with "
                "parameters that suit the others. If that is a dew point, exclude it."
            )
    result.values = layout.in_table_order(result.values)
    return result
