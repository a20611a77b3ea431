"""From a study's calibration entry and its standards to a curve and its tables."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from tieline.arrays import Array, Mask
from tieline.calibration import quality
from tieline.calibration.amounts import shared_error, standard_amount, standard_u
from tieline.calibration.curve import Curve
from tieline.calibration.fitting import PowerFit, fit_both, fit_inverted, fit_powers
from tieline.components.component import Component
from tieline.errors import InputError, Problems, study_error
from tieline.readers.standards import Standard
from tieline.study.calibration_entry import Calibration
from tieline.units import find_unit

RESIDUAL_COLUMNS = ("file", "line", "response", "amount", "fitted", "residual", "unit")
STATISTICS = ("standards", "s", "R2", "lack_of_fit_p", "next_power_p", "decision_limit", "LOD", "LOQ", "unit")
CANDIDATES = ([1.0], [0.0, 1.0], [1.0, 2.0], [0.0, 1.0, 2.0], [1.0, 2.0, 3.0])


@dataclass(frozen=True)
class Calibrated:
    curve: Curve
    residuals: list[dict[str, Any]] = field(default_factory=list)
    candidates: list[dict[str, Any]] = field(default_factory=list)

    @property
    def coefficients(self) -> list[dict[str, Any]]:
        curve = self.curve
        u = np.linalg.norm(curve.factor, axis=1) if curve.factor else np.zeros(len(curve.powers))
        return [
            {"power": int(p) if p == int(p) else p, "value": c, "u": float(u[k]) or None, "unit": curve.unit}
            for k, (p, c) in enumerate(zip(curve.powers, curve.coefficients, strict=True))
        ]


def _amounts(
    name: str, entry: Calibration, standards: Sequence[Standard], component: Component, unit: str
) -> tuple[Array, Array]:
    """Each standard's amount and its stated uncertainty (else NaN), in `unit`."""
    rows, problems = [], Problems()
    for standard in standards:
        with problems.gathering():
            amount = standard_amount(standard, name, entry, component)
            rows.append((amount, standard_u(standard, amount)))
        if standard.response.value == 0 and min(entry.powers or [0]) < 0:
            problems.add(
                standard.response.problem("a negative power of zero is infinite.", "Drop that power.")
            )
    problems.raise_if_any()
    amounts, u = np.array(rows, dtype=float).T / (find_unit(unit, "amount").factor if unit else 1.0)
    return np.array([float(f"{amount:.15g}") for amount in amounts]), u


def _fitter(
    entry: Calibration, standards: Sequence[Standard], response: Array, amount: Array, u_amount: Array
) -> quality.Fitter:
    u_response = np.array([standard.response.u for standard in standards], dtype=float)
    stated = entry.method == "iso-6143" or entry.weights == "stated"
    for standard, first, second in zip(standards, u_amount, u_response, strict=True):
        if stated and not (
            (first > 0 and second > 0) if entry.method == "iso-6143" else (first > 0 or second > 0)
        ):
            wanted = "u(amount) and u(area)" if entry.method == "iso-6143" else "u(amount) or u(area)"
            raise InputError(
                standard.response.problem("this standard has no uncertainty.", f"Give {wanted}, above zero.")
            )
    u_response, u_amount = np.nan_to_num(u_response), np.nan_to_num(u_amount)
    # A blank would get an infinite weight, so it gets that of the lowest standard.
    level = np.maximum(amount, amount[amount > 0].min(initial=np.inf) if amount.any() else 1.0)
    spread = level ** {"1/x": 0.5, "1/x2": 1.0}.get(entry.weights, 0.0)

    def fit(powers: Sequence[float], keep: Mask) -> PowerFit:
        if stated:
            return fit_both(response[keep], amount[keep], powers, u_response[keep], u_amount[keep])
        if entry.method == "area-on-amount" and set(powers) <= {0, 1}:
            return fit_inverted(response[keep], amount[keep], powers, spread[keep])
        return fit_powers(response[keep], amount[keep], powers, spread[keep])

    return fit


def calibrate(
    name: str,
    entry: Calibration,
    standards: Sequence[Standard],
    component: Component,
    peaks: Sequence[dict[str, Any]] = (),
) -> Calibrated:
    """`component` needs its constants only for gas loops and liquid volumes."""
    unit = "" if entry.relative_to else entry.unit or (standards[0].unit if standards else "") or "umol"
    curve = Curve(
        name,
        component.name,
        entry.powers or [],
        [],
        None,
        unit,
        entry.relative_to,
        None,
        entry.origin,
        entry.runs,
        peaks=list(peaks),
    )
    if given := entry.coefficients:
        factor = (
            np.diag([c.u or 0.0 for c in given.values()]).tolist()
            if any(c.u for c in given.values())
            else None
        )
        values = [c.value for c in given.values()]
        return Calibrated(
            replace(
                curve, powers=list(given), coefficients=values, factor=factor, statistics={"standards": 0}
            )
        )

    if not standards:
        message = f"no injection of the standards has a peak of {' and '.join(entry.components(name))}."
        raise study_error(("calibrations", name, "peaks"), message, "Check the keys under identification.")
    powers, (amount, u_amount) = curve.powers, _amounts(name, entry, standards, component, unit)
    response = np.array([standard.response.value for standard in standards])
    fitter = _fitter(entry, standards, response, amount, u_amount)
    try:
        fit = fitter(powers, np.ones(len(amount), dtype=bool))
    except ValueError as error:
        message = f"{error} for {len(powers)} coefficients."
        raise study_error(
            ("calibrations", name, "powers"), message, "Add standards, or use fewer powers."
        ) from None
    errors = np.column_stack([fit.factor, shared_error(standards, entry, component) * fit.coefficients])
    statistics = {
        "standards": len(amount),
        "s": fit.s if np.isfinite(fit.s) else None,
        "R2": float(1 - fit.residuals @ fit.residuals / (len(amount) * amount.var()))
        if amount.var()
        else None,
        "lack_of_fit_p": quality.lack_of_fit(fit, amount),
        "next_power_p": quality.next_power(fitter, fit, powers),
        **quality.limits(fit, powers, amount, response),
        "unit": unit,
    }
    curve = replace(
        curve,
        coefficients=fit.coefficients.tolist(),
        factor=errors.tolist() if np.isfinite(errors).all() else None,
        span=[float(response.min()), float(response.max())],
        statistics=statistics,
    )
    residuals = [
        dict(
            zip(
                RESIDUAL_COLUMNS,
                (s.response.file, s.response.line or None, s.response.value, n, fitted, n - fitted, unit),
                strict=True,
            )
        )
        for s, n, fitted in zip(standards, amount, curve(response), strict=True)
    ]
    return Calibrated(
        curve,
        residuals,
        quality.compare_candidates(fitter, powers, entry.candidates or CANDIDATES, amount, response),
    )
