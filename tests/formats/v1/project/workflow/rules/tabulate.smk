rule tabulate:
    """Tabulate saturated and superheated states, and export them."""
    input:
        "results/{substance}/{model}/model.json",
        grid_data,
    output:
        "results/{substance}/{model}/saturated.csv",
        "results/{substance}/{model}/superheated.csv",
        "results/{substance}/{model}/about.csv",
        "results/{substance}/{model}/tables.xlsx",
        "results/{substance}/{model}/thermo.json",
    log:
        "logs/{substance}/{model}/tabulate.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=400,
        runtime=10,
    params:
        folder=model_folder,
        units=config["units"],
        basis=config["basis"],
        code=layout.code_hash("tabulate"),
    shell:
        command("tabulate", "{params.folder:q}", "{params.units} {params.basis}")
