"""Checks of boiling surfaces, of their azeotropes, and of points against them."""

import numpy as np

from tieline.checks.outliers import FEWEST_POINTS, centre_and_scatter
from tieline.checks.subjects import CheckedSystem, Findings
from tieline.regression.boiling.isobar import at_pressure, counted
from tieline.regression.boiling.results import SurfaceResults
from tieline.surfaces.azeotrope import FAR_APART, ONE_SURFACE
from tieline.surfaces.equations import LIQUID, PHASES
from tieline.surfaces.plausibility import implausibilities
from tieline.tables.output import number
from tieline.tables.rows import Row, column
from tieline.units import ATMOSPHERE

SMALLEST_MISS = 3.0  # K: beside a pure component, a cubic misses sound points by nearly this much


def group_polynomial(surface: SurfaceResults, threshold: float) -> Findings:
    """`threshold` is how far in K a dew curve may fall below its bubble curve."""
    model = surface.model
    for pair in model.predicted:
        binary = {phase: whole.on_face(pair.face) for phase, whole in model.surfaces.items()}
        if doubts := [*implausibilities(binary, threshold), *pair.doubts]:
            names = " + ".join(model.components[i] for i in pair.face)
            yield (
                "",
                f"In {surface.name}, the {pair.groups} polynomial may be implausible for {names} at δ = "
                f"{pair.delta:.3f}: {'; '.join(doubts)}. Fit this pair to points, and take it with fixed_from.",
            )


def pressure(surface: SurfaceResults, threshold: float) -> Findings:
    """`threshold` is in ln P. RSM takes nothing from one atmosphere, so it holds at any pressure."""
    model = surface.model
    if model.equation == "mrsm1" and abs(np.log(model.P / ATMOSPHERE)) > threshold:
        reason = (
            "Group polynomials hold only there, and" if model.predicted else "Its ends are held at Tb, so"
        )
        yield (
            "",
            f"The pressure of {surface.name}, {model.P:.4g} bar, is not near one atmosphere. "
            f"{reason} each Tb must be the boiling point at this pressure.",
        )


def _described(surface: SurfaceResults, row: Row) -> str:
    x = [number(row[f"x_{component}"]) for component in surface.model.components]
    return (
        f"In {surface.name}, {row['components']} has a {row['type']} on the {row['phase']} surface at "
        f"({', '.join(f'{share:.3f}' for share in x if share)}) and {number(row['T [K]']):.2f} K, but {row['note']}."
    )


def on_one_surface(surface: SurfaceResults, threshold: float) -> Findings:
    """`threshold` is the least mole fraction that the point must have of each of its components."""
    for row in surface.azeotropes:
        x = [number(row[f"x_{component}"]) for component in surface.model.components]
        if row["status"] == ONE_SURFACE and min(share for share in x if share) >= threshold:
            yield "", _described(surface, row)


def far_apart(surface: SurfaceResults, threshold: float) -> Findings:
    """The job that found the azeotropes has applied `threshold`, so that their table and this check agree."""
    for row in surface.azeotropes:
        if (row["status"], row["phase"]) == (FAR_APART, LIQUID):
            yield "", _described(surface, row)


def boiling_point(system: CheckedSystem, threshold: float) -> Findings:
    """`threshold` is in K."""
    data, models = system.data, [surface.model for surface in system.surfaces if surface.model.Tb]
    for model in models[:1]:
        for k, i in zip(*np.nonzero((data.x == 1) & at_pressure(data, model.P)[:, None]), strict=True):
            if abs(data.T[k] - model.Tb[i]) > threshold + system.rounding("T [K]")[k]:
                yield (
                    data.names[k],
                    f"Pure {model.components[i]} boils at {data.T[k]:g} K here, and MRSM-1 holds it at Tb = "
                    f"{model.Tb[i]:g} K. Check Tb, the purity, and which component the fractions are of.",
                )


def off_surface(system: CheckedSystem, threshold: float) -> Findings:
    """`threshold` is in robust standard deviations of the deviations from the surface that fits best."""
    data = system.data
    for p, phase in enumerate(PHASES if system.surfaces else ()):
        best = min(
            system.surfaces, key=lambda s: np.nan_to_num(number(s.summary[p]["RMS_T [K]"]), nan=np.inf)
        )
        dT = column(best.deviations, f"dT_{phase} [K]")
        solved = counted(data, phase, best.model.P) & np.isfinite(dT)
        if solved.sum() >= FEWEST_POINTS:
            centre, scatter = centre_and_scatter(dT[solved])
            for k in np.flatnonzero(solved & (abs(dT - centre) > max(threshold * scatter, SMALLEST_MISS))):
                yield (
                    data.names[k],
                    f"The best {phase} surface, {best.name}, misses its temperature by {dT[k]:+.1f} K, and most "
                    f"others by {centre:+.2f} ± {scatter:.2f} K. Look for a slip, or a curve too steep for the surface.",
                )
