"""Boiling surfaces: T as a polynomial in the mole fractions of one phase, at one pressure. And azeotropes."""
