rule overview:
    """Write the report, the workbook and the methods paragraph of a study."""
    input:
        unpack(tieline.inputs("overview")),
    output:
        **tieline.outputs("overview"),
    log:
        tieline.log("overview"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        command=tieline.command("overview"),
    shell:
        "{params.command:q}"
