"""Fugacity coefficients of one phase at given T, P and composition."""

import math

from tieline.arrays import Array
from tieline.equilibrium.guess import pack
from tieline.equilibrium.state import Mixture, evaluate, possible, pressure, stiffness
from tieline.models.compiled import kernel, matrix, vector
from tieline.units import R

DENSEST_START, THIN_START = 0.9, 0.02  # packing fractions
TOLERANCE = 1e-13


@kernel
def ln_fugacity_coefficients(mixture: Mixture, T: float, P: float, liquid: bool, ln_phi: Array) -> None:
    """ln φ_i = ∂Ψ/∂ρ_i − ln Z of the composition `mixture.end`, on its densest or its thinnest root."""
    n = len(ln_phi)
    z, p = mixture.end, P / (R * T)
    rho, psi = vector(n), matrix(n + 1, n + 1)
    for i in range(n):
        rho[i], ln_phi[i] = z[i], math.nan
    density, low, high = p, 0.0, math.inf
    if pack(mixture, T, rho, 1.0, psi):
        high = 0.0
        for i in range(n):
            high += rho[i]
        density = DENSEST_START * high if liquid else min(p, THIN_START * high)
    # Newton's method, within a bracket. From either end it meets the nearest root first.
    for _ in range(200):
        for i in range(n):
            rho[i] = density * z[i]
        if not possible(evaluate(mixture, T, rho, psi)):
            high, density = density, 0.5 * (low + density)
            continue
        excess, slope = pressure(rho, psi) - p, stiffness(rho, psi)
        low, high = (low, density) if excess > 0.0 else (density, high)
        change = -excess / slope
        if abs(change) < TOLERANCE or high - low < TOLERANCE * density:
            for i in range(n):
                ln_phi[i] = psi[n, i] + math.log(density / p)
            return
        density *= 1 + change
        if not (slope > 0.0 and low < density < high):
            density = 0.5 * (low + high) if high < math.inf else 2 * low
