"""The critical point and reference state that a paper states, which its refit may take."""

import math
from copy import copy
from dataclasses import replace

from chlorotherm.paper.origins import same_digits
from chlorotherm.paper.paper import Paper
from chlorotherm.paper.provenance import Provenance
from chlorotherm.reading.printed import tidy
from chlorotherm.substance.substance import Substance

# Relative. A stated critical constant further than this from today's is garbled, not old.
_GARBLED = {"Tc": 0.03, "Pc": 0.15, "Vc": 0.2, "rho_c": 0.2, "M": 0.01}


def as_stated(substance: Substance, paper: Paper) -> Paper:
    """The paper with the critical point and reference state that it states.

    An erratum that gives one of them new digits was solved from the paper's other constants or
    tables, so a refit must not take it. Where the statement is garbled, today's value stands in.
    """
    today = {
        "Tc": substance.Tc,
        "Pc": substance.Pc,
        "Vc": substance.Vc,
        "rho_c": 1 / substance.Vc,
        "M": substance.molar_mass,
    }
    cells = []
    for traced in Provenance(paper).group(paper.constants):
        cell = traced.accepted
        name = cell.quantity
        stated = replace(cell, text=tidy(traced.read.text))
        if same_digits(traced.read.text, cell.text):
            cells.append(replace(cell, text=tidy(cell.text)))
        elif name not in today:
            if math.isfinite(stated.number):
                cells.append(stated)
        elif abs(stated.value / today[name] - 1) < _GARBLED[name]:
            cells.append(stated)
        else:
            text = f"{cell.unit.from_si(today[name]):.6g}"
            cells.append(
                replace(
                    cell,
                    text=text,
                    file=substance.document.path,
                    line=substance.document.line("critical"),
                )
            )
    result = copy(paper)
    result.constants = replace(paper.constants, cells=cells)
    return result
