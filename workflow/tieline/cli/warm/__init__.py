"""Starting jobs from a process that has their libraries loaded.

Loading numba, matplotlib and pydantic takes longer than most jobs do. So one server loads them, once in a run,
and forks for each job. A job still has a process of its own, and gives the same bytes as when it starts cold.
"""
