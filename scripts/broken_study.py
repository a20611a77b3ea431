from tieline.errors import InputError, Problem
from tieline.provenance.running import running

with running() as job:
    raise InputError(Problem(job.settings["message"], ""))
