from tieline.components.database import entries_for
from tieline.components.listing import component_rows
from tieline.components.storage import read_components
from tieline.provenance.running import running
from tieline.tables.output import write_json, write_table

with running() as job:
    components = read_components(job.inputs["constants"])
    database = entries_for(components)
    write_table(job.output["table"], [row for one in components for row in component_rows(one, database)])
    write_json(job.output["database"], database)
