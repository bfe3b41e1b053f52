rule audit:
    """Audit a paper as it was read. It needs no model, so it runs whatever else fails."""
    input:
        FIRST_RUN,
    output:
        "results/{substance}/{paper}/audit.html",
        "results/{substance}/{paper}/audit.json",
        report(
            "results/{substance}/{paper}/findings.csv",
            caption="../captions/findings.rst",
            category="{substance}",
            subcategory="{paper}",
        ),
        directory("results/{substance}/{paper}/corrected"),
    log:
        "logs/{substance}/{paper}/audit.log",
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        code=code.fingerprint("audit"),
        data=paper_data,
    run:
        run_stage("audit", wildcards, log)
