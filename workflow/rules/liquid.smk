rule liquid_model:
    """Tabulate the significant-structure theory."""
    input:
        raw=theory_data,
        first_run=FIRST_RUN,
    output:
        constants="results/{substance}/{theory}/constants.csv",
        saturated="results/{substance}/{theory}/saturated.csv",
        surface_tension="results/{substance}/{theory}/surface_tension.csv",
        critical="results/{substance}/{theory}/critical.csv",
    log:
        multiext("logs/{substance}/{theory}/liquid_model", ".log", ".json"),
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        content=content_of(theory_data),
        code=fingerprint("liquid_model"),
    run:
        run_step("liquid_model", wildcards, input, output, params, log)


rule liquid_diff:
    """Set a paper on the liquid theory beside its two models."""
    input:
        recommended=gathered("substance_page", "recommended/model.json"),
        linked=[
            "results/{substance}/{paper}/published/constants.csv",
            "results/{substance}/{paper}/refit/constants.csv",
        ],
        raw=substance_data,
    output:
        page="results/{substance}/{paper}/diff.html",
        diff="results/{substance}/{paper}/diff.csv",
        summary="results/{substance}/{paper}/summary.json",
        figures="results/{substance}/{paper}/figures.png",
        comparison=report(
            "results/{substance}/{paper}/comparison.png",
            caption="../captions/liquid.rst",
            category="{substance}",
            subcategory="{paper}",
        ),
    log:
        multiext("logs/{substance}/{paper}/liquid_diff", ".log", ".json"),
    wildcard_constraints:
        paper=LIQUID_PAPERS,
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        content=content_of(substance_data),
        code=fingerprint("liquid_diff"),
    run:
        run_step("liquid_diff", wildcards, input, output, params, log)


rule liquid_page:
    """Show a substance's own liquid model against its other data."""
    input:
        recommended=gathered("substance_page", "recommended/model.json"),
        constants="results/{substance}/liquid_theory/constants.csv",
        saturated="results/{substance}/liquid_theory/saturated.csv",
        surface_tension="results/{substance}/liquid_theory/surface_tension.csv",
        critical="results/{substance}/liquid_theory/critical.csv",
        raw=fittable_data,
    output:
        page="results/{substance}/liquid_theory/index.html",
        comparison=report(
            "results/{substance}/liquid_theory/comparison.png",
            caption="../captions/liquid.rst",
            category="{substance}",
            subcategory="liquid theory",
        ),
    log:
        multiext("logs/{substance}/liquid_page", ".log", ".json"),
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        content=content_of(fittable_data),
        code=fingerprint("liquid_page"),
    run:
        run_step("liquid_page", wildcards, input, output, params, log)
