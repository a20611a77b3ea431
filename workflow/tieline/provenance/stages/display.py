"""Each system's tables and figures."""

from tieline.provenance.jobs import Rule, StudyJobs
from tieline.provenance.layout import SYSTEM
from tieline.provenance.stages.checks import CHECKS
from tieline.provenance.stages.components import with_constants
from tieline.provenance.stages.models import CURVES, FIT
from tieline.provenance.stages.points import POINTS
from tieline.study.schema import System

TABLES = Rule("tables", "/{system}", {"tables": SYSTEM + "/tables/"})
FIGURES = Rule("figures", "/{system}", {"figures": SYSTEM + "/figures/"})
RULES = (TABLES, FIGURES)


def _display(jobs: StudyJobs, name: str, system: System) -> None:
    fits, points = jobs.of_models(FIT, name), jobs.find(POINTS, system=name)
    settings = {
        "name": name,
        "gas": jobs.study.gas_of(system),
        "note": jobs.study.note,
        "models": [{"name": model, "mixing": entry.mixing} for model, entry in system.models.items()],
    }
    tables, figures = (jobs.add(rule, settings, system=name) for rule in RULES)
    for job in (tables, figures):
        with_constants(jobs, job, system.components)
        job.reads("points", points).reads("about", points).reads("budget", points)
        job.reads("checks", jobs.find(CHECKS, system=name)).reads("summary", fits)
    tables.reads("fit", fits)
    figures.reads("deviations", fits).reads("curves", jobs.of_models(CURVES, name))
    figures.inputs["style"] = jobs.style


def add_jobs(jobs: StudyJobs) -> None:
    for name, system in jobs.study.systems.items():
        _display(jobs, name, system)
