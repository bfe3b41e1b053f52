"""Show a substance's recommended model. The options name the papers to set against it."""

from pathlib import Path
from typing import Any

from chlorotherm.compare.key_values import key_values
from chlorotherm.compare.next_measurement import advice
from chlorotherm.compare.versus import distances, printed_tables
from chlorotherm.fit.common.constant_list import INPUT_UNITS
from chlorotherm.fit.record import load_fits
from chlorotherm.model.file import load
from chlorotherm.model.model import Model
from chlorotherm.project.files import read_records
from chlorotherm.reading.citations import short_citation
from chlorotherm.report.pages import write_page
from chlorotherm.report.plots import Map, deviation_maps, residual_plot
from chlorotherm.report.style import save
from chlorotherm.steps.running.job import RESULTS, Job, run
from chlorotherm.tables.table_files import LIQUID, TABLE_NAMES, read_tables
from chlorotherm.thermo.constants import Z95
from chlorotherm.thermo.quantities import CRITICAL


def _critical_half_widths(folder: Path) -> dict[str, float]:
    errors = {row["name"]: row["stderr"] for row in read_records(folder / "constants.csv")}
    return {name: Z95 * float(errors[name] or 0) * INPUT_UNITS[name][1] for name in CRITICAL}


def _against_paper(job: Job, model: Model, name: str) -> dict[str, Any]:
    published = load(job.folder / name / "published")
    paper = job.substance.paper(name)
    rows = distances(model, printed_tables(paper, published))
    maps = [
        Map(f"paper − recommended: {d.quantity}, {d.unit}", d.T, d.P, d.gaps)
        for d in rows
        if d.table == "superheated"
    ]
    if maps:
        save(deviation_maps(maps), job.folder / "versus" / f"{name}.png")
    authors = short_citation(paper.spec.citation) or name
    return {"name": name, "authors": authors, "rows": rows, "drawn": bool(maps)}


def main(job: Job) -> None:
    own, other = job.folder / "recommended", job.folder / "martin_hou"
    model, fits = load(own), load_fits(own)
    # The rules of the first release make no martin_hou.
    models = {own: model} | ({other: load(other)} if (other / "superheated.csv").exists() else {})
    compared = other in models and model.has_liquid
    curves = [fit for fit in fits if any(r.quantity not in CRITICAL for r in fit.residuals)]
    save(residual_plot(curves), own / "residuals.png")
    (job.folder / "versus").mkdir(exist_ok=True)
    write_page(
        "substance.html",
        job.folder / "index.html",
        RESULTS,
        substance=job.substance,
        model=model,
        fits=fits,
        key_values={
            each.name: key_values(each, _critical_half_widths(folder))
            for folder, each in models.items()
        },
        advice=advice(model) if model.has_liquid else [],
        martin_hou=distances(model, read_tables(models[other], other)) if compared else [],
        papers=[_against_paper(job, model, name) for name in job.options],
        warnings=(job.folder / "warnings.txt").read_text(encoding="utf-8").splitlines(),
        constants=read_records(own / "constants.csv"),
        checks=read_records(own / "consistency.csv"),
        tables={name: read_records(own / f"{name}.csv") for name in (*TABLE_NAMES, LIQUID)},
    )


if __name__ == "__main__":
    run(main)
