"""Chores: packing a study, removing what has left it, and failing with its errors."""

from tieline.provenance.jobs import Rule, StudyJobs

CRATE = Rule("crate", "", {"crate": "crates/{study}.zip"}, chore=True)
RETIRE = Rule("retire", "", {}, chore=True)
BROKEN_STUDY = Rule("broken_study", "", {}, chore=True)
RULES = (CRATE, RETIRE, BROKEN_STUDY)


def add_jobs(jobs: StudyJobs) -> None:
    made = list(jobs.by_name.values())
    jobs.add(CRATE, jobs.study.slice("title", "note", "licence", "date")).reads("records", made, "record")
