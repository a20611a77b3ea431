"""The one interface through which algorithms see an equation of state.

A model is a compiled function `residual(T, n, rho, constants, psi)`. From T in K and the n molar densities
in mol/cm³, it fills the jet `psi` (see `jets`) with Ψ = A_res/(RTV) in mol/cm³. It returns the packing
fraction, which is proportional to density and is 1 where the pressure becomes infinite. It may be
negative, as in a Wong-Sandler vapour of a light gas and a solvent. NaN means that there is no such state.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tieline.arrays import Array, Mask


@dataclass(frozen=True)
class Model:
    """A mixture's equation of state, or a stack of them that differ in their pair parameters.

    Pair parameter q of components i and j is `pairs[..., 0, q, i, j] + pairs[..., 1, q, i, j] × T`.
    """

    residual: Any
    volatile: Mask
    pure: Array
    pairs: Array

    def with_pairs(self, pairs: Array) -> "Model":
        return replace(self, pairs=pairs)

    @property
    def constants(self) -> Array:
        """What `residual` reads, a row for each model of the stack: `pure`, then `pairs`, both flat."""
        pairs = self.pairs.reshape(-1, np.prod(self.pairs.shape[-4:]))
        constants = np.empty((len(pairs), self.pure.size + pairs.shape[1]))
        constants[:, : self.pure.size] = self.pure.ravel()
        constants[:, self.pure.size :] = pairs
        return constants
