"""Random mixtures, and teqp's verdict on what Tieline says about them."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
import teqp
from scipy.optimize import brentq

from tieline.api import Component, peng_robinson

R = 8.31446261815324


def _same_kappa(omega):
    """Above 0.491, teqp takes κ from the 1978 formula. This is the ω that gives the 1976 κ there."""
    kappa = 0.37464 + 1.54226 * omega - 0.26992 * omega**2
    if omega < 0.491:
        return omega
    return brentq(
        lambda w: 0.379642 + 1.48503 * w - 0.164423 * w**2 + 0.016666 * w**3 - kappa, 0, 2, xtol=1e-15
    )


@dataclass
class Case:
    components: list
    k: np.ndarray

    def __post_init__(self):
        c = self.components
        pairs = {(c[i].name, c[j].name): {"k": self.k[i, j]} for i, j in combinations(range(len(c)), 2)}
        self.model = peng_robinson(c, "vdw1", pairs)
        constants = {
            "Tcrit / K": [a.Tc for a in c],
            "pcrit / Pa": [a.Pc * 1e5 for a in c],
            "acentric": [_same_kappa(a.omega) for a in c],
        }
        self.teqp = teqp.make_model({"kind": "PR", "model": constants | {"kmat": self.k.tolist()}})

    def densities(self, T, P, z):
        """The smallest and largest root of teqp's equation, in mol/m³."""
        a, b, p = self.teqp.get_a(T, z), self.teqp.get_b(T, z), P * 1e5
        A, B = a * p / (R * T) ** 2, b * p / (R * T)
        # In the packing fraction, the roots keep their digits at any pressure.
        roots = np.roots([A / B - 1 - B, 2 + 3 * B - A / B, 1 - B, -B])
        roots = roots.real[(abs(roots.imag) < 1e-9) & (roots.real > 0) & (roots.real < 1)]
        return (roots.min() if B > 1e-8 or roots.min() > 1e-3 else B) / b, roots.max() / b

    def ln_fugacities(self, T, P, z):
        """Of the root with the lower Gibbs energy."""
        both = [
            self.teqp.build_Psir_gradient_autodiff(T, rho * z) / (R * T) + np.log(rho * z)
            for rho in self.densities(T, P, z)
        ]
        return min(both, key=lambda ln_f: z @ ln_f)

    def error(self, T, P, x, y):
        """The largest difference in ln f between the phases."""
        liquid, vapour = self.densities(T, P, x)[1] * x, self.densities(T, P, y)[0] * y
        mu = [
            self.teqp.build_Psir_gradient_autodiff(T, rho) / (R * T) + np.log(rho) for rho in (liquid, vapour)
        ]
        return abs(mu[0] - mu[1]).max()

    def lowest_distance(self, T, P, z, trials):
        """The tangent-plane distance of the phase z, over a grid of compositions."""
        plane = self.ln_fugacities(T, P, z)
        return min(w @ (self.ln_fugacities(T, P, w) - plane) for w in trials)


def random_case(random, n):
    """From hydrogen-like to eicosane-like: Tc from 30 to 770 K, and covolumes up to 30 times apart."""
    Tc = np.sort(np.exp(random.uniform(np.log(30 if random.random() < 0.2 else 150), np.log(770), n)))
    omega = np.clip(Tc / 1000 * random.uniform(0.1, 1.3, n) - 0.05, -0.2, 0.9)
    omega[(omega >= 0.491) & (omega < 0.5)] = 0.5  # teqp has no ω for these values of κ
    Pc = np.clip(75 * random.uniform(0.4, 1.3, n) * np.exp(-1.8 * omega) * np.minimum(1, Tc / 120), 10, 110)
    k = np.triu(random.uniform(-0.1, 0.2, (n, n)), 1)
    return Case([Component(f"c{i}", 50.0, Tc[i], Pc[i], omega[i]) for i in range(n)], k + k.T)


def composition_grid(n, points):
    """Dense towards the edges, where a second phase of an unlike mixture lies."""
    axis = np.sinh(np.linspace(-1, 1, points) * 2.8) * 1.6
    logits = np.stack(np.meshgrid(*[axis] * (n - 1), [0.0]), axis=-1).reshape(-1, n)
    return np.exp(logits) / np.exp(logits).sum(axis=1, keepdims=True)
