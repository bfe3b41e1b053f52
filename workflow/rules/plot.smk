rule plot:
    """Draw a model's diagrams."""
    input:
        model="results/{substance}/{model}/model.json",
    output:
        ts=report(
            "results/{substance}/{model}/ts_diagram.png",
            caption="../captions/ts_diagram.rst",
            category="{substance}",
            subcategory="{model}",
        ),
        ts_pdf="results/{substance}/{model}/ts_diagram.pdf",
        ph=report(
            "results/{substance}/{model}/ph_diagram.png",
            caption="../captions/ph_diagram.rst",
            category="{substance}",
            subcategory="{model}",
        ),
    log:
        multiext("logs/{substance}/{model}/plot", ".log", ".json"),
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        code=fingerprint("plot"),
    run:
        run_step("plot", wildcards, input, output, params, log)
