"""Peng-Robinson constants of pure components, and the compressibility factor of a gas.

P = RT/(v − b) − a/(v² + 2bv − b²), in K, bar, cm³ and mol.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from tieline.arrays import Array
from tieline.components.component import Component
from tieline.units import R

OMEGA_A = 0.45723552892138219
OMEGA_B = 0.077796073903888456


def pure_constants(components: Sequence[Component]) -> Array:
    """Rows c0, c1 and b, with √a = |c0 − c1 √T|. A polymer's a does not depend on T."""
    columns = []
    for component in components:
        if component.polymer:
            M = component.require("M")
            columns.append((np.sqrt(component.require("a_M") * M), 0.0, component.require("b_M") * M))
            continue
        Tc, Pc, omega = (component.require(name) for name in ("Tc", "Pc", "omega"))
        kappa = 0.37464 + 1.54226 * omega - 0.26992 * omega**2
        root_ac = R * Tc * np.sqrt(OMEGA_A / Pc)
        columns.append((root_ac * (1 + kappa), root_ac * kappa / np.sqrt(Tc), OMEGA_B * R * Tc / Pc))
    return np.array(columns).T.copy()


def _roots(
    pure: Array, T: ArrayLike, P: ArrayLike, y: Sequence[ArrayLike]
) -> tuple[Array, Array, Array, Array]:
    """The smallest and largest Z, with A = aP/(RT)² and B = bP/RT, for every k = 0."""
    T, P = np.asarray(T, dtype=float), np.asarray(P, dtype=float)
    terms = [(np.asarray(y_i), *constants) for y_i, constants in zip(y, pure.T, strict=True)]
    A = sum(y_i * abs(c0 - c1 * np.sqrt(T)) for y_i, c0, c1, _ in terms) ** 2 * P / (R * T) ** 2
    B = sum(y_i * b for y_i, _, _, b in terms) * P / (R * T)
    companion = np.zeros((*np.broadcast_shapes(A.shape, B.shape), 3, 3))
    companion[..., 1, 0] = companion[..., 2, 1] = 1.0
    companion[..., 0, 0] = 1 - B
    companion[..., 0, 1] = 3 * B**2 + 2 * B - A
    companion[..., 0, 2] = A * B - B**2 - B**3
    roots = np.linalg.eigvals(companion)
    physical = np.where((roots.imag == 0) & (roots.real > B[..., None]), roots.real, np.nan)
    return np.nanmin(physical, axis=-1), np.nanmax(physical, axis=-1), A, B


def gas_compressibility(pure: Array, T: ArrayLike, P: ArrayLike, y: Sequence[ArrayLike]) -> Array:
    """Z of the vapour root with every k = 0. T, P and each y_i are numbers or arrays."""
    return _roots(pure, T, P, y)[1]


def is_condensed(pure: Array, T: float, P: float) -> bool:
    """Whether a pure component is a liquid at T and P, so that its vapour root says nothing of its amount."""
    low, high, A, B = _roots(pure, T, P, [1.0])
    if A / B <= OMEGA_A / OMEGA_B:
        return False
    if low == high:
        return bool(B / high > OMEGA_B / 0.3074013)  # denser than at the critical point
    Z = np.array([low, high])
    ln_phi = Z - np.log(Z - B) - A / (8**0.5 * B) * np.log((Z + (1 + 2**0.5) * B) / (Z + (1 - 2**0.5) * B))
    return bool(ln_phi[0] < ln_phi[1])
