"""Calibration curves: from a peak area to an amount."""
