"""Figures of the significant-structure theory."""

import numpy as np
from matplotlib.figure import Figure

from chlorotherm.model.model import Model
from chlorotherm.paper.paper import Paper
from chlorotherm.report.notation import unit_label
from chlorotherm.report.style import COLOURS, GREY, INK, logarithmic, panels
from chlorotherm.substance.points import Point, arrays, select
from chlorotherm.tables.liquid_tables import saturation, surface_tension
from chlorotherm.thermo.constants import ATM, CALORIE, ICE_POINT
from chlorotherm.thermo.liquid_theory import Liquid


def paper_figures(liquids: dict[str, Liquid], paper: Paper, observed_Tc: float) -> Figure:
    """Volume, vapour pressure and surface tension over the paper's own range."""
    figure, all_axes = panels(1, 3, 12, 4)
    printed_T = paper.require_table("saturated").values("T")
    T = np.linspace(np.nanmin(printed_T), np.nanmax(printed_T), 7)
    curves = {
        name: saturation(liquid, T) | surface_tension(liquid, T, observed_Tc)
        for name, liquid in liquids.items()
    }
    layout = (
        ("saturated", "V", "V_l", "Molar volume"),
        ("saturated", "P", "P", "Vapour pressure"),
        ("surface_tension", "sigma", "sigma", "Surface tension"),
    )
    for axes, (stem, name, column, title) in zip(all_axes, layout, strict=True):
        table = paper.table(stem)
        if not table or f"{name}_calc" not in table:
            continue
        unit = table.columns[f"{name}_calc"][0].unit
        t = table.values("T") - ICE_POINT
        for colour, dashes, (model, columns) in zip(
            COLOURS, ("-", "--"), curves.items(), strict=False
        ):
            axes.plot(
                T - ICE_POINT, unit.from_si(columns[column]), dashes, color=colour, label=model
            )
        axes.plot(
            t,
            unit.from_si(table.values(f"{name}_calc")),
            "o",
            color=INK,
            fillstyle="none",
            label="printed, calculated",
        )
        axes.plot(
            t, unit.from_si(table.values(f"{name}_obs")), "x", color=INK, label="printed, observed"
        )
        axes.set(title=title, xlabel="t, °C", ylabel=unit_label(unit.text))
        axes.legend()
    return figure


def whole_range(
    liquids: dict[str, Liquid], points: list[Point], recommended: Model | None, melting_T: float
) -> Figure:
    """The theory against the substance's other data, over the whole liquid range."""
    figure, all_axes = panels(2, 3, 12, 7)
    layout = (
        ("P", "P", ATM, "Vapour pressure, atm"),
        ("V_l", "rho_l", 1e-6, "Liquid volume, cm³/mol"),
        ("dH_vap", "dH_vap", CALORIE, "Heat of vaporization, cal/mol"),
    )
    for colour, dashes, (name, liquid) in zip(COLOURS, ("-", "--"), liquids.items(), strict=False):
        Tc = liquid.critical_point[0]
        T = Tc - (Tc - melting_T) * np.linspace(1, 0.04, 30) ** 2
        theory = saturation(liquid, T)
        for index, (column, _, scale, _) in enumerate(layout):
            all_axes[index].plot(
                T, theory[column] / scale, dashes, color=colour, label=f"theory, {name}"
            )
            if recommended:
                reference = getattr(recommended.saturation(T=T, errors="flag"), column)
                all_axes[index + 3].plot(
                    T,
                    np.where(
                        T < 0.99 * recommended.Tc, 100 * (theory[column] / reference - 1), np.nan
                    ),
                    dashes,
                    color=colour,
                )
    for index, (column, quantity, scale, title) in enumerate(layout):
        T, values = arrays(select(points, quantity))
        all_axes[index].plot(
            T,
            (1 / values if column == "V_l" else values) / scale,
            "o",
            color=INK,
            markersize=3,
            label="data",
        )
        all_axes[index].set(title=title, xlabel="T, K")
        all_axes[index].legend()
        all_axes[index + 3].axhline(0, color=GREY, linewidth=0.8)
        all_axes[index + 3].set(
            title="Theory − recommended, %", xlabel="T, K", visible=bool(recommended)
        )
    logarithmic(all_axes[0], "y")
    return figure
