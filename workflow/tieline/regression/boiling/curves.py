"""A model's surfaces on a lattice of compositions, and its azeotropes."""

from dataclasses import replace
from typing import Any

import numpy as np

from tieline.regression.azeotropes import judged_by_reach, judged_by_uncertainty
from tieline.regression.boiling.isobar import counted, fractions
from tieline.regression.boiling.model import SurfaceModel
from tieline.regression.measurements import Measurements
from tieline.regression.parameters import FITTED
from tieline.surfaces.azeotrope import Azeotrope
from tieline.surfaces.equations import LIQUID
from tieline.surfaces.simplex import lattice
from tieline.surfaces.stationary import azeotropes_of

DIVISIONS = {2: 100, 3: 50, 4: 20, 5: 10, 6: 5, 7: 5, 8: 5}  # by the number of components; beyond these, 2


def curve_columns(model: SurfaceModel) -> list[str]:
    return ["T [K]", "P [bar]", *(f"{s}_{c}" for s in "xy" for c in model.components), "phase", "u(T) [K]"]


def curve_rows(model: SurfaceModel) -> list[dict[str, Any]]:
    """A row of the liquid has x alone, and one of the vapour y alone: the surfaces give no tie lines."""
    n, rows = len(model.components), []
    grid = lattice(n, DIVISIONS.get(n, 2))
    for phase, surface in model.surfaces.items():
        names = [f"{'x' if phase == LIQUID else 'y'}_{component}" for component in model.components]
        rows += [
            {
                "T [K]": T,
                "P [bar]": model.P,
                "phase": phase,
                "u(T) [K]": u,
                **dict(zip(names, x, strict=True)),
            }
            for x, T, u in zip(grid, surface.T(grid), surface.u(grid), strict=True)
            if np.isfinite(T)
        ]
    return rows


def surface_azeotropes(model: SurfaceModel, data: Measurements, widest_gap: float) -> list[Azeotrope]:
    """Each at the model's pressure. One that rests on a fit is flagged if no point lies near it."""
    n, found = len(model.components), []
    for azeotrope in map(judged_by_uncertainty, azeotropes_of(model.surfaces, n, widest_gap)):
        members = {model.components[i] for i in azeotrope.face}
        own = [p for p in model.parameters if p.phase == azeotrope.phase and set(p.pair) <= members]
        if any(p.status == FITTED for p in own):
            points = fractions(data, azeotrope.phase)[counted(data, azeotrope.phase, model.P)]
            azeotrope = judged_by_reach(azeotrope, points)
        found.append(replace(azeotrope, P=model.P))
    return found
