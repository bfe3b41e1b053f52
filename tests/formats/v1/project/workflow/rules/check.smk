rule check:
    """Check the tables for consistency. A failed check is a result."""
    input:
        "results/{substance}/{model}/model.json",
        "results/{substance}/{model}/saturated.csv",
        "results/{substance}/{model}/superheated.csv",
        check_data,
    output:
        report(
            "results/{substance}/{model}/consistency.csv",
            caption="../captions/consistency.rst",
            category="{substance}",
            subcategory="{model}",
        ),
    log:
        "logs/{substance}/{model}/check.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        folder=model_folder,
        code=layout.code_hash("check"),
    shell:
        command("check", "{params.folder:q}")
