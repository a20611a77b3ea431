"""Phase equilibrium for any model: saturation points, their stability, and whole curves."""
