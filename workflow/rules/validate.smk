rule validate:
    """Read every file of a substance, and stop it at any problem."""
    input:
        all_data,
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
