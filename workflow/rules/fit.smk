rule fit:
    """Fit a model to its data."""
    input:
        admitted="results/{substance}/admitted.txt",
        raw=model_data,
    output:
        fits="results/{substance}/{model}/fits.json",
        residuals="results/{substance}/{model}/residuals.csv",
        warnings="results/{substance}/{model}/fit_warnings.txt",
    log:
        multiext("logs/{substance}/{model}/fit", ".log", ".json"),
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        content=content_of(model_data),
        code=fingerprint("fit"),
    run:
        run_step("fit", wildcards, input, output, params, log)
