"""From a study's calibration entry and its standards to a curve and its tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tieline.calibration.curve import Curve, fit_powers
from tieline.components.component import Component
from tieline.errors import InputError, Problems, study_error
from tieline.models.peng_robinson import gas_compressibility, is_condensed, pure_constants
from tieline.readers.standards import Standard
from tieline.study.schema import Calibration
from tieline.units import R, find_unit


@dataclass(frozen=True)
class Calibrated:
    curve: Curve
    coefficients: list[dict[str, Any]]
    residuals: list[dict[str, Any]]
    statistics: list[dict[str, Any]]


RESIDUAL_COLUMNS = ("file", "line", "response", "amount", "fitted", "residual", "unit")


def standard_amount(standard: Standard, entry: Calibration, component: Component) -> float:
    """In mol: y PV/(ZRT) for a gas loop, and ρV/M for a liquid. For a relative curve, the mole fraction."""
    value = {name: reading.value for name, reading in standard.readings.items()}
    if standard.kind in ("amount", "relative"):
        return value["amount" if standard.kind == "amount" else "mole_fraction"]
    if standard.kind == "liquid":
        density = value.get("density") or (entry.density.value if entry.density else component.density)
        if density is None:
            raise study_error(
                ("calibrations", component.name),
                "liquid standards need a density.",
                "Add a density column, or a density here or to the component.",
            )
        return density * value["V"] / component.require("M")
    T, P, pure = value["T"], value["P"], pure_constants([component])
    fraction = value.get("mole_fraction", 1.0)
    if P * fraction == 0:
        return 0.0
    if is_condensed(pure, T, P * fraction):
        message = f"{component.name} is a liquid at {T:g} K and {P * fraction:g} bar."
        raise InputError(standard.readings["P"].problem(message, "Check T, P and their units."))
    volume = value["V"] if "V" in value or not entry.loop_volume else entry.loop_volume.value
    # The diluent of a gas mixture is unknown, so Z is the component's own at its partial pressure.
    return fraction * P * volume / (float(gas_compressibility(pure, T, P * fraction, [1.0])) * R * T)


def _coefficient_rows(curve: Curve) -> list[dict[str, Any]]:
    u = np.linalg.norm(curve.factor, axis=1) if curve.factor else np.zeros(len(curve.powers))
    return [
        {"power": int(p) if p == int(p) else p, "value": c, "u": float(u[k]) or None, "unit": curve.unit}
        for k, (p, c) in enumerate(zip(curve.powers, curve.coefficients, strict=True))
    ]


def _given(name: str, entry: Calibration) -> Calibrated:
    given = entry.coefficients or {}
    stated = any(c.u is not None for c in given.values())
    factor = np.diag([c.u or 0.0 for c in given.values()]).tolist() if stated else None
    unit = "" if entry.relative_to else entry.unit or ""
    curve = Curve(
        name,
        list(given),
        [c.value for c in given.values()],
        factor,
        unit,
        entry.relative_to,
        None,
        entry.origin,
    )
    return Calibrated(curve, _coefficient_rows(curve), [], [{"standards": 0, "s": None, "R2": None}])


def calibrate(entry: Calibration, standards: Sequence[Standard], component: Component) -> Calibrated:
    """`component` needs its constants only for gas loops and liquid volumes."""
    if entry.coefficients:
        return _given(component.name, entry)
    key, powers, problems = ("calibrations", component.name, "powers"), entry.powers or [], Problems()
    unit = "" if entry.relative_to else entry.unit or standards[0].unit or "umol"
    amounts = []
    for standard in standards:
        with problems.gathering():
            amounts.append(standard_amount(standard, entry, component))
        if standard.response.value == 0 and min(powers) < 0:
            problems.add(
                standard.response.problem("a negative power of zero is infinite.", "Drop that power.")
            )
    problems.raise_if_any()
    per_mol = 1 / find_unit(unit, "amount").factor if unit else 1.0
    amount = np.array([float(f"{value * per_mol:.15g}") for value in amounts])
    response = np.array([standard.response.value for standard in standards])
    try:
        fit = fit_powers(response, amount, powers)
    except ValueError as error:
        raise study_error(
            key, f"{error} for {len(powers)} coefficients.", "Add standards, or use fewer powers."
        ) from None
    factor = fit.factor.tolist() if np.isfinite(fit.s) else None
    span = [float(response.min()), float(response.max())]
    curve = Curve(
        component.name, powers, fit.coefficients.tolist(), factor, unit, entry.relative_to, span, entry.origin
    )
    residuals = [
        dict(
            zip(
                RESIDUAL_COLUMNS,
                (s.response.file, s.response.line, s.response.value, n, n - r, r, unit),
                strict=True,
            )
        )
        for s, n, r in zip(standards, amount, fit.residuals, strict=True)
    ]
    R2 = 1 - fit.residuals @ fit.residuals / (len(amount) * amount.var()) if amount.var() else None
    return Calibrated(
        curve, _coefficient_rows(curve), residuals, [{"standards": len(amount), "s": fit.s, "R2": R2}]
    )
