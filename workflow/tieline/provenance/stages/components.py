"""The constants of each component."""

from collections.abc import Iterable

from tieline.provenance.jobs import Job, Rule, StudyJobs
from tieline.provenance.layout import DATA, STUDY

COMPONENT = Rule("component", "/{component}", {"constants": DATA + "/components/{component}.json"})
COMPONENTS = Rule("components", "", {"table": STUDY + "/components.csv", "database": DATA + "/database.json"})
RULES = (COMPONENT, COMPONENTS)


def with_constants(jobs: StudyJobs, job: Job, components: Iterable[str]) -> Job:
    return job.reads("constants", [maker for c in components for maker in jobs.find(COMPONENT, component=c)])


def add_jobs(jobs: StudyJobs) -> None:
    for name, entry in jobs.study.components.items():
        jobs.add(COMPONENT, {"name": name, "entry": entry.slice()}, component=name)
    with_constants(jobs, jobs.add(COMPONENTS, {}), jobs.study.components)
