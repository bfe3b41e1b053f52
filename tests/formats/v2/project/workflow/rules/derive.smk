rule derive:
    """Put a model together, and list its constants."""
    input:
        fits,
    output:
        "results/{substance}/{model}/model.json",
        "results/{substance}/{model}/built_from.json",
        report(
            "results/{substance}/{model}/constants.csv",
            caption="../captions/constants.rst",
            category="{substance}",
            subcategory="{model}",
        ),
    log:
        "logs/{substance}/{model}/derive.log",
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        code=code.fingerprint("derive"),
        data=model_data,
    run:
        run_stage("derive", wildcards, log)
