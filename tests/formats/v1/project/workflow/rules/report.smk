rule substance_page:
    """Show a recommended model, and how far each paper lies from it."""
    input:
        published_models,
        "results/{substance}/warnings.txt",
        "results/{substance}/recommended/model.json",
        "results/{substance}/recommended/constants.csv",
        "results/{substance}/recommended/consistency.csv",
        "results/{substance}/recommended/ts_diagram.png",
    output:
        "results/{substance}/index.html",
        "results/{substance}/recommended/residuals.png",
        directory("results/{substance}/versus"),
    log:
        "logs/{substance}/substance_page.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        folder=model_folder,
        papers=modelled_papers,
        code=layout.code_hash("substance_page"),
    shell:
        command("substance_page", "{params.folder:q}", "{params.papers:q}")


rule report:
    """Join all findings, record the inputs and write the front page."""
    input:
        data=[str(path) for name in SUBSTANCES for path in substance_files(name)],
        pages=PAGES,
    output:
        "results/index.html",
        "results/findings.csv",
        "results/manifest.json",
    log:
        "logs/report.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        code=layout.code_hash("report"),
    shell:
        command("report", "results", "{input.pages:q}")
