"""a = ΣΣ x_i x_j √(a_i a_j)(1 − k_ij), b = Σ x_i b_i."""

from tieline.arrays import Array
from tieline.models.compiled import matrix, residual_function, vector
from tieline.models.cubic import helmholtz, pure_parameters
from tieline.models.jets import linear, quadratic
from tieline.models.mixing.combining import geometric_mean


@residual_function
def residual(T: float, n: int, rho: Array, constants: Array, psi: Array) -> float:
    root_a, b, a_ij = vector(n), vector(n), matrix(n, n)
    A, B = matrix(n + 1, n + 1), matrix(n + 1, n + 1)
    pure_parameters(T, constants, root_a, b)
    geometric_mean(T, constants, 1, root_a, a_ij)
    quadratic(rho, a_ij, A)
    linear(rho, b, B)
    return helmholtz(n, rho, A, B, psi)
