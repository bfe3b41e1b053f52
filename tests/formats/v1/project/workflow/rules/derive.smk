rule derive:
    """Derive the equation of state and its integration constants."""
    input:
        derivation_data,
    output:
        "results/{substance}/{model}/model.json",
        report(
            "results/{substance}/{model}/constants.csv",
            caption="../captions/constants.rst",
            category="{substance}",
            subcategory="{model}",
        ),
    log:
        "logs/{substance}/{model}/derive.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        folder=model_folder,
        code=layout.code_hash("derive"),
    shell:
        command("derive", "{params.folder:q}")
