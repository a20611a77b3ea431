rule points:
    """A ledger and its mass balance, or a literature table, to points.csv."""
    input:
        unpack(tieline.inputs("points")),
    output:
        **tieline.outputs("points"),
    log:
        tieline.log("points"),
    group:
        tieline.group
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=10,
    params:
        command=tieline.command("points"),
    shell:
        "{params.command:q}"
