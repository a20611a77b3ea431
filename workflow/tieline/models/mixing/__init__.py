"""Mixing rules for Peng-Robinson: one file each, named in `tieline.models.registry`."""
