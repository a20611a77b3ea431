from tieline.components.database import entries_for
from tieline.components.storage import component_row, read_components
from tieline.provenance.running import running
from tieline.tables.output import write_json, write_table

with running() as job:
    components = read_components(job.inputs["constants"])
    write_table(job.output["table"], map(component_row, components))
    write_json(job.output["database"], entries_for(components))
