from tieline.checks.run import summary_lines
from tieline.errors import study_error
from tieline.provenance.running import running
from tieline.tables.output import read_result

with running() as job:
    (path,) = job.inputs["checks"]
    if lines := summary_lines(read_result(path)):
        remedy = f"{path} has the details. Mend or exclude the points, or change a threshold under checks."
        raise study_error(("strict",), "\n  ".join(["the checks have findings.", *lines]), remedy)
