"""Boiling surfaces as models of a study: their parameters, fits, deviations and curves."""
