rule fit:
    """Fit one model. It waits for the models that its fixed_from names."""
    input:
        unpack(tieline.inputs("fit")),
    output:
        **tieline.outputs("fit"),
    log:
        tieline.log("fit"),
    group:
        tieline.group
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=30,
    params:
        command=tieline.command("fit"),
    shell:
        "{params.command:q}"


rule curves:
    """Trace a fitted model's isotherms and isobars."""
    input:
        unpack(tieline.inputs("curves")),
    output:
        **tieline.outputs("curves"),
    log:
        tieline.log("curves"),
    group:
        tieline.group
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        command=tieline.command("curves"),
    shell:
        "{params.command:q}"


rule printed:
    """The values that a study's source prints, beside those recomputed."""
    input:
        unpack(tieline.inputs("printed")),
    output:
        **tieline.outputs("printed"),
    log:
        tieline.log("printed"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        command=tieline.command("printed"),
    shell:
        "{params.command:q}"
