from tieline.provenance.crate import pack
from tieline.provenance.record import Record
from tieline.provenance.running import running
from tieline.tables.output import read_json, write_bytes

with running() as job:
    records = {path: Record(**read_json(path)) for path in job.inputs["records"]}
    write_bytes(job.output["crate"], pack(records, job.settings))
