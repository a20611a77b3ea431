"""From readings to equilibrium points. Every number here is traced."""
