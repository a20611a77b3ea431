rule overview:
    """List what a study made, and what needs a look."""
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
