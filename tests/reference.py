"""Peng-Robinson written straight from the textbook, in T, V and mole numbers. It shares no code with Tieline."""

import numpy as np
from scipy.optimize import fsolve

R = 83.1446261815324


class Reference:
    def __init__(self, components, mixing, k, eta=None, tau=None, alpha=0.3):
        self.components, self.mixing, self.k, self.eta, self.tau, self.alpha = (
            components,
            mixing,
            k,
            eta,
            tau,
            alpha,
        )

    def pure(self, T):
        rows = []
        for c in self.components:
            if c.polymer:
                rows.append((c.a_M * c.M, c.b_M * c.M))
            else:
                kappa = 0.37464 + 1.54226 * c.omega - 0.26992 * c.omega**2
                alpha = (1 + kappa * (1 - np.sqrt(T / c.Tc))) ** 2
                rows.append(
                    (0.45723552892138 * (R * c.Tc) ** 2 / c.Pc * alpha, 0.07779607390389 * R * c.Tc / c.Pc)
                )
        return np.array(rows).T

    def mix(self, T, x):
        a, b = self.pure(T)
        b_mean = np.add.outer(b, b) / 2
        if self.mixing.startswith("vdw"):
            a_ij = np.sqrt(np.outer(a, a)) * (1 - self.k)
            if self.mixing == "vdw1-berthelot":
                a_ij = a_ij * b_mean / np.sqrt(np.outer(b, b))
            return x @ a_ij @ x, x @ (b_mean * (1 - self.eta)) @ x if self.mixing == "vdw2" else x @ b
        e = b - a / (R * T)
        Q, D = x @ (np.add.outer(e, e) / 2 * (1 - self.k)) @ x, x @ (a / (b * R * T))
        if self.mixing == "wong-sandler":
            G = np.exp(-self.alpha * self.tau)
            D = D + x @ ((x @ (self.tau * G)) / (x @ G)) / (np.log(np.sqrt(2) - 1) / np.sqrt(2))
        return R * T * D * Q / (1 - D), Q / (1 - D)

    def helmholtz(self, T, V, n):
        """A_res/RT."""
        a, b = self.mix(T, n / n.sum())
        v, root = V / n.sum(), np.sqrt(2)
        attraction = a / (2 * root * b * R * T) * np.log((v + (1 + root) * b) / (v + (1 - root) * b))
        return n.sum() * (-np.log(1 - b / v) - attraction)

    def potentials(self, T, V, n):
        """∂(A_res/RT)/∂n_i, by a complex step."""
        return np.array([self.helmholtz(T, V, n + 1e-30j * unit).imag / 1e-30 for unit in np.eye(len(n))])

    def ln_phi(self, T, P, x, liquid):
        a, b = self.mix(T, x)
        A, B = a * P / (R * T) ** 2, b * P / (R * T)
        roots = np.roots([1, B - 1, A - 3 * B**2 - 2 * B, B**3 + B**2 - A * B])
        roots = roots.real[(roots.imag == 0) & (roots.real > B)]
        Z = roots.min() if liquid else roots.max()
        return self.potentials(T, Z * R * T / P, x) - np.log(Z)

    def bubble(self, T, x, P, y):
        """Polish a guess of P and y."""
        volatile = np.array([not c.polymer for c in self.components])

        def vapour(unknowns):
            y = np.zeros(len(x))
            y[volatile] = np.exp(unknowns[1:])
            return y

        def residuals(unknowns):
            P, y = np.exp(unknowns[0]), vapour(unknowns)
            ln_K = self.ln_phi(T, P, x, True) - self.ln_phi(T, P, y / y.sum(), False)
            return [*(np.log(x[volatile]) + ln_K[volatile] - unknowns[1:]), y.sum() - 1]

        unknowns = fsolve(residuals, np.log([P, *y[volatile]]), xtol=1e-13, full_output=True)[0]
        assert np.abs(residuals(unknowns)).max() < 1e-9
        return np.exp(unknowns[0]), vapour(unknowns)
