from tieline.components.roles import choose_gas
from tieline.components.storage import read_components
from tieline.provenance.running import running
from tieline.readers.intake import Intake
from tieline.readers.points import read_points
from tieline.reduction.literature import complete_points
from tieline.reduction.storage import write_points
from tieline.study.apparatus import Uncertainties

with running() as job:
    system, components = job.settings["system"], read_components(job.inputs["constants"])
    with Intake(system["columns"]) as intake:
        rows = read_points(job.inputs["tables"], system["components"], intake)
    uncertainties = Uncertainties.model_validate(job.settings["uncertainties"])
    points = complete_points(rows, components, choose_gas(job.settings["gas"], components), uncertainties)
    name, draws = job.settings["name"], job.settings["monte_carlo"]
    job.warn(
        intake.remarks
        + write_points(job.output, points, components, name, system["exclude"], intake.notes, draws)
    )
