from tieline.components.storage import read_components
from tieline.provenance.running import running
from tieline.regression.boiling.model import restore_model
from tieline.regression.boiling.own_groups import COEFFICIENT_COLUMNS, RESIDUAL_COLUMNS, regress_groups
from tieline.tables.output import read_json, write_json, write_table

with running() as job:
    models = (restore_model(read_json(path)) for path in job.inputs["sources"])
    regression = regress_groups(
        dict(zip(job.settings["binaries"], models, strict=True)),
        read_components(job.inputs["constants"]),
        job.settings.get("degree"),
        ("group_polynomials", job.settings["name"]),
    )
    write_table(job.output["coefficients"], regression.coefficients, COEFFICIENT_COLUMNS)
    write_table(job.output["residuals"], regression.residuals, RESIDUAL_COLUMNS)
    write_json(job.output["polynomials"], regression.stored())
    job.warn(regression.warnings)
