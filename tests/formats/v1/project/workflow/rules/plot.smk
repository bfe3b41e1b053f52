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
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        folder=model_folder,
        code=layout.code_hash("plot"),
    shell:
        command("plot", "{params.folder:q}")
