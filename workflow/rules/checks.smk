rule checks:
    """Look for slips in one system's readings and points."""
    input:
        unpack(tieline.inputs("checks")),
    output:
        **tieline.outputs("checks"),
    log:
        tieline.log("checks"),
    group:
        tieline.group
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        command=tieline.command("checks"),
    shell:
        "{params.command:q}"


rule study_checks:
    """Compare systems and constants, and gather every finding of a study."""
    input:
        unpack(tieline.inputs("study_checks")),
    output:
        **tieline.outputs("study_checks"),
    log:
        tieline.log("study_checks"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        command=tieline.command("study_checks"),
    shell:
        "{params.command:q}"


rule strict:
    """Stop the run if a study with `strict: true` has findings."""
    input:
        unpack(tieline.inputs("strict")),
    output:
        **tieline.outputs("strict"),
    log:
        tieline.log("strict"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        command=tieline.command("strict"),
    shell:
        "{params.command:q}"
