rule compose:
    """Peak areas to mole fractions: by injection, then mean and spread."""
    input:
        unpack(tieline.inputs("compose")),
    output:
        **tieline.outputs("compose"),
    log:
        tieline.log("compose"),
    conda:
        ENVIRONMENT
    params:
        command=tieline.command("compose"),
    shell:
        "{params.command:q}"


rule points:
    """A ledger and its mass balance, or a literature table, to points.csv."""
    input:
        unpack(tieline.inputs("points")),
    output:
        **tieline.outputs("points"),
    log:
        tieline.log("points"),
    conda:
        ENVIRONMENT
    params:
        command=tieline.command("points"),
    shell:
        "{params.command:q}"
