rule diff:
    """Set printed, published and refit side by side."""
    input:
        published="results/{substance}/{paper}/published/model.json",
        refit="results/{substance}/{paper}/refit/model.json",
        constants="results/{substance}/{paper}/refit/constants.csv",
        fits="results/{substance}/{paper}/refit/fits.json",
        linked=expand(
            "results/{{substance}}/{{paper}}/{model}/{file}",
            model=["published", "refit"],
            file=["ts_diagram.png", "consistency.csv"],
        ),
        raw=paper_data,
    output:
        page="results/{substance}/{paper}/diff.html",
        diff="results/{substance}/{paper}/diff.csv",
        summary="results/{substance}/{paper}/summary.json",
        data="results/{substance}/{paper}/data.png",
        residuals="results/{substance}/{paper}/refit/residuals.png",
        map=report(
            "results/{substance}/{paper}/deviation_map.png",
            caption="../captions/deviation_map.rst",
            category="{substance}",
            subcategory="{paper}",
        ),
    log:
        multiext("logs/{substance}/{paper}/diff", ".log", ".json"),
    wildcard_constraints:
        paper=f"(?!(?:{LIQUID_PAPERS})/)[^/]+",
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        content=content_of(paper_data),
        code=fingerprint("diff"),
    run:
        run_step("diff", wildcards, input, output, params, log)
