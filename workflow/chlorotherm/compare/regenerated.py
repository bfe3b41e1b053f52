"""A paper's own small tables, regenerated from a model: Simpson, Cs' and pressures."""

import numpy as np

from chlorotherm.model.model import Model, saturated
from chlorotherm.paper.paper import Paper
from chlorotherm.reading.printed import Table
from chlorotherm.substance.points import arrays, select
from chlorotherm.substance.substance import Substance
from chlorotherm.tables.consistency import S_STEP, Check, enthalpy_from_entropy
from chlorotherm.tables.table_files import Columns, Tables
from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.saturation import liquid_heat_capacity

# table: (column, percent within which it counts as regenerated)
AGREEMENT = {
    "simpson": ("dH_table", 0.15),
    "liquid_heat_capacity": ("Cs_calc", 0.3),
    "pressures": ("P_calc", 0.1),
}
_CP_IS_CS_BELOW = 0.7  # of Tc; the liquid's two heat capacities then agree within about 0.5%


def _simpson(model: Model, table: Table) -> Columns:
    changes = np.full((2, len(table)), np.nan)
    for row, (P, low, high) in enumerate(
        zip(*map(table.values, ("P", "T_from", "T_to")), strict=True)
    ):
        if P > 0 and 0 < low < high < 1e4:
            T = np.linspace(low, high, 2 * int(np.ceil((high - low) / 20)) + 1)
            _, H, S = model.fluid.at(T, np.full_like(T, P))
            step = S_STEP * model.calorie
            if np.isfinite(S).all():
                changes[:, row] = enthalpy_from_entropy(T, np.round(S / step) * step), H[-1] - H[0]
    return {"dH_calc": changes[0], "dH_table": changes[1]}


def _liquid_heat_capacity(model: Model, table: Table) -> Columns:
    T = table.values("T")
    # V_l·dP/dT is a thousandth of the whole, so the coldest tabulated volume serves below it.
    V_l = 1 / model.liquid_density(np.maximum(T, model.limits.T_min))
    heat = model.latent_heat if model.latent_heat.pieces else lambda t: saturated(model, t).dH_vap
    return {"Cs_calc": liquid_heat_capacity(model.fluid, model.vapour_pressure, heat, V_l, T)}


def _pressures(model: Model, table: Table) -> Columns:
    T = table.values("T")
    return {"P_calc": model.fluid.eos.pressure(T, saturated(model, T).V_g)}


def small_tables(model: Model, paper: Paper) -> Tables:
    makers = {
        "simpson": _simpson,
        "liquid_heat_capacity": _liquid_heat_capacity,
        "pressures": _pressures,
    }
    with np.errstate(all="ignore"):
        return {
            name: make(model, table)
            for name, make in makers.items()
            if (table := paper.table(name))
        }


def printed_table_checks(model: Model, paper: Paper) -> list[Check]:
    checks = []
    for name, columns in small_tables(model, paper).items():
        table = paper.require_table(name)
        column, tolerance = AGREEMENT[name]
        labels = [
            cells for label, cells in table.columns.items() if label in ("P", "T", "T_from", "T_to")
        ]
        for row, cell in enumerate(table.columns[column]):
            case = ", ".join(f"{cells[row].text} {cells[row].unit.text}" for cells in labels)
            value = float(cell.unit.from_si(columns[column][row]))
            checks.append(
                Check(f"printed_{name}", case, value, cell.number, cell.unit.text, tolerance)
            )
    return checks


def observed_liquid_heat_capacity(substance: Substance, paper: Paper | None) -> tuple[Array, Array]:
    """The paper's own observed values if it prints any, else those of the data sets."""
    if paper and (table := paper.table("liquid_heat_capacity")) and "Cs_obs" in table:
        return table.values("T"), table.values("Cs_obs")
    points = substance.points(papers=False)
    warmest = _CP_IS_CS_BELOW * substance.Tc
    return arrays(select(points, "Cs_l") + select(points, "Cp_l", lambda point: point.T < warmest))
