rule diff:
    """Set printed, published and refit side by side."""
    input:
        audit_data,
        "results/{substance}/{paper}/audit.json",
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
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        folder=model_folder,
        code=layout.code_hash("diff"),
    shell:
        command("diff", "{params.folder:q}")
