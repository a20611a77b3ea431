"""Arithmetic on jets: functions of the n molar densities, with their first and second derivatives.

A jet `f` is an (n + 1) × (n + 1) matrix. `f[n, n]` is the value, `f[n, i]` the gradient and `f[i, j]` the
Hessian. A model that builds its Helmholtz energy from these operations gets exact derivatives for free.
The result of an operation goes to its last argument, which must not be one of its operands.
"""

from tieline.arrays import Array
from tieline.models.compiled import inlined


@inlined
def linear(rho: Array, weights: Array, f: Array) -> None:
    """f = Σ w_i ρ_i."""
    n = len(weights)
    value = 0.0
    for i in range(n):
        value += weights[i] * rho[i]
        f[n, i] = weights[i]
        for j in range(n):
            f[i, j] = 0.0
    f[n, n] = value


@inlined
def total(rho: Array, f: Array) -> None:
    """f = Σ ρ_i."""
    n = len(f) - 1
    value = 0.0
    for i in range(n):
        value += rho[i]
        f[n, i] = 1.0
        for j in range(n):
            f[i, j] = 0.0
    f[n, n] = value


@inlined
def quadratic(rho: Array, weights: Array, f: Array) -> None:
    """f = ΣΣ w_ij ρ_i ρ_j, for symmetric w."""
    n = len(weights)
    value = 0.0
    for i in range(n):
        row = 0.0
        for j in range(n):
            row += weights[i, j] * rho[j]
            f[i, j] = 2.0 * weights[i, j]
        f[n, i] = 2.0 * row
        value += row * rho[i]
    f[n, n] = value


@inlined
def add(factor: float, g: Array, f: Array) -> None:
    """f += factor × g."""
    n = len(f) - 1
    for i in range(n + 1):
        for j in range(n):
            f[i, j] += factor * g[i, j]
    f[n, n] += factor * g[n, n]


@inlined
def product(g: Array, h: Array, f: Array) -> None:
    """f = g h."""
    n = len(f) - 1
    f[n, n] = g[n, n] * h[n, n]
    for i in range(n):
        f[n, i] = g[n, i] * h[n, n] + g[n, n] * h[n, i]
        for j in range(n):
            f[i, j] = g[i, j] * h[n, n] + g[n, i] * h[n, j] + g[n, j] * h[n, i] + g[n, n] * h[i, j]


@inlined
def quotient(g: Array, h: Array, f: Array) -> None:
    """f = g / h."""
    n = len(f) - 1
    inverse = 1.0 / h[n, n]
    f[n, n] = g[n, n] * inverse
    for i in range(n):
        f[n, i] = (g[n, i] - f[n, n] * h[n, i]) * inverse
    for i in range(n):
        for j in range(n):
            f[i, j] = (g[i, j] - f[n, i] * h[n, j] - f[n, j] * h[n, i] - f[n, n] * h[i, j]) * inverse


@inlined
def clear(f: Array) -> None:
    """f = 0."""
    for i in range(len(f)):
        for j in range(len(f)):
            f[i, j] = 0.0


@inlined
def composed(g: Array, value: float, slope: float, curvature: float, f: Array) -> None:
    """f = u(g), from the value and the first two derivatives of u at g."""
    n = len(f) - 1
    f[n, n] = value
    for i in range(n):
        f[n, i] = slope * g[n, i]
        for j in range(n):
            f[i, j] = slope * g[i, j] + curvature * g[n, i] * g[n, j]


@inlined
def add_monomial(factor: float, rho: Array, i: int, j: int, k: int, f: Array) -> float:
    """f += factor × ρ_i ρ_j ρ_k, or without ρ_k if k is negative. Returns the value that was added."""
    n = len(f) - 1
    rest = factor if k < 0 else factor * rho[k]
    f[n, i] += rest * rho[j]
    f[n, j] += rest * rho[i]
    f[i, j] += rest
    f[j, i] += rest
    if k >= 0:
        f[n, k] += factor * rho[i] * rho[j]
        f[i, k] += factor * rho[j]
        f[k, i] += factor * rho[j]
        f[j, k] += factor * rho[i]
        f[k, j] += factor * rho[i]
    value = rest * rho[i] * rho[j]
    f[n, n] += value
    return value
