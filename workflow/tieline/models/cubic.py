"""The Peng-Robinson Helmholtz energy, and what its mixing rules share."""

import math

from tieline.arrays import Array
from tieline.models.compiled import inlined, square
from tieline.units import R

ROOT_2 = math.sqrt(2.0)
SERIES_BELOW = 2e-3  # packing fraction under which the closed forms of g′ and g″ lose digits


@inlined
def pure_parameters(T: float, constants: Array, root_a: Array, b: Array) -> None:
    """√(a_i/RT) and b_i, from the rows of `peng_robinson.pure_constants`."""
    n = len(b)
    root_T = math.sqrt(T)
    scale = 1.0 / (math.sqrt(R) * root_T)
    for i in range(n):
        root_a[i] = abs(constants[i] - constants[n + i] * root_T) * scale
        b[i] = constants[2 * n + i]


@inlined
def pair(T: float, n: int, constants: Array, q: int, count: int, i: int, j: int) -> float:
    """The q-th of a rule's `count` pair parameters, at T."""
    at = 3 * n + (q * n + i) * n + j
    return constants[at] + constants[at + count * n * n] * T


@inlined
def helmholtz(n: int, rho: Array, A: Array, B: Array, out: Array) -> float:
    """Ψ = −ρ ln(1 − B) − A g(B), from the jets A = aρ²/RT and B = bρ. Returns B.

    g = ln[(1 + (1 + √2)B)/(1 + (1 − √2)B)]/(2√2 B).
    """
    psi = square(out, n + 1)
    a, b = A[n, n], B[n, n]
    if not 1 - ROOT_2 < b < 1.0:
        return math.nan if b < 1.0 else b
    if abs(b) < SERIES_BELOW:
        f = -math.log1p(-b)
        g = 1 + b * (-1 + b * (5 / 3 + b * (-3 + b * (29 / 5 + b * (-35 / 3 + b * 169 / 7)))))
        g1 = -1 + b * (10 / 3 + b * (-9 + b * (116 / 5 + b * (-175 / 3 + b * 1014 / 7))))
        g2 = 10 / 3 + b * (-18 + b * (348 / 5 + b * (-700 / 3 + b * 5070 / 7)))
    else:
        f = -math.log(1 - b)
        over_b, over_d = 1 / b, 1 / (1 + b * (2 - b))
        g = math.log((1 + (1 + ROOT_2) * b) ** 2 * over_d) * over_b * (0.5 / ROOT_2)
        g1 = (over_d - g) * over_b
        g2 = -2 * ((1 - b) * over_d * over_d + g1) * over_b
    density = 0.0
    for i in range(n):
        density += rho[i]
    f1 = 1 / (1 - b)
    by_b, by_bb = density * f1 - a * g1, density * f1 * f1 - a * g2
    psi[n, n] = density * f - a * g
    for i in range(n):
        psi[n, i] = f + by_b * B[n, i] - g * A[n, i]
        cross = f1 - g1 * A[n, i] + by_bb * B[n, i]
        for j in range(n):
            psi[i, j] = cross * B[n, j] + (f1 - g1 * A[n, j]) * B[n, i] + by_b * B[i, j] - g * A[i, j]
    return b
