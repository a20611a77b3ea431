from tieline.components.pact_inputs import pact_inputs
from tieline.components.storage import read_components, write_component
from tieline.provenance.running import running
from tieline.regression.pact_constants import (
    SATURATION_COLUMNS,
    pact_row,
    pact_warnings,
    saturation_rows,
    with_pact_constants,
)
from tieline.study.component_entry import ComponentEntry
from tieline.tables.output import write_table

with running() as job:
    (component,) = read_components(job.inputs["constants"])
    component, references = pact_inputs(component, ComponentEntry.model_validate(job.settings["entry"]))
    component = with_pact_constants(component, references)
    saturation = saturation_rows(component, references)
    row = pact_row(component, saturation)
    write_component(job.output["constants"], component)
    write_table(job.output["table"], [row])
    write_table(job.output["saturation"], saturation, SATURATION_COLUMNS)
    job.warn(pact_warnings(row, saturation))
