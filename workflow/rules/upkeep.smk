rule crate:
    """Pack a study as an RO-Crate."""
    input:
        unpack(tieline.inputs("crate")),
    output:
        **tieline.outputs("crate"),
    log:
        tieline.log("crate"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        command=tieline.command("crate"),
    shell:
        "{params.command:q}"


rule retire:
    """Remove the results of what has left a study."""
    input:
        unpack(tieline.inputs("retire")),
    output:
        **tieline.outputs("retire"),
    log:
        tieline.log("retire"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        command=tieline.command("retire"),
    shell:
        "{params.command:q}"


rule broken_study:
    """Fail with a study file's errors. As a job, it holds up no other study under --keep-going."""
    input:
        unpack(tieline.inputs("broken_study")),
    output:
        **tieline.outputs("broken_study"),
    log:
        tieline.log("broken_study"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        command=tieline.command("broken_study"),
    shell:
        "{params.command:q}"
