rule diff:
    """Set printed, published and refit side by side."""
    input:
        "results/{substance}/{paper}/published/model.json",
        "results/{substance}/{paper}/refit/model.json",
        "results/{substance}/{paper}/refit/constants.csv",
        "results/{substance}/{paper}/refit/fits.json",
        # What the page shows or links to.
        expand(
            "results/{{substance}}/{{paper}}/{model}/{file}",
            model=["published", "refit"],
            file=["ts_diagram.png", "consistency.csv"],
        ),
    output:
        "results/{substance}/{paper}/diff.html",
        "results/{substance}/{paper}/diff.csv",
        "results/{substance}/{paper}/summary.json",
        "results/{substance}/{paper}/data.png",
        "results/{substance}/{paper}/refit/residuals.png",
        report(
            "results/{substance}/{paper}/deviation_map.png",
            caption="../captions/deviation_map.rst",
            category="{substance}",
            subcategory="{paper}",
        ),
    log:
        "logs/{substance}/{paper}/diff.log",
    wildcard_constraints:
        paper=f"(?!(?:{LIQUID_NAMES})/)[^/]+",
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        code=code.fingerprint("diff"),
        data=paper_data,
    run:
        run_stage("diff", wildcards, log)
