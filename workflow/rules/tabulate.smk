TABLE_FILES = {
    "saturated": "results/{substance}/{model}/saturated.csv",
    "superheated": "results/{substance}/{model}/superheated.csv",
    "about": "results/{substance}/{model}/about.csv",
    "workbook": "results/{substance}/{model}/tables.xlsx",
    "thermo": "results/{substance}/{model}/thermo.json",
    "basis": "results/{substance}/{model}/tabulated_from.txt",
}


rule tabulate:
    """Tabulate saturated and superheated states, and export them."""
    input:
        model="results/{substance}/{model}/model.json",
        raw=grid_data,
    output:
        **TABLE_FILES,
    log:
        multiext("logs/{substance}/{model}/tabulate", ".log", ".json"),
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        units=config["units"],
        basis=config["basis"],
        content=content_of(grid_data),
        code=fingerprint("tabulate"),
    run:
        run_step("tabulate", wildcards, input, output, params, log)


use rule tabulate as tabulate_recommended with:
    output:
        **TABLE_FILES,
        liquid="results/{substance}/{model}/liquid.csv",
        coolprop="results/{substance}/{model}/coolprop.json",
    wildcard_constraints:
        model="recommended",


ruleorder: tabulate_recommended > tabulate
