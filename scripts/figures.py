from tieline.provenance.running import running
from tieline.report.budget import main_budget
from tieline.report.budget_figure import budget_figure
from tieline.report.canvas import save, use_style
from tieline.report.deviation_figure import deviation_figure
from tieline.report.origin import ORIGINS
from tieline.report.phase_diagrams import phase_diagrams
from tieline.report.system import read_system

with running() as job:
    use_style(job.inputs["style"])
    system = read_system(job)
    figures = list(phase_diagrams(system))
    if system.models and system.points:
        figures.append(deviation_figure(system))
    if budget := main_budget(system):
        figures.append(budget_figure(system, budget))
    job.warn(
        save(
            job.output["figures"],
            figures,
            f"{ORIGINS[system.origin]}. {system.note}",
            f"{system.source} {system.note}",
        )
    )
