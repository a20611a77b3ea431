"""Whether a binary's predicted boiling curves could be those of a real mixture."""

from collections.abc import Iterator, Mapping

import numpy as np

from tieline.surfaces.equations import LIQUID, VAPOUR
from tieline.surfaces.simplex import lattice
from tieline.surfaces.stationary import stationary_points
from tieline.surfaces.surface import Surface

FARTHEST = 25.0  # K beyond both boiling points, which few real azeotropes reach


def implausibilities(binary: Mapping[str, Surface], overlap: float) -> Iterator[str]:
    """`overlap` is how far in K the dew curve may fall below the bubble curve. Up to 1 K is usual for MRSM-1."""
    x = lattice(2, 200)
    curves = {phase: surface.T(x) for phase, surface in binary.items()}
    for phase, T in curves.items():
        below, above = T[[0, -1]].min() - T.min(), T.max() - T[[0, -1]].max()
        if max(below, above) > FARTHEST:
            side = "below" if below > above else "above"
            yield f"the {phase} curve goes {max(below, above):.0f} K {side} both boiling points"
        if len(list(stationary_points(binary[phase], 2))) > 1:
            yield f"the {phase} curve has both a minimum and a maximum"
    if (excess := np.max(curves[LIQUID] - curves[VAPOUR])) > overlap:
        yield f"a vapour condenses up to {excess:.1f} K below where the same liquid boils"
