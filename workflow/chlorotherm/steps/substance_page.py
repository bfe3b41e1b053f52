"""Show a substance's recommended model."""

from pathlib import Path
from typing import Any

from chlorotherm.compare.key_values import key_values
from chlorotherm.compare.next_measurement import advice
from chlorotherm.compare.versus import distances, printed_tables
from chlorotherm.fit.common.constant_list import INPUT_UNITS
from chlorotherm.fit.record import load_fits
from chlorotherm.model.file import read_model
from chlorotherm.model.model import Model
from chlorotherm.project.files import read_records
from chlorotherm.project.paths import RESULTS
from chlorotherm.reading.citations import short_citation
from chlorotherm.report.pages import write_page
from chlorotherm.report.plots import Map, deviation_maps, residual_plot
from chlorotherm.report.style import save
from chlorotherm.steps.running.job import Job
from chlorotherm.tables.table_files import read_tables
from chlorotherm.thermo.constants import Z95
from chlorotherm.thermo.quantities import CRITICAL


def _critical_half_widths(constants: Path) -> dict[str, float]:
    errors = {row["name"]: row["stderr"] for row in read_records(constants)}
    return {name: Z95 * float(errors[name] or 0) * INPUT_UNITS[name][1] for name in CRITICAL}


def _against_paper(job: Job, model: Model, published_file: Path) -> dict[str, Any]:
    published = read_model(published_file)
    name = published_file.parents[1].name
    paper = job.substance.paper(name)
    rows = distances(model, printed_tables(paper, published))
    maps = [
        Map(f"paper − recommended: {d.quantity}, {d.unit}", d.T, d.P, d.gaps)
        for d in rows
        if d.table == "superheated"
    ]
    if maps:
        save(deviation_maps(maps), job.output("versus") / f"{name}.png")
    authors = short_citation(paper.spec.citation) or name
    return {"name": name, "authors": authors, "rows": rows, "drawn": bool(maps)}


def main(job: Job) -> None:
    model = read_model(job.input("model"))
    fits = load_fits(job.input("fits"))
    figures = {model.name: key_values(model, _critical_half_widths(job.input("constants")))}
    martin_hou_distances = []
    if job.inputs("martin_hou_tables"):  # the rules of the first release make none
        other = read_model(job.input("martin_hou_model"))
        half_widths = _critical_half_widths(job.input("martin_hou_constants"))
        figures[other.name] = key_values(other, half_widths)
        if model.has_liquid:
            tables = read_tables(other, job.inputs("martin_hou_tables"))
            martin_hou_distances = distances(model, tables)

    curves = [fit for fit in fits if any(r.quantity not in CRITICAL for r in fit.residuals)]
    save(residual_plot(curves), job.output("residuals"))
    job.output("versus").mkdir(exist_ok=True)
    write_page(
        "substance.html",
        job.output("page"),
        RESULTS,
        substance=job.substance,
        model=model,
        fits=fits,
        key_values=figures,
        advice=advice(model) if model.has_liquid else [],
        martin_hou=martin_hou_distances,
        papers=[_against_paper(job, model, file) for file in job.inputs("published")],
        warnings=job.input("warnings").read_text(encoding="utf-8").splitlines(),
        constants=read_records(job.input("constants")),
        checks=read_records(job.input("consistency")),
        tables={path.stem: read_records(path) for path in job.inputs("tables")},
    )
