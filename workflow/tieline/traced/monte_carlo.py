"""A cross-check of the linear propagation (GUM Supplement 1): the same history, run on drawn errors."""

import zlib
from collections.abc import Sequence

import numpy as np

from tieline.arrays import Array
from tieline.traced.value import OPERATIONS, Error, Traced, history


def _draw(error: Error, draws: int) -> Array:
    # Seeded by the error's name, so that adding a point leaves the other points' draws as they were.
    return np.random.default_rng(zlib.crc32(" ".join(error).encode())).standard_normal(draws)


def simulate(results: Sequence[Traced], draws: int) -> list[Array]:
    """Each result's value in every draw. Errors are normal."""
    values: dict[Traced, Array] = {}
    with np.errstate(all="ignore"):
        for step in history(results):
            value = np.asarray(step.value)
            if step.operands:
                value = (step.function or OPERATIONS[step.operation])(
                    *(values[operand] for operand in step.operands)
                )
            values[step] = value + sum(u * _draw(error, draws) for error, u in step.errors.items())
    return [np.broadcast_to(values[result], draws) for result in results]
