from tieline.provenance.running import running
from tieline.report.canvas import save, use_style
from tieline.report.deviation_figure import deviation_figure
from tieline.report.origin import ORIGINS
from tieline.report.phase_diagrams import phase_diagrams
from tieline.report.system import read_system

with running() as job:
    use_style(job.inputs["style"])
    system = read_system(job)
    figures = [
        *phase_diagrams(system),
        *([deviation_figure(system)] if system.models and system.points else []),
    ]
    job.warn(
        save(
            job.output["figures"],
            figures,
            f"{ORIGINS[system.origin]}. {system.note}",
            f"{system.source} {system.note}",
        )
    )
