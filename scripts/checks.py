from tieline.checks.henry import estimates
from tieline.checks.loading import load_system, thresholds_of
from tieline.checks.run import COLUMNS, check_system
from tieline.provenance.running import running
from tieline.tables.output import read_result, write_json, write_table

with running() as job:
    system = load_system(job.inputs, job.settings)
    write_table(job.output["checks"], check_system(system, thresholds_of(job.settings)), COLUMNS)
    predicted = [row for path in job.inputs["henry"][:1] for row in read_result(path)]
    write_json(job.output["henry"], estimates(system, predicted))
