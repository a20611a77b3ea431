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
