rule check:
    """Check the tables for consistency. A failed check is a result."""
    input:
        "results/{substance}/{model}/model.json",
        "results/{substance}/{model}/saturated.csv",
        "results/{substance}/{model}/superheated.csv",
    output:
        report(
            "results/{substance}/{model}/consistency.csv",
            caption="../captions/consistency.rst",
            category="{substance}",
            subcategory="{model}",
        ),
    log:
        "logs/{substance}/{model}/check.log",
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        code=code.fingerprint("check"),
        data=check_data,
    run:
        run_stage("check", wildcards, log)
