"""What the PACT-type equation reads of its pure components."""

from collections.abc import Sequence

import numpy as np

from tieline.arrays import Array
from tieline.components.component import Component
from tieline.models.pact.multipoles import AVOGADRO, diameters, multipole_terms


def pure_constants(components: Sequence[Component]) -> Array:
    """T*, ∛(v*/c) and c of each component; c_i c_j σ_ij³ of each pair, in cm³/mol; the number of terms; the terms."""
    T_star, v_star, c = (
        np.array([component.require(name) for component in components]) for name in ("T_star", "v_star", "c")
    )
    dipole, quadrupole = np.array([[one.dipole or 0.0, one.quadrupole or 0.0] for one in components]).T
    terms, sigma = multipole_terms(T_star, v_star, c, dipole, quadrupole), diameters(v_star, c)
    volumes = AVOGADRO * np.outer(c, c) * (np.add.outer(sigma, sigma) / 2) ** 3
    return np.concatenate([T_star, np.cbrt(v_star / c), c, volumes.ravel(), [len(terms)], terms.ravel()])
