"""The Wong-Sandler rule with no excess Helmholtz energy at infinite pressure."""

from tieline.arrays import Array
from tieline.models.compiled import matrix, residual_function, vector
from tieline.models.cubic import helmholtz, pure_parameters
from tieline.models.mixing.combining import second_virial_rule, virial_and_energy


@residual_function
def residual(T: float, n: int, rho: Array, constants: Array, psi: Array) -> float:
    root_a, b = vector(n), vector(n)
    Q, D, A, B = matrix(n + 1, n + 1), matrix(n + 1, n + 1), matrix(n + 1, n + 1), matrix(n + 1, n + 1)
    pure_parameters(T, constants, root_a, b)
    virial_and_energy(T, constants, 1, rho, root_a, b, Q, D)
    second_virial_rule(rho, Q, D, A, B)
    return helmholtz(n, rho, A, B, psi)
