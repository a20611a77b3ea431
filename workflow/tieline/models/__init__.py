"""Equations of state. Each is one function: its residual Helmholtz energy."""
