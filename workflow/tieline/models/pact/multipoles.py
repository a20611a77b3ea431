"""The second- and third-order multipole terms of a mixture, as a table that `residual` sums.

They are those of Gubbins and Twu, Chem. Eng. Sci. 33 (1978) 863, for a fluid of Lennard-Jones segments. A molecule
is c segments of energy kT* and volume σ³/√2 = v*/(c N_A), each with 1/c of its squared moments.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, product
from math import pi, sqrt

import numpy as np

from tieline.arrays import Array

AVOGADRO = 0.602214076  # molecules in each Å³, at 1 mol/cm³
DEBYE_SQUARED = 1e4 / 1.380649  # (1 D)²/k, in K Å³

# |J| or |K| = exp(A ρ² ln t + B ρ² + C ρ ln t + D ρ + E ln t + F). K334 is negative, and the others positive.
INTEGRALS = {
    "J6": (-0.488498, 0.863195, 0.761344, -0.750086, -0.218562, -0.538463),
    "J8": (-0.611295, 1.103390, 0.921359, -0.838804, -0.197999, -0.940714),
    "J10": (-0.698790, 1.278054, 1.020604, -0.880027, -0.140749, -1.222733),
    "J11": (-0.735855, 1.351533, 1.058986, -0.894024, -0.104174, -1.338626),
    "J13": (-0.800934, 1.479538, 1.121453, -0.914864, -0.020150, -1.536070),
    "J15": (-0.856655, 1.587957, 1.169885, -0.928269, 0.074849, -1.698853),
    "K222": (-1.050534, 1.747476, 1.749366, -1.999227, -0.661046, -3.028720),
    "K233": (-1.309550, 2.249120, 2.135877, -2.278530, -0.773166, -3.704690),
    "K334": (-1.490116, 2.619997, 2.404319, -2.420706, -0.829466, -3.930928),
    "K444": (-1.616385, 2.881007, 2.577600, -2.484990, -0.828596, -4.175589),
}
# The columns of the table. A term is AMPLITUDE ρ_i ρ_j ρ_k |integral|/T^ORDER; k is −1 in a term of two bodies.
ORDER, BODIES, AMPLITUDE, LN_T_STAR, COEFFICIENTS, WIDTH = 0, 1, 4, 5, 6, 12


def diameters(v_star: Array, c: Array) -> Array:
    """σ of each component's segments, in Å."""
    return np.cbrt(sqrt(2) * v_star / (c * AVOGADRO))


def _strengths(m: Array, q: Array, sigma: Array) -> Iterator[tuple[int, str, tuple[int, ...], float]]:
    """The order, integral, bodies and factor of each term. m is μ²/k and q is Q²/k, of one segment."""
    s = np.add.outer(sigma, sigma) / 2
    for i, j in product(range(len(m)), repeat=2):
        yield 2, "J6", (i, j), -2 * pi / 3 * m[i] * m[j] / s[i, j] ** 3
        yield 2, "J8", (i, j), -2 * pi * m[i] * q[j] / s[i, j] ** 5
        yield 2, "J10", (i, j), -14 * pi / 5 * q[i] * q[j] / s[i, j] ** 7
        odd = sqrt(q[i] * q[j])
        yield 3, "J11", (i, j), 8 * pi / 5 * m[i] * m[j] * odd / s[i, j] ** 8
        yield 3, "J13", (i, j), 48 * pi / 35 * m[i] * q[j] * odd / s[i, j] ** 10
        yield 3, "J15", (i, j), 144 * pi / 245 * q[i] * q[j] * odd / s[i, j] ** 12
    for i, j, k in product(range(len(m)), repeat=3):
        common, ij, ik, jk = 32 * pi**3 / (s[i, j] * s[i, k] * s[j, k]), s[i, j], s[i, k], s[j, k]
        for integral, factor in (
            ("K222", sqrt(14 * pi / 5) / 135 * m[i] * m[j] * m[k]),
            ("K233", 2 * sqrt(3 * pi) / 105 * m[i] * m[j] * q[k] / (ik * jk)),
            ("K334", sqrt(22 * pi / 63) / 15 * m[i] * q[j] * q[k] / (ij * ik * jk**2)),
            ("K444", sqrt(2002 * pi) / 2025 * q[i] * q[j] * q[k] / (ij * ik * jk) ** 2),
        ):
            yield 3, integral, (i, j, k), common * factor


def multipole_terms(T_star: Array, v_star: Array, c: Array, dipole: Array, quadrupole: Array) -> Array:
    """A row for each term that is not zero. Moments are in D and D Å, and the terms sum to mol/cm³."""
    m, q = DEBYE_SQUARED * dipole**2 / c, DEBYE_SQUARED * quadrupole**2 / c
    merged: dict[tuple[int, str, tuple[int, ...]], float] = defaultdict(float)
    for order, integral, bodies, factor in _strengths(m, q, diameters(v_star, c)):
        if factor:
            merged[order, integral, tuple(sorted(bodies))] += factor
    rows = []
    for (order, integral, bodies), factor in merged.items():
        amplitude = factor * np.prod(AVOGADRO * c[list(bodies)]) / AVOGADRO
        # K of three bodies is the geometric mean of K for their pairs, which is K at the mean of ln t.
        ln_T_star = np.mean([np.log(T_star[a] * T_star[b]) / 2 for a, b in combinations(bodies, 2)])
        rows.append([order, *(*bodies, -1)[:3], amplitude, ln_T_star, *INTEGRALS[integral]])
    return np.array(rows, dtype=float).reshape(-1, WIDTH)
