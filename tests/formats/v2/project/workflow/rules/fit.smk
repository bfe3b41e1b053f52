rule fit:
    """Fit a model to its data."""
    input:
        "results/{substance}/admitted.txt",
    output:
        "results/{substance}/{model}/fits.json",
        "results/{substance}/{model}/residuals.csv",
        "results/{substance}/{model}/fit_warnings.txt",
    log:
        "logs/{substance}/{model}/fit.log",
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        code=code.fingerprint("fit"),
        data=model_data,
    run:
        run_stage("fit", wildcards, log)
