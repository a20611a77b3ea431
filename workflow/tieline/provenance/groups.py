"""Which jobs go to a cluster together. Most take seconds, so a queue entry for each would be mostly waiting."""

from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter

from tieline.provenance.jobs import Job


def entangled_studies(jobs: Iterable[Job]) -> set[str]:
    """Those whose systems cannot each be one group, since one group would wait for another that waits for it."""
    graphs: dict[str, dict[str, set[str]]] = {}

    def node(job: Job) -> str:
        return job.wildcards.get("system", job.name)

    for job in jobs:
        before = graphs.setdefault(job.wildcards["study"], {}).setdefault(node(job), set())
        before |= {node(maker) for maker in job.makers.values()} - {node(job)}
    entangled = set()
    for study, graph in graphs.items():
        try:
            TopologicalSorter(graph).prepare()
        except CycleError:
            entangled.add(study)
    return entangled
