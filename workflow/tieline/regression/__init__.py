"""Fitting a model's pair parameters to points, and saying how well they are known."""
