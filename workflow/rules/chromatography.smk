rule calibrate:
    """Fit one calibration curve to its standards."""
    input:
        unpack(tieline.inputs("calibrate")),
    output:
        **tieline.outputs("calibrate"),
    log:
        tieline.log("calibrate"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        command=tieline.command("calibrate"),
    shell:
        "{params.command:q}"


rule calibration_figure:
    """Draw a curve and its residuals."""
    input:
        unpack(tieline.inputs("calibration_figure")),
    output:
        **tieline.outputs("calibration_figure"),
    log:
        tieline.log("calibration_figure"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        command=tieline.command("calibration_figure"),
    shell:
        "{params.command:q}"


rule compose:
    """Peak areas to mole fractions: by injection, then mean and spread."""
    input:
        unpack(tieline.inputs("compose")),
    output:
        **tieline.outputs("compose"),
    log:
        tieline.log("compose"),
    group:
        tieline.group
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        command=tieline.command("compose"),
    shell:
        "{params.command:q}"
