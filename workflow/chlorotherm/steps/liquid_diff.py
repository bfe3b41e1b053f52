"""Set a paper on the significant-structure theory beside its two models."""

import numpy as np
import pandas as pd

from chlorotherm.compare.diff import by_table, cell_rows, compare, frame, write_diff
from chlorotherm.model.file import read_model
from chlorotherm.paper.paper import Paper
from chlorotherm.paper.provenance import Provenance
from chlorotherm.project.files import write_json
from chlorotherm.project.paths import PAPER_MODELS, RESULTS
from chlorotherm.report.pages import write_page
from chlorotherm.report.paper.liquid_plots import paper_figures, whole_range
from chlorotherm.report.style import save
from chlorotherm.steps.running.job import Job
from chlorotherm.tables.liquid_tables import (
    CAVEATS,
    in_printed_columns,
    liquid_model,
    liquid_tables,
    saturation,
)
from chlorotherm.thermo.liquid_theory import PARAMETERS, Liquid

_REPRODUCED = 1.0  # percent


def _melting_point(paper: Paper, liquids: dict[str, Liquid]) -> list[dict[str, str]]:
    cells = {
        column: paper.require(paper.constants, name)
        for column, name in (("V_l", "Vm"), ("P", "Pm"), ("dH_vap", "dH_vap_m"))
    }
    T = np.array([paper.require(paper.constants, "Tm").value])
    values = {"data": {column: np.array([cell.value]) for column, cell in cells.items()}}
    values |= {name: saturation(liquid, T) for name, liquid in liquids.items()}
    return [
        {"": name}
        | {
            f"{c} [{cell.unit.text}]": f"{cell.unit.from_si(row[c][0]):.4g}"
            for c, cell in cells.items()
        }
        for name, row in values.items()
    ]


def _headline(diff: pd.DataFrame) -> str:
    worst = diff["published_percent"].abs().groupby(diff["quantity"]).max()
    parameters = diff[diff["table"] == "constants"]
    missed = parameters[parameters["refit_percent"].abs() > _REPRODUCED]
    words = [
        f"{row.quantity} is not reproduced: {row.refit:.4g} against the printed {row.printed}"
        for row in missed.itertuples()
    ]
    return (
        f"The printed parameters give the volumes within {worst.get('V_calc', np.nan):.2f}% and "
        "the vapour pressures "
        f"within {worst.get('P_calc', np.nan):.1f}%. From the melting point, "
        + ("; ".join(words) or f"every parameter is reproduced within {_REPRODUCED:g}%")
        + "."
    )


def main(job: Job) -> None:
    substance = job.substance
    paper = substance.paper(job.task.paper)
    as_read = substance.paper(job.task.paper, corrected=False)
    liquids = {name: liquid_model(substance, paper, name) for name in PAPER_MODELS}
    computed = {
        name: {
            stem: columns
            for stem, columns in in_printed_columns(liquid_tables(liquid, substance, paper)).items()
            if paper.table(stem)
        }
        for name, liquid in liquids.items()
    }
    provenance = Provenance(paper)
    constants = [
        compare(
            "constants",
            read,
            mended,
            {name: getattr(liquid, mended.quantity) for name, liquid in liquids.items()},
            origin=provenance.of(mended).origin,
        )
        for read, mended in zip(as_read.constants.cells, paper.constants.cells, strict=True)
        if mended.quantity in PARAMETERS
    ]
    for row in constants:
        is_missed = abs(row["refit_percent"]) > _REPRODUCED
        row["cause"] = "the conjectured fourth condition" if is_missed else ""
    diff = frame(constants + cell_rows(as_read, paper, computed, lambda *_: {}))
    recommended = next(map(read_model, job.inputs("recommended")), None)
    melting_T = paper.require(paper.constants, "Tm").value

    write_diff([diff], job.output("diff"))
    write_json(job.output("summary"), {"headline": _headline(diff)})
    save(paper_figures(liquids, paper, paper.optional("Tc") or substance.Tc), job.output("figures"))
    save(whole_range(liquids, substance.points(), recommended, melting_T), job.output("comparison"))
    write_page(
        "liquid.html",
        job.output("page"),
        RESULTS,
        substance=substance,
        paper=paper,
        headline=_headline(diff),
        caveats=CAVEATS,
        melting=_melting_point(paper, liquids),
        folders={name: job.output("page").parent / name for name in PAPER_MODELS},
        tables=by_table(diff),
    )
