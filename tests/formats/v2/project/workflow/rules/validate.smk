rule admit:
    """Read what the fits will read, and stop the substance at any problem there."""
    input:
        FIRST_RUN,
    output:
        "results/{substance}/admitted.txt",
    log:
        "logs/{substance}/admit.log",
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        code=code.fingerprint("admit"),
        data=fittable_data,
    run:
        run_stage("admit", wildcards, log)


rule validate:
    """Read every file of a substance, and gather the warnings of its data, fits and checks."""
    input:
        "results/{substance}/admitted.txt",
        checked_models,
    output:
        "results/{substance}/warnings.txt",
    log:
        "logs/{substance}/validate.log",
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        code=code.fingerprint("validate"),
        data=all_data,
        twins=lambda wildcards: TWINS[RAW_DATA / wildcards.substance],
    run:
        run_stage("validate", wildcards, log, *params.twins)
