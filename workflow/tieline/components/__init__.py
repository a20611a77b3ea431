"""The constants of pure components, and where each came from."""
