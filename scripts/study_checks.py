from tieline.calibration.curve import Curve
from tieline.checks.loading import thresholds_of
from tieline.checks.run import COLUMNS, check_study, summary_lines
from tieline.checks.subjects import CheckedStudy
from tieline.components.storage import read_components
from tieline.provenance.running import running
from tieline.tables.output import read_json, read_result, write_table

with running() as job:
    henry = dict(zip(job.settings["systems"], map(read_json, job.inputs["henry"]), strict=True))
    study = CheckedStudy(read_components(job.inputs["constants"]), job.read("database"), henry)
    curves = [Curve(**read_json(path)) for path in job.inputs["curve"]]
    by_system = dict(zip(job.settings["systems"], map(read_result, job.inputs["checks"]), strict=True))
    findings = check_study(study, curves, by_system, thresholds_of(job.settings))
    write_table(job.output["checks"], findings, ("system", *COLUMNS))
    job.warn(summary_lines(findings))
