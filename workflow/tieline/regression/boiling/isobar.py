"""Which points a surface is about: those of one pressure."""

from collections.abc import Sequence

import numpy as np

from tieline.arrays import Array, Mask
from tieline.regression.measurements import Measurements
from tieline.surfaces.equations import LIQUID
from tieline.units import ATMOSPHERE

SAME_ISOBAR = 0.03  # in ln P: the weather's range, and about 1 K in a boiling point
FULL_ISOBAR = 3  # points


def fractions(data: Measurements, phase: str) -> Array:
    return data.x if phase == LIQUID else data.y


def at_pressure(data: Measurements, P: float) -> Mask:
    return np.asarray(abs(np.log(data.P / P)) <= SAME_ISOBAR)


def counted(data: Measurements, phase: str, P: float) -> Mask:
    """A point counts for each phase whose composition it has, so a dew point counts for the vapour."""
    return (data.status == "ok") & at_pressure(data, P) & (fractions(data, phase) >= 0).all(axis=1)


def surface_pressure(data: Measurements, otherwise: Sequence[float]) -> float:
    """The isobar nearest to one atmosphere: among the points' or, without points, among `otherwise`."""
    data = data[data.status == "ok"]
    if not len(data):
        return min(otherwise, key=lambda P: abs(np.log(P / ATMOSPHERE)), default=ATMOSPHERE)
    sizes = np.array([at_pressure(data, P).sum() for P in data.P])
    candidates = data.P[sizes >= min(FULL_ISOBAR, sizes.max())]
    nearest = candidates[abs(np.log(candidates / ATMOSPHERE)).argmin()]
    return float(np.median(data.P[at_pressure(data, nearest)]))
