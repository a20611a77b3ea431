"""Checks that catch slips. A finding never changes data."""
