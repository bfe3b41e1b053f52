rule liquid_model:
    """Tabulate the significant-structure theory."""
    input:
        theory_data,
    output:
        "results/{substance}/{theory}/constants.csv",
        "results/{substance}/{theory}/saturated.csv",
        "results/{substance}/{theory}/surface_tension.csv",
        "results/{substance}/{theory}/critical.csv",
    log:
        "logs/{substance}/{theory}/liquid_model.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        folder=model_folder,
        code=layout.code_hash("liquid_model"),
    shell:
        command("liquid_model", "{params.folder:q}")


rule liquid_diff:
    """Set a paper on the liquid theory beside its two models."""
    input:
        audit_data,
        recommended_model,
        "results/{substance}/{paper}/published/constants.csv",
        "results/{substance}/{paper}/refit/constants.csv",
    output:
        "results/{substance}/{paper}/diff.html",
        "results/{substance}/{paper}/diff.csv",
        "results/{substance}/{paper}/summary.json",
        "results/{substance}/{paper}/figures.png",
        report(
            "results/{substance}/{paper}/comparison.png",
            caption="../captions/liquid.rst",
            category="{substance}",
            subcategory="{paper}",
        ),
    log:
        "logs/{substance}/{paper}/liquid_diff.log",
    wildcard_constraints:
        paper=LIQUID_NAMES,
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        folder=model_folder,
        code=layout.code_hash("liquid_diff"),
    shell:
        command("liquid_diff", "{params.folder:q}")


rule liquid_page:
    """Show a substance's own liquid model against its other data."""
    input:
        recommended_model,
        "results/{substance}/liquid_theory/constants.csv",
        "results/{substance}/liquid_theory/saturated.csv",
        "results/{substance}/liquid_theory/surface_tension.csv",
        "results/{substance}/liquid_theory/critical.csv",
    output:
        "results/{substance}/liquid_theory/index.html",
        report(
            "results/{substance}/liquid_theory/comparison.png",
            caption="../captions/liquid.rst",
            category="{substance}",
            subcategory="liquid theory",
        ),
    log:
        "logs/{substance}/liquid_page.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        folder=liquid_folder,
        code=layout.code_hash("liquid_page"),
    shell:
        command("liquid_page", "{params.folder:q}")
