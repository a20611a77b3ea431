from tieline.components.listing import estimate_warnings
from tieline.components.resolve import resolve
from tieline.components.storage import write_component
from tieline.provenance.running import running
from tieline.study.component_entry import ComponentEntry

with running() as job:
    component = resolve(job.settings["name"], ComponentEntry.model_validate(job.settings["entry"]))
    write_component(job.output["constants"], component)
    job.warn(estimate_warnings(component))
