"""What sums up a study."""

from tieline.provenance.jobs import Rule, StudyJobs
from tieline.provenance.layout import STUDY

OVERVIEW = Rule("overview", "", {"page": STUDY + "/README.md"})
RULES = (OVERVIEW,)


def add_jobs(jobs: StudyJobs) -> None:
    made = list(jobs.by_name.values())
    jobs.add(OVERVIEW, jobs.study.slice("title", "note")).reads("records", made, "record")
