rule derive:
    """Put a model together, and list its constants."""
    input:
        fits=fits,
        raw=model_data,
        first_run=FIRST_RUN,
    output:
        model="results/{substance}/{model}/model.json",
        basis="results/{substance}/{model}/built_from.json",
        constants=report(
            "results/{substance}/{model}/constants.csv",
            caption="../captions/constants.rst",
            category="{substance}",
            subcategory="{model}",
        ),
    log:
        multiext("logs/{substance}/{model}/derive", ".log", ".json"),
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        content=content_of(model_data),
        code=fingerprint("derive"),
    run:
        run_step("derive", wildcards, input, output, params, log)
