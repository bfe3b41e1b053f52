rule substance_page:
    """Show a recommended model, and how far Martin-Hou and each paper lie from it."""
    input:
        published_models,
        "results/{substance}/warnings.txt",
        expand(
            "results/{{substance}}/{model}/{file}",
            model=layout.OWN_MODELS,
            file=["model.json", "constants.csv", "consistency.csv", "ts_diagram.png"],
        ),
    output:
        "results/{substance}/index.html",
        "results/{substance}/recommended/residuals.png",
        directory("results/{substance}/versus"),
    log:
        "logs/{substance}/substance_page.log",
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        papers=modelled_papers,
        code=code.fingerprint("substance_page"),
        data=all_data,
    run:
        run_stage("substance_page", wildcards, log, *params.papers)


rule report:
    """Join all findings, record the inputs and write the front page."""
    input:
        warnings=expand("results/{substance}/warnings.txt", substance=SUBSTANCES),
        pages=PAGES,
    output:
        "results/index.html",
        "results/findings.csv",
        "results/manifest.json",
    log:
        "logs/report.log",
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        code=code.fingerprint("report"),
        data=every_file(),
    run:
        run_stage("report", [], log, *input.pages)
