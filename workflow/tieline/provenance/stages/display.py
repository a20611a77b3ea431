"""Each system's tables and figures, and the study's table of azeotropes."""

from tieline.provenance.jobs import Rule, StudyJobs
from tieline.provenance.layout import STUDY, SYSTEM
from tieline.provenance.stages.checks import CHECKS
from tieline.provenance.stages.components import with_constants
from tieline.provenance.stages.models import CURVES, FIT
from tieline.provenance.stages.points import POINTS
from tieline.provenance.stages.surfaces import of_equations, with_surfaces
from tieline.study.schema import System

TABLES = Rule(
    "tables", "/{system}", {"tables": SYSTEM + "/tables/", "azeotropes": SYSTEM + "/azeotropes.csv"}
)
FIGURES = Rule("figures", "/{system}", {"figures": SYSTEM + "/figures/"})
AZEOTROPES = Rule(
    "azeotropes",
    "",
    {
        "table": STUDY + "/azeotropes.csv",
        "markdown": STUDY + "/azeotropes.md",
        "latex": STUDY + "/azeotropes.tex",
    },
)
RULES = (TABLES, FIGURES, AZEOTROPES)


def _display(jobs: StudyJobs, name: str, system: System) -> None:
    fits, points = of_equations(jobs, FIT, name), jobs.find(POINTS, system=name)
    curves = of_equations(jobs, CURVES, name)
    settings = {
        "name": name,
        "gas": jobs.study.gas_of(system),
        "note": jobs.study.note,
        "models": [
            {"name": model, "equation": entry.equation, "mixing": entry.mixing, "constants": entry.constants}
            for model, entry in system.models.items()
            if not entry.is_surface
        ],
        **system.slice("azeotropes"),
    }
    tables, figures = (jobs.add(rule, settings, system=name) for rule in (TABLES, FIGURES))
    for job in (tables, figures):
        with_constants(jobs, with_surfaces(jobs, job, name), system.components)
        job.reads("points", points).reads("about", points).reads("budget", points)
        job.reads("checks", jobs.find(CHECKS, system=name)).reads("summary", fits)
        job.reads("curves", curves)
    tables.reads("fit", fits).reads("azeotropes", curves)
    figures.reads("deviations", fits)
    figures.inputs["style"] = jobs.style


def _azeotropes(jobs: StudyJobs) -> None:
    tables = jobs.of_systems(TABLES)
    systems = {
        name: {"components": system.components, "origins": dict(sorted(job.origins.items()))}
        for (name, system), job in zip(jobs.study.systems.items(), tables, strict=True)
    }
    jobs.add(AZEOTROPES, {"systems": systems, "note": jobs.study.note}).reads("azeotropes", tables)


def add_jobs(jobs: StudyJobs) -> None:
    systems = jobs.study.systems
    for name, system in systems.items():
        _display(jobs, name, system)
    if any(s.azeotropes or any(model.is_surface for model in s.models.values()) for s in systems.values()):
        _azeotropes(jobs)
