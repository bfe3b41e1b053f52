"""How much of a superheated table follows from its paper's constants, in three steps.

Every well-formed cell counts, as it was read, so the figures owe nothing to the audit of cells.
"""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from chlorotherm.model.model import Model
from chlorotherm.paper.origins import Origin
from chlorotherm.paper.paper import Paper
from chlorotherm.paper.provenance import Provenance
from chlorotherm.reading.printed import Constants
from chlorotherm.thermo.constants import Mask
from chlorotherm.thermo.curves import Piecewise
from chlorotherm.thermo.fluid import Fluid
from chlorotherm.thermo.martin_hou.equation import MartinHou

# step: the errata that it admits
STEPS: dict[str, Collection[Origin]] = {
    "as printed": (),
    "with slips corrected": (Origin.CORRECTED,),
    "with recovered constants": (Origin.CORRECTED, Origin.RECOVERED),
}
PROPERTIES = ("V", "H", "S")
# For a table that prints more digits than its authors' arithmetic kept: V relative, H and S in cal.
NEARLY = {"V": 1e-3, "H": 2.0, "S": 0.02}


def _fluid(paper: Paper, admitted: Collection[Origin]) -> tuple[Fluid, list[str]]:
    """The fluid from the constants of one step, and the names of those that it lacks."""
    provenance = Provenance(paper)
    lacking: list[str] = []

    def values(group: Constants, names: Collection[str], needed: bool = True) -> dict[str, float]:
        cells = [t.accepted if t.origin in admitted else t.read for t in provenance.group(group)]
        chosen = replace(group, cells=cells)
        found = {name: cell.guess if (cell := chosen.get(name)) else np.nan for name in names}
        lacking.extend(name for name, value in found.items() if needed and np.isnan(value))
        return found

    Tc = values(paper.constants, ["Tc"])["Tc"]
    heat = paper.equations_of("Cp_ideal")[0]
    eos = MartinHou(paper.R, Tc, **values(paper.eos_constants, paper.eos_units))
    fluid = Fluid(eos, heat.curve(values(heat.constants, heat.names), Tc, paper.ice_point))
    T, H, S = values(paper.constants, ("T_ref", "H_ref", "S_ref"), needed=False).values()
    if np.isfinite(T + H + S) and not paper.constants.get("CH"):
        curves = [
            e.curve(values(e.constants, e.names), Tc, paper.ice_point)
            for e in paper.equations_of("P")
        ]
        return fluid.anchored(T, float(Piecewise(curves)(T)), H, S), lacking
    given = values(paper.constants, ("CH", "CS"))
    return replace(fluid, CH=given["CH"], CS=given["CS"]), lacking


@np.errstate(all="ignore")
def reproduction(as_read: Paper, paper: Paper, published: Model) -> list[dict[str, Any]]:
    """For each step, the percent of readable cells within one unit of their last digit."""
    table = as_read.require_table("superheated")
    states = paper.require_table("superheated")
    rows = []
    for step, admitted in STEPS.items():
        # Only the last step may take integration constants from the table itself.
        fluid = published.fluid
        lacking = list[str]()
        if Origin.RECOVERED not in admitted:
            fluid, lacking = _fluid(paper, admitted)
        computed = fluid.at(states.values("T"), states.values("P"))
        within: dict[str, Mask] = {}
        nearly: list[Mask] = []
        for name, values in zip(PROPERTIES, computed, strict=True):
            printed = table.values(name)
            if (readable := np.isfinite(printed)).any():
                gap = np.abs(values - printed)[readable]
                within[name] = gap <= table.resolutions(name)[readable]
                scale = printed[readable] if name == "V" else paper.calorie
                nearly.append(gap <= NEARLY[name] * scale)
        within["all"] = np.concatenate([[], *within.values()])
        within["nearly"] = np.concatenate([[], *nearly])
        shares = {
            name: round(100 * float(hits.mean()), 2) for name, hits in within.items() if hits.size
        }
        blank = dict.fromkeys((*PROPERTIES, "all", "nearly"))
        rows.append(
            {"step": step, "readable": len(within["all"]), "lacking": lacking} | blank | shares
        )
    return rows
