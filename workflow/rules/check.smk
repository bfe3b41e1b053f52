rule check:
    """Check the tables for consistency. A failed check is a result."""
    input:
        model="results/{substance}/{model}/model.json",
        tables=model_tables,
        raw=check_data,
    output:
        consistency=report(
            "results/{substance}/{model}/consistency.csv",
            caption="../captions/consistency.rst",
            category="{substance}",
            subcategory="{model}",
        ),
    log:
        multiext("logs/{substance}/{model}/check", ".log", ".json"),
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        content=content_of(check_data),
        code=fingerprint("check"),
    run:
        run_step("check", wildcards, input, output, params, log)
