rule tables:
    """A system's data and model tables, as Markdown and LaTeX."""
    input:
        unpack(tieline.inputs("tables")),
    output:
        **tieline.outputs("tables"),
    log:
        tieline.log("tables"),
    group:
        tieline.group
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=2,
    params:
        command=tieline.command("tables"),
    shell:
        "{params.command:q}"


rule figures:
    """All of a system's figures, in one job because matplotlib is slow to load."""
    input:
        unpack(tieline.inputs("figures")),
    output:
        **tieline.outputs("figures"),
    log:
        tieline.log("figures"),
    group:
        tieline.group
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        command=tieline.command("figures"),
    shell:
        "{params.command:q}"


rule azeotropes:
    """The azeotropes of all of a study's systems, in one table."""
    input:
        unpack(tieline.inputs("azeotropes")),
    output:
        **tieline.outputs("azeotropes"),
    log:
        tieline.log("azeotropes"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        command=tieline.command("azeotropes"),
    shell:
        "{params.command:q}"
