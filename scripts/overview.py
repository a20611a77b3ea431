from tieline.provenance.record import Record
from tieline.provenance.running import running
from tieline.report.overview import overview_page
from tieline.tables.output import read_json, write_text

with running() as job:
    records = [Record(**read_json(path)) for path in job.inputs["records"]]
    write_text(job.output["page"], overview_page(records, job.settings["title"], job.settings["note"]))
