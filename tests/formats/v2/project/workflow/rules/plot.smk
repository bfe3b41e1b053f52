rule plot:
    """Draw a model's diagrams."""
    input:
        "results/{substance}/{model}/model.json",
    output:
        report(
            "results/{substance}/{model}/ts_diagram.png",
            caption="../captions/ts_diagram.rst",
            category="{substance}",
            subcategory="{model}",
        ),
        "results/{substance}/{model}/ts_diagram.pdf",
        report(
            "results/{substance}/{model}/ph_diagram.png",
            caption="../captions/ph_diagram.rst",
            category="{substance}",
            subcategory="{model}",
        ),
    log:
        "logs/{substance}/{model}/plot.log",
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        code=code.fingerprint("plot"),
    run:
        run_stage("plot", wildcards, log)
