TABLE_FILES = expand(
    "results/{{substance}}/{{model}}/{name}",
    name=["saturated.csv", "superheated.csv", "about.csv", "tables.xlsx", "thermo.json"],
)


rule tabulate:
    """Tabulate saturated and superheated states, and export them."""
    input:
        "results/{substance}/{model}/model.json",
    output:
        TABLE_FILES,
    log:
        "logs/{substance}/{model}/tabulate.log",
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        units=config["units"],
        basis=config["basis"],
        code=code.fingerprint("tabulate"),
        data=grid_data,
    run:
        run_stage("tabulate", wildcards, log, params.units, params.basis)


use rule tabulate as tabulate_recommended with:
    output:
        TABLE_FILES,
        "results/{substance}/{model}/liquid.csv",
        "results/{substance}/{model}/coolprop.json",
    wildcard_constraints:
        model="recommended",


ruleorder: tabulate_recommended > tabulate
