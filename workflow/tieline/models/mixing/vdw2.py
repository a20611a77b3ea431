"""As `vdw1`, with b = ΣΣ x_i x_j (b_i + b_j)(1 − η_ij)/2."""

from tieline.arrays import Array
from tieline.models.compiled import matrix, residual_function, vector
from tieline.models.cubic import helmholtz, pure_parameters
from tieline.models.jets import quadratic, quotient, total
from tieline.models.mixing.combining import arithmetic_mean, geometric_mean


@residual_function
def residual(T: float, n: int, rho: Array, constants: Array, psi: Array) -> float:
    root_a, b, mean = vector(n), vector(n), matrix(n, n)
    A, B, density = matrix(n + 1, n + 1), matrix(n + 1, n + 1), matrix(n + 1, n + 1)
    pure_parameters(T, constants, root_a, b)
    arithmetic_mean(T, constants, 1, 2, b, mean)
    quadratic(rho, mean, A)
    total(rho, density)
    quotient(A, density, B)
    geometric_mean(T, constants, 2, root_a, mean)
    quadratic(rho, mean, A)
    return helmholtz(n, rho, A, B, psi)
