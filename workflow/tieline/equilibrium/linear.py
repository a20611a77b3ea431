"""Linear algebra for a few unknowns, where a call to LAPACK would cost more than the work."""

from tieline.arrays import Array
from tieline.models.compiled import inlined


@inlined
def copy(source: Array, target: Array) -> None:
    for i in range(len(source)):
        target[i] = source[i]


@inlined
def _eliminate_below(A: Array, size: int, k: int) -> None:
    """Clear column k below the pivot, and leave the pivot's reciprocal in its place."""
    A[k, k] = 1.0 / A[k, k]
    for i in range(k + 1, size):
        factor = A[i, k] * A[k, k]
        for j in range(k + 1, size + 1):
            A[i, j] -= factor * A[k, j]


@inlined
def _substitute(A: Array, size: int) -> None:
    for i in range(size - 1, -1, -1):
        value = A[i, size]
        for j in range(i + 1, size):
            value -= A[i, j] * A[j, size]
        A[i, size] = value * A[i, i]


@inlined
def solve(A: Array, size: int) -> None:
    """Gaussian elimination with pivoting. Column `size` is the right-hand side, and becomes the solution."""
    for k in range(size):
        best = k
        for i in range(k + 1, size):
            if abs(A[i, k]) > abs(A[best, k]):
                best = i
        if best != k:
            for j in range(k, size + 1):
                A[k, j], A[best, j] = A[best, j], A[k, j]
        _eliminate_below(A, size, k)
    _substitute(A, size)


@inlined
def solve_definite(A: Array, size: int) -> bool:
    """As `solve`, for a matrix that is symmetric but for scaling. False if it is not positive definite."""
    for k in range(size):
        if not A[k, k] > 0.0:
            return False
        _eliminate_below(A, size, k)
    _substitute(A, size)
    return True
