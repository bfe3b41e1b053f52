"""Figures of a Martin-Hou paper: its data, and how far each model lies from its table."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from chlorotherm.model.model import Model, saturated
from chlorotherm.paper.paper import Paper
from chlorotherm.report.plots import Map
from chlorotherm.report.style import BLUE, INK, RED, logarithmic, panels
from chlorotherm.substance.datasets.paper_rows import measured_points
from chlorotherm.thermo.constants import ATM

_GROSS = 100  # units of the last digit; such a misprint would only blur the refit's map
_DIGITS_SHOWN = 3.0


@np.errstate(all="ignore")
def data_plot(paper: Paper, refit: Model) -> Figure:
    figure, all_axes = panels(1, 3, 12, 3.8)
    pressure, density, heat = all_axes
    table = paper.require_table("saturated")
    T = table.values("T")
    dome = saturated(refit, refit.Tc - (refit.Tc - np.nanmin(T)) * np.linspace(1, 0, 120) ** 2)
    aside = {(p.quantity, p.T) for p in measured_points(paper, "") if p.set_aside}
    for axes, name, power, unit in (
        (pressure, "P", 1, ATM),
        (density, "V_l", -1, 1e3),
        (density, "V_g", -1, 1e3),
        (heat, "dH_vap", 1, paper.calorie),
    ):
        values = table.values(name) ** power / unit
        left_out = np.array([(name.replace("V_", "rho_"), t) in aside for t in T])
        measured = paper.is_measured(name, T)
        axes.plot(dome.T, getattr(dome, name) ** power / unit, color=BLUE, label="refit")
        for rows, label, style in (
            (measured & ~left_out, "measured", {"marker": "o", "color": INK}),
            (~measured, "calculated by the authors", {"marker": "o", "color": INK, "mfc": "white"}),
            (left_out, "repaired, so not fitted", {"marker": "x", "color": RED}),
        ):
            axes.plot(T[rows], values[rows], linestyle="", markersize=4, label=label, **style)  # type: ignore[arg-type]
    logarithmic(pressure, "y")
    pressure.legend()
    titles = ("Vapour pressure, atm", "Saturated densities, mol/L", "Heat of vaporization, cal/mol")
    for axes, title in zip(all_axes, titles, strict=True):
        axes.set(title=title, xlabel="T, K")
    return figure


def model_maps(diff: pd.DataFrame) -> list[Map]:
    """`published`, then `refit`, against the printed V, H and S."""
    published, refit = [], []
    for name in "VHS":
        cells = diff[(diff["table"] == "superheated") & (diff["quantity"] == name)]
        T, P, digits = (cells[n].to_numpy(float) for n in ("T [K]", "P [atm]", "published_digits"))
        title = f"published − print: {name}, units of the last digit"
        published.append(Map(title, T, P, digits, _DIGITS_SHOWN))
        if name == "V":
            title = "refit − print: V, %"
            gaps = cells["refit_percent"].to_numpy(float)
        else:
            text = cells["corrected"].where(cells["corrected"] != "", cells["printed"])
            distance = (cells["refit"] - pd.to_numeric(text, errors="coerce")).where(
                np.abs(digits) < _GROSS
            )
            # Another reference state shifts every cell alike, and would swamp the rest.
            offset = distance.median()
            unit = "".join(cells["unit"][:1])
            shown = f"{offset:+.4g}" if not offset < 0 else f"−{-offset:.4g}"
            title = f"refit − print: {name}, {unit}\nless a common offset of {shown}"
            gaps = (distance - offset).to_numpy(float)
        refit.append(Map(title, T, P, gaps))
    return published + refit
