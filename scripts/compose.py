from tieline.calibration.curve import Curve
from tieline.provenance.running import running
from tieline.readers.intake import Intake
from tieline.readers.peaks import read_peaks
from tieline.reduction.composition import mole_fractions
from tieline.tables.output import read_json, write_json, write_table

with running() as job:
    curves = [Curve(**read_json(path)) for path in job.inputs["curve"]]
    with Intake(job.settings["columns"]) as intake:
        peaks = read_peaks(job.inputs["peaks"], job.settings["components"], intake)
    compositions = mole_fractions(peaks, curves, job.settings["components"], job.settings["name"])
    write_table(job.output["injections"], compositions.injections)
    write_table(job.output["means"], compositions.means)
    write_json(job.output["compositions"], compositions.stored(), indent=None)
    job.warn(intake.remarks + compositions.warnings)
