rule overview:
    """List what a study made, and what needs a look."""
    input:
        unpack(tieline.inputs("overview")),
    output:
        **tieline.outputs("overview"),
    log:
        tieline.log("overview"),
    conda:
        ENVIRONMENT
    params:
        command=tieline.command("overview"),
    shell:
        "{params.command:q}"
