"""The tables of a model, as columns in molar SI."""

from collections.abc import Sequence

import numpy as np

from chlorotherm.errors import InputError
from chlorotherm.model.model import Model, saturated
from chlorotherm.model.state import Saturation, State
from chlorotherm.paper.paper import Paper
from chlorotherm.substance.substance import Substance
from chlorotherm.tables.table_files import LIQUID, Columns, Tables
from chlorotherm.thermo.constants import ATM, Array

_PRESSURES = (0.1, 0.2, 0.5, 1, 2, 3, 5, 10, 15, 20, 30, 50, 80, 100, 150, 200, 300, 500)  # atm
_FINER_ABOVE = 0.92  # of Tc, where the saturated properties change fast
_STATE_COLUMNS = {name: name for name in "TPVHS"}  # a column, and its property
_LIQUID_COLUMNS = _STATE_COLUMNS | {"Cp": "Cp", "w": "speed_of_sound"}


def tables_at(model: Model, T: Array, P: Array, saturated_T: Array) -> Tables:
    with np.errstate(all="ignore"):
        V, H, S = model.fluid.at(T, P)
    return {
        "saturated": vars(saturated(model, saturated_T)),
        "superheated": {"T": T, "P": P, "V": V, "H": H, "S": S},
    }


def paper_tables(model: Model, paper: Paper) -> Tables:
    """One row for each printed row, even where the paper lists a vapour that is not stable."""
    superheated = paper.require_table("superheated")
    saturated_T = paper.require_table("saturated").values("T")
    return tables_at(model, superheated.values("T"), superheated.values("P"), saturated_T)


def _steps(low: float, high: float, step: float) -> Array:
    return step * np.arange(np.ceil(low / step), np.floor(high / step) + 1)


def _round_step(Tc: float) -> float:
    """In K, for some tens of saturated rows."""
    if Tc > 250:
        return 10.0
    return 5.0 if Tc > 100 else 1.0


def _columns(answer: State | Saturation, names: dict[str, str], given: Sequence[str]) -> Columns:
    """The values, then the half-widths of the 95% intervals of those that were not given."""
    values = {column: getattr(answer, name) for column, name in names.items()}
    return values | {f"u_{c}": answer.interval(name) for c, name in names.items() if c not in given}


def recommended_tables(model: Model, substance: Substance) -> Tables:
    """On the grid of substance.yaml, or a default one, inside the model's valid range.

    The liquid table of a recommended model for the vapour alone has no rows.
    """
    limits, Tc = model.limits, model.Tc
    step = _round_step(Tc)
    grid = {name: np.array(values) for name, values in substance.grid.items() if values}

    def states(liquid: bool, step: float, grid: dict[str, Array]) -> State:
        T = grid.get("T", _steps(limits.T_min, limits.T_max, step))
        P = grid.get("P", ATM * np.array(_PRESSURES))
        found = model.state(T=T[:, None], P=P, errors="flag")
        wanted = found.phase == "liquid" if liquid else found.valid & (found.phase != "liquid")
        return model.state(T=found.T[wanted], P=found.P[wanted], errors="flag")

    gas, liquid = states(False, 2 * step, grid), states(True, step, grid)
    if len(liquid.T) and not len(gas.T):  # the grid was meant for the liquid
        gas = states(False, 2 * step, {})
    # The last row is the critical point, so the one before it must not be the same row, rounded.
    rows = np.union1d(_steps(limits.T_min, Tc, step), _steps(_FINER_ABOVE * Tc, Tc, step / 2))
    dome = grid.get("saturated_T", np.append(rows[rows < Tc - step / 100], Tc))
    dome = dome[(dome >= limits.T_min) & (dome <= Tc)]
    if not (len(gas.T) and len(dome)):
        cause = f"a table would be empty: the model covers {limits}"
        raise InputError(substance.document.problem(("recommended", "grid"), cause))
    saturation = model.saturation(T=dome)
    tables = {
        "saturated": _columns(saturation, {name: name for name in vars(saturation)}, ["T"]),
        "superheated": _columns(gas, _STATE_COLUMNS, ["T", "P"]),
    }
    if model.name == "recommended":
        columns = _columns(liquid, _LIQUID_COLUMNS, ["T", "P"])
        tables[LIQUID] = {name: values[liquid.valid] for name, values in columns.items()}
    return tables
