# Tieline: from phase-equilibrium readings to a paper's tables and figures.
#
# Each rule runs one script of scripts/. What a job reads and writes is set in tieline.provenance.stages,
# where `tieline verify` can see it without Snakemake.

from pathlib import Path

from snakemake.utils import min_version

from tieline.cli.bridge import CONFIG, Bridge
from tieline.installation import BUNDLE

min_version("9.27")


if Path(CONFIG).is_file():

    configfile: CONFIG


tieline = Bridge(workflow, config)
ENVIRONMENT = str(BUNDLE / "envs" / "tieline.yaml")


wildcard_constraints:
    study="[^/]+",
    component="[^/]+",
    calibration="[^/]+",
    system="[^/]+",
    model="[^/]+",


include: "workflow/rules/components.smk"
include: "workflow/rules/chromatography.smk"
include: "workflow/rules/points.smk"
include: "workflow/rules/models.smk"
include: "workflow/rules/surfaces.smk"
include: "workflow/rules/checks.smk"
include: "workflow/rules/display.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/upkeep.smk"


rule all:
    default_target: True
    input:
        tieline.results,


rule crates:
    input:
        tieline.crates,


onstart:
    tieline.start()


onsuccess:
    tieline.succeed()


onerror:
    tieline.fail()
