"""One module for each stage of the pipeline: its rules, and `add_jobs`, which wires them for a study."""
