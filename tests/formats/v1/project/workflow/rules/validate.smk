rule validate:
    """Read every file of a substance, and stop it at any problem."""
    input:
        # Only what the fits read, so that an edit elsewhere does not rerun them. Other files are
        # checked here when the rule runs, and always by the jobs that read them.
        fittable_data,
    output:
        "results/{substance}/warnings.txt",
    log:
        "logs/{substance}/validate.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        folder=model_folder,
        code=layout.code_hash("validate"),
    shell:
        command("validate", "{params.folder:q}")
