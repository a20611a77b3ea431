from tieline.components.storage import component_row, read_components
from tieline.provenance.running import running
from tieline.tables.output import write_table

with running() as job:
    write_table(job.output["table"], map(component_row, read_components(job.inputs["constants"])))
