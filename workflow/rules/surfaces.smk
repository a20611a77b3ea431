# A boiling surface is fitted and drawn by the rules of models.smk, with scripts of its own.


rule group_polynomials:
    """Regress group polynomials from a study's own binaries."""
    input:
        unpack(tieline.inputs("group_polynomials")),
    output:
        **tieline.outputs("group_polynomials"),
    log:
        tieline.log("group_polynomials"),
    conda:
        ENVIRONMENT
    params:
        command=tieline.command("group_polynomials"),
    shell:
        "{params.command:q}"
