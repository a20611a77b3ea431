"""A PACT-type equation: hard chains with Lennard-Jones, dipole and quadrupole attraction. See docs/pact.md."""
