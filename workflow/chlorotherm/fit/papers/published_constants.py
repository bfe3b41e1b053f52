"""The rows of a `published` model's constants.csv. None is called printed unless it was."""

from dataclasses import replace

import numpy as np

from chlorotherm.fit.common.constant_list import (
    INPUT_UNITS,
    authors_inputs,
    eos_rows,
    input_rows,
    integration_row,
    qualified,
)
from chlorotherm.fit.record import Constant
from chlorotherm.model.model import Model
from chlorotherm.paper.origins import Origin
from chlorotherm.paper.paper import Paper
from chlorotherm.paper.provenance import Provenance
from chlorotherm.reading.printed import Constants


def traced(row: Constant, provenance: Provenance, group: Constants, name: str) -> Constant:
    """The row with its origin and printed text, if the group has this constant."""
    if not (cell := group.get(name)):
        return row
    found = provenance.of(cell)
    other_unit = found.printed and cell.unit.text not in ("", row.unit)
    printed = f"{found.printed} {cell.unit.text}" if other_unit else found.printed
    return replace(row, origin=found.origin, source=found.evidence, printed=printed)


def published_constants(model: Model, paper: Paper) -> list[Constant]:
    provenance = Provenance(paper)
    inputs = authors_inputs(model)
    inputs = replace(inputs, Vc=model.Vc, beta=inputs.resolved()["beta"])
    backwards = dict.fromkeys(INPUT_UNITS, (Origin.RECOVERED, "the derivation run backwards"))
    rows = input_rows(inputs, {}, backwards) + eos_rows(model, {}, Origin.RECOVERED)
    rows += [
        integration_row(model, name, Origin.RECOVERED, "the superheated table")
        for name in ("CH", "CS")
    ]
    for index, row in enumerate(rows):
        group = paper.eos_constants if row.name in paper.eos_units else paper.constants
        rows[index] = traced(row, provenance, group, row.name)
        if row.name == "Vc" and paper.constants.get("rho_c"):
            row = traced(row, provenance, paper.constants, "rho_c")
            if row.origin != Origin.RECOVERED:
                row = replace(row, origin=Origin.DERIVED, source="the printed critical density")
            rows[index] = row
    for equation in paper.equations:
        for name in equation.names:
            cell = equation.constants.get(name)
            value = cell.number if cell else np.nan
            unit = f"for {equation.unit.text}"
            row = Constant(qualified(equation.label, name), value, None, unit, "", "not printed")
            rows.append(traced(row, provenance, equation.constants, name))
    return rows
