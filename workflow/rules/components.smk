rule component:
    """Look up or work out one component's constants."""
    input:
        unpack(tieline.inputs("component")),
    output:
        **tieline.outputs("component"),
    log:
        tieline.log("component"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        command=tieline.command("component"),
    shell:
        "{params.command:q}"


rule pact:
    """Fit one component's PACT-type constants, or test those that are given."""
    input:
        unpack(tieline.inputs("pact")),
    output:
        **tieline.outputs("pact"),
    log:
        tieline.log("pact"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        command=tieline.command("pact"),
    shell:
        "{params.command:q}"


rule components:
    """List every constant with its source."""
    input:
        unpack(tieline.inputs("components")),
    output:
        **tieline.outputs("components"),
    log:
        tieline.log("components"),
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        command=tieline.command("components"),
    shell:
        "{params.command:q}"
