"""Side tables that a paper's authors computed from its main ones, computed again."""

from collections.abc import Callable, Iterator

import numpy as np

from chlorotherm.audit.case import Case, JudgedEquation
from chlorotherm.audit.engine.laws import Law, Nature
from chlorotherm.audit.engine.tolerances import FEWEST_ROWS, ROUNDING_SD
from chlorotherm.audit.stages import Stage, check
from chlorotherm.audit.surfaces.martin_hou import MartinHouSurface
from chlorotherm.audit.surfaces.states import ENTHALPY, ENTROPY
from chlorotherm.reading.printed import Cell, Table
from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.saturation import liquid_heat_capacity

# Relative errors of the authors' own work.
_ARITHMETIC = 1e-4  # a sum
_DIFFERENTIATED = 1e-3  # a value that they got from slopes
_OF_DIFFERENCE = 6e-5  # the difference of two enthalpies
_OF_INTEGRAL = 6e-4  # Simpson's rule on a bent isobar

_LEAST_DIFFERENCE_ERROR = 1.0  # J/mol
_USUAL_S_STEP = 0.04  # J/(mol K): a hundredth of a calorie
_OFFSET = 5.0  # the prior width of a recomputed column's common offset, in its own noise
Cells = tuple[Cell, ...]


def recomputed_law(
    statement: str,
    rows: list[Cells],
    model: Callable[[Array], Array],
    floor: float,
    relative: bool = True,
) -> Law:
    """Rows of (T, value) that a model should give to within `floor`, but for a common offset."""

    def gap(T: Array, value: Array) -> Array:
        return np.log(value / model(T)) if relative else value - model(T)

    def offset(T: Array, _: Array) -> Array:
        return np.full((len(T), 1), _OFFSET * floor)

    return Law(statement, Nature.EQUATION, rows, gap, offset, floor, labels=(0,))


def _by_state(case: Case, table: Table, *names: str) -> dict[object, Cells]:
    """Complete rows of T and these columns, under a key that is the same in every table."""
    return {case.row_of(row[0]): row for row in table.complete_rows("T", *names)}


@check(Stage.LAWS)
def pressures(case: Case) -> Iterator[Law]:
    """The pressure table repeats the saturated table's P, and gives the equation's at its V_g."""
    table, dome, fitted = case.tables.get("pressures"), case.dome, case.martin_hou
    if not (table and dome):
        return
    saturated_P = _by_state(case, dome.table, "P")
    saturated_V = _by_state(case, dome.table, "V_g")
    repeated: list[Cells] = []
    computed: list[Cells] = []
    for state, (T, calculated, observed) in _by_state(case, table, "P_calc", "P_obs").items():
        if state in saturated_P:
            repeated.append((observed, saturated_P[state][-1]))
        if state in saturated_V:
            computed.append((T, saturated_V[state][-1], calculated))

    yield Law("the same pressure in the other table", Nature.IDENTITY, repeated, np.subtract)
    if fitted and len(computed) >= FEWEST_ROWS:
        yield Law(
            "the equation's pressure at V_g",
            Nature.EQUATION,
            computed,
            lambda T, V, P: np.log(fitted.surface.at_volume(T, V)[0] / P),
            floor=_ARITHMETIC,
            output=2,
            labels=(0,),
        )


def _enthalpy_change(
    table: Table, name: str, symbol: str, surface: MartinHouSurface, floor: Array
) -> Law:
    """A column of changes along an isobar. `floor` has an entry for each row of the table."""

    def gap(P: Array, T_from: Array, T_to: Array, change: Array) -> Array:
        cold, hot = (surface.at(T, P, P * np.nan)[0][ENTHALPY] for T in (T_from, T_to))
        return change - (hot - cold)

    rows = table.complete_rows("P", "T_from", "T_to", name)
    floor = floor[[table.columns[name].index(row[-1]) for row in rows]]
    statement = f"{symbol} of the superheated table"
    return Law(statement, Nature.IDENTITY, rows, gap, floor=floor, labels=(0, 1, 2))


@check(Stage.LAWS)
def simpson(case: Case) -> Iterator[Law]:
    """The authors' own test of their table: ΔH along an isobar, beside ∫T·dS."""
    table, fitted = case.tables.get("simpson"), case.martin_hou
    if not (table and fitted):
        return
    change = np.abs(np.nan_to_num(table.values("dH_table")))
    rounding = ROUNDING_SD * np.nanmedian(table.resolutions("dH_table"))
    floor = rounding + (_OF_DIFFERENCE * change + _LEAST_DIFFERENCE_ERROR)
    yield _enthalpy_change(table, "dH_table", "ΔH", fitted.surface, floor)

    # The integral has the rounding of two entropies, times T.
    step = np.nan_to_num(np.nanmedian(fitted.surface.states.steps[ENTROPY]), nan=_USUAL_S_STEP)
    rounding = 2 * ROUNDING_SD * step * np.nanmedian(table.values("T_to"))
    floor = rounding + _OF_INTEGRAL * change
    yield _enthalpy_change(table, "dH_calc", "∫T·dS", fitted.surface, floor)

    rows = table.complete_rows("dH_calc", "dH_table")
    yield Law("∫T·dS = ΔH", Nature.IDENTITY, rows, lambda a, b: a / b - 1, floor=2 * _OF_INTEGRAL)


@check(Stage.LAWS)
def liquid_heat_capacities(case: Case) -> Iterator[Law]:
    """The saturated liquid's heat capacity follows from the vapour, P and the latent heat."""
    table, fitted = case.tables.get("liquid_heat_capacity"), case.martin_hou
    used = {each.equation.of: each for each in case.known(JudgedEquation) if each.equation.used}
    if not (table and fitted and used.keys() == {"P", "dH_vap"}):
        return
    dome = used["P"].dome
    known = np.isfinite(dome["T"] + dome["V_l"])

    def recomputed(T: Array) -> Array:
        V_l = np.interp(T, dome["T"][known], dome["V_l"][known]) if known.any() else 0 * T
        fluid = fitted.surface.fluid
        return liquid_heat_capacity(fluid, used["P"].curve, used["dH_vap"].curve, V_l, T)

    rows = table.complete_rows("T", "Cs_calc")
    yield recomputed_law("Cs' from the paper's equations", rows, recomputed, _DIFFERENTIATED)
