"""The study file: its YAML, its schema, and the checks across its sections."""
