# A boiling surface is fitted and drawn by the rules of models.smk, with scripts of its own.


rule group_polynomials:
    """Regress group polynomials from a study's own binaries."""
    input:
        unpack(tieline.inputs("group_polynomials")),
    output:
        **tieline.outputs("group_polynomials"),
    log:
        tieline.log("group_polynomials"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        command=tieline.command("group_polynomials"),
    shell:
        "{params.command:q}"
