rule admit:
    """Validate what the fits will read, and stop the substance at any problem there."""
    input:
        raw=fittable_data,
        first_run=FIRST_RUN,
    output:
        admitted="results/{substance}/admitted.txt",
    log:
        multiext("logs/{substance}/admit", ".log", ".json"),
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        content=content_of(fittable_data),
        code=fingerprint("admit"),
    run:
        run_step("admit", wildcards, input, output, params, log)


rule validate:
    """Validate every file of a substance, and gather the warnings of its data, fits and checks."""
    input:
        admitted="results/{substance}/admitted.txt",
        residuals=gathered("fit", "residuals.csv"),
        fit_warnings=gathered("fit", "fit_warnings.txt"),
        consistency=gathered("check", "consistency.csv"),
        raw=substance_data,
    output:
        warnings="results/{substance}/warnings.txt",
    log:
        multiext("logs/{substance}/validate", ".log", ".json"),
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        twins=twins,
        content=content_of(substance_data),
        code=fingerprint("validate"),
    run:
        run_step("validate", wildcards, input, output, params, log)
