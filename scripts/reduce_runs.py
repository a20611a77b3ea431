from tieline.components.roles import choose_gas
from tieline.components.storage import read_components
from tieline.provenance.running import running
from tieline.readers.intake import Intake
from tieline.readers.ledger import read_ledger
from tieline.reduction.composition import Compositions
from tieline.reduction.runs import reduce_runs
from tieline.reduction.storage import write_points
from tieline.study.apparatus import Apparatus

with running() as job:
    system, components = job.settings["system"], read_components(job.inputs["constants"])
    gas, apparatus = (
        choose_gas(job.settings["gas"], components),
        Apparatus.model_validate(job.settings["apparatus"]),
    )
    with Intake(system["columns"]) as intake:
        runs = read_ledger(
            job.inputs["tables"], [name for name in system["components"] if name != gas], intake
        )
    sampled = Compositions.restored(job.read("compositions")) if job.inputs["compositions"] else None
    points = reduce_runs(runs, sampled, apparatus, components, gas, system["exclude"])
    name, draws = job.settings["name"], job.settings["monte_carlo"]
    job.warn(
        intake.remarks
        + write_points(job.output, points, components, name, system["exclude"], intake.notes, draws)
    )
