"""The Wong-Sandler rule, with NRTL for the excess Helmholtz energy at infinite pressure.

D = Σ x_i a_i/(b_i RT) + A^E/(C RT), and A^E/RT = Σ_i x_i Σ_j τ_ji G_ji x_j / Σ_j G_ji x_j with
G_ji = exp(−α_ji τ_ji). The pair parameters are k, τ and α.
"""

import math

from tieline.arrays import Array
from tieline.models.compiled import inlined, matrix, residual_function, vector
from tieline.models.cubic import ROOT_2, helmholtz, pair, pure_parameters
from tieline.models.jets import add, linear, product, quotient
from tieline.models.mixing.combining import second_virial_rule, virial_and_energy

C = math.log(ROOT_2 - 1) / ROOT_2


@inlined
def add_nrtl(T: float, n: int, rho: Array, constants: Array, D: Array) -> None:
    G, tau_G, only_i = vector(n), vector(n), vector(n)
    first, second, term = matrix(n + 1, n + 1), matrix(n + 1, n + 1), matrix(n + 1, n + 1)
    for i in range(n):
        for j in range(n):
            tau = pair(T, n, constants, 1, 3, j, i)
            G[j] = math.exp(-pair(T, n, constants, 2, 3, j, i) * tau)
            tau_G[j] = tau * G[j]
            only_i[j] = 1.0 if j == i else 0.0
        linear(rho, tau_G, first)
        linear(rho, G, second)
        quotient(first, second, term)
        linear(rho, only_i, first)
        product(first, term, second)
        add(1 / C, second, D)


@residual_function
def residual(T: float, n: int, rho: Array, constants: Array, psi: Array) -> float:
    root_a, b = vector(n), vector(n)
    Q, D, A, B = matrix(n + 1, n + 1), matrix(n + 1, n + 1), matrix(n + 1, n + 1), matrix(n + 1, n + 1)
    pure_parameters(T, constants, root_a, b)
    virial_and_energy(T, constants, 3, rho, root_a, b, Q, D)
    add_nrtl(T, n, rho, constants, D)
    second_virial_rule(rho, Q, D, A, B)
    return helmholtz(n, rho, A, B, psi)
