rule substance_page:
    """Show a recommended model, and how far Martin-Hou and each paper lie from it."""
    input:
        model="results/{substance}/recommended/model.json",
        fits="results/{substance}/recommended/fits.json",
        constants="results/{substance}/recommended/constants.csv",
        consistency="results/{substance}/recommended/consistency.csv",
        tables=[
            "results/{substance}/recommended/saturated.csv",
            "results/{substance}/recommended/superheated.csv",
            "results/{substance}/recommended/liquid.csv",
        ],
        martin_hou_model="results/{substance}/martin_hou/model.json",
        martin_hou_constants="results/{substance}/martin_hou/constants.csv",
        martin_hou_tables=[
            "results/{substance}/martin_hou/saturated.csv",
            "results/{substance}/martin_hou/superheated.csv",
        ],
        published=gathered("diff", "published/model.json"),
        warnings="results/{substance}/warnings.txt",
        linked=[
            "results/{substance}/recommended/ts_diagram.png",
            "results/{substance}/martin_hou/ts_diagram.png",
            "results/{substance}/martin_hou/consistency.csv",
        ],
        raw=substance_data,
    output:
        page="results/{substance}/index.html",
        residuals="results/{substance}/recommended/residuals.png",
        versus=directory("results/{substance}/versus"),
    log:
        multiext("logs/{substance}/substance_page", ".log", ".json"),
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        content=content_of(substance_data),
        code=fingerprint("substance_page"),
    run:
        run_step("substance_page", wildcards, input, output, params, log)


rule report:
    """Join all findings, record the inputs and write the front page."""
    input:
        audits=gathered("audit", "audit.json"),
        summaries=gathered("diff", "summary.json"),
        liquid_summaries=gathered("liquid_diff", "summary.json"),
        warnings=gathered("validate", "warnings.txt"),
        models=gathered("substance_page", "recommended/model.json"),
        tables=gathered(
            "substance_page",
            "recommended/saturated.csv",
            "recommended/superheated.csv",
            "recommended/liquid.csv",
        ),
        substance_pages=gathered("substance_page", "index.html"),
        liquid_pages=gathered("liquid_page", "liquid_theory/index.html"),
        raw=project_data,
    output:
        page="results/index.html",
        findings="results/findings.csv",
        manifest="results/manifest.json",
    log:
        multiext("logs/report", ".log", ".json"),
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        unnameable=lambda wildcards: [path.as_posix() for path in UNNAMEABLE],
        content=content_of(project_data),
        code=fingerprint("report"),
    run:
        run_step("report", wildcards, input, output, params, log)
