rule audit:
    """Audit a paper as it was read. It needs no model, so it runs whatever else fails."""
    input:
        raw=paper_data,
        first_run=FIRST_RUN,
    output:
        page="results/{substance}/{paper}/audit.html",
        audit="results/{substance}/{paper}/audit.json",
        findings=report(
            "results/{substance}/{paper}/findings.csv",
            caption="../captions/findings.rst",
            category="{substance}",
            subcategory="{paper}",
        ),
        corrected=directory("results/{substance}/{paper}/corrected"),
    log:
        multiext("logs/{substance}/{paper}/audit", ".log", ".json"),
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        content=content_of(paper_data),
        code=fingerprint("audit"),
    run:
        run_step("audit", wildcards, input, output, params, log)
