rule fit:
    """Fit the correlations to the data."""
    input:
        "results/{substance}/warnings.txt",
        fittable_data,
    output:
        "results/{substance}/{model}/fits.json",
        "results/{substance}/{model}/residuals.csv",
    log:
        "logs/{substance}/{model}/fit.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        folder=model_folder,
        code=layout.code_hash("fit"),
    shell:
        command("fit", "{params.folder:q}")
