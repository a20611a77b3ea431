"""Checks across the sections of a study: names that must exist, and keys that need or exclude each other."""
