"""The model that a paper's printed constants give, with accepted errata."""

from dataclasses import replace

import numpy as np

from chlorotherm.errors import refuse
from chlorotherm.fit.common.assemble import ELEMENTS
from chlorotherm.fit.papers.assembly import open_ended, paper_settings, required_equations
from chlorotherm.model.model import Model
from chlorotherm.paper.paper import Equation, Paper
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.curves import Curve, Piecewise
from chlorotherm.thermo.fluid import Fluid
from chlorotherm.thermo.martin_hou.equation import MartinHou


def printed_curve(paper: Paper, equation: Equation) -> Curve:
    numbers = {name: paper.require(equation.constants, name).number for name in equation.names}
    return equation.curve(numbers, paper.require(paper.constants, "Tc").value, paper.ice_point)


def _tabulated(T: Array, values: Array, Tc: float, at_critical: float | None) -> Piecewise:
    known = {float(t): float(v) for t, v in zip(T, values, strict=True) if t < Tc and v > 0}
    if at_critical is not None and known:
        known[Tc] = at_critical
    points = [[t, known[t]] for t in sorted(known)]
    return Piecewise([Curve("tabulated", {"Tc": Tc}, points=points)] if points else [])


def _with_integration_constants(fluid: Fluid, paper: Paper) -> tuple[Fluid, list[str]]:
    table = paper.require_table("superheated")
    _, H, S = fluid.at(table.values("T"), table.values("P"))
    constants = {}
    notes = []
    for name, column, computed in (("CH", "H", H), ("CS", "S", S)):
        value = paper.optional(name)
        if value is None:
            gaps = table.values(column) - computed
            if not np.isfinite(gaps).any():
                raise refuse(table.path, 1, f"{name} is not printed, and no {column} cell gives it")
            # The mean of the nearer half: neither lost signs nor a drift at one end move it.
            distance = np.abs(gaps - np.nanmedian(gaps))
            value = float(np.mean(gaps[distance <= 3 * np.nanmedian(distance)]))
            notes.append(f"{name} is not printed; it is recovered from the superheated table.")
        constants[name] = value
    return replace(fluid, CH=constants["CH"], CS=constants["CS"]), notes


def published_model(substance: Substance, paper: Paper) -> Model:
    Tc, Pc = (paper.require(paper.constants, name).value for name in ("Tc", "Pc"))
    Vc = paper.critical_volume()
    constants = {name: paper.require(paper.eos_constants, name).value for name in paper.eos_units}
    required_equations(paper, "P")
    required_equations(paper, "Cp_ideal")
    curves = {
        quantity: [printed_curve(paper, equation) for equation in paper.equations_of(quantity)]
        for quantity in ("P", "Cp_ideal", "dH_vap")
    }
    fluid = Fluid(MartinHou(paper.R, Tc, **constants), curves["Cp_ideal"][0])
    fluid, notes = _with_integration_constants(fluid, paper)

    table = paper.require_table("saturated")
    T = table.values("T")
    measured = paper.is_measured("dH_vap", T)
    reaches_top = np.all(measured | ~(T < Tc))
    heats = np.where(measured, table.values("dH_vap"), np.nan)
    latent_heat = _tabulated(T, heats, Tc, 0.0 if reaches_top else None)
    notes.append("No equation is printed for the saturated volumes; they are the tabulated ones.")
    with np.errstate(divide="ignore"):
        liquid, vapour = (_tabulated(T, 1 / table.values(n), Tc, 1 / Vc) for n in ("V_l", "V_g"))
    return Model(
        name="published",
        fluid=fluid,
        Pc=Pc,
        vapour_pressure=open_ended(curves["P"]),
        liquid_density=liquid,
        vapour_density=vapour,
        latent_heat=Piecewise(curves["dH_vap"]) if curves["dH_vap"] else latent_heat,
        reference_state=ELEMENTS,
        notes=notes,
        **paper_settings(substance, paper, Tc, Vc),
    )
