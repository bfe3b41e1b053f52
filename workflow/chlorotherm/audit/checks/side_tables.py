"""Laws of the small tables: percent columns, shares, values printed twice, Simpson's rows."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from chlorotherm.audit.case import Case, Stage, check
from chlorotherm.audit.checks.correlations import JudgedEquation
from chlorotherm.audit.engine.laws import Law, Nature
from chlorotherm.audit.engine.robust import FEWEST_ROWS, ROUNDING_SD
from chlorotherm.reading.printed import Cell, Table
from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.saturation import liquid_heat_capacity

_ARITHMETIC = 1e-4  # the relative error of the authors' own sums
_DIFFERENTIATED = 1e-3  # that of a value that they got from slopes
_SHORT = 1e-3  # relative; an observed 91 beside a calculated 89.72 was divided by as it stands
_AGREES, _CLEAR_LEAD = 1.5, 2  # last digits; and the rows by which the unusual denominator must win
_OF_SUM = 6e-5, 1.0  # the arithmetic of two enthalpies: relative, and in J/mol
_OF_INTEGRAL = 6e-4  # Simpson's rule on a bent isobar, relative
_USUAL_S_STEP = 0.04  # J/(mol K)
_OFFSET = 5.0  # the prior width of a recomputed column's common offset, in its own noise
Cells = tuple[Cell, ...]


@dataclass(frozen=True)
class Comparison:
    """Columns NAME_calc, NAME_obs (or NAME_table) and NAME_deviation."""

    table: str
    name: str
    rows: list[Cells]


def comparisons(tables: dict[str, Table]) -> list[Comparison]:
    found = []
    for stem, table in tables.items():
        deviations = (column for column in table.columns if column.endswith("_deviation"))
        for name in (column.removesuffix("_deviation") for column in deviations):
            other = f"{name}_obs" if f"{name}_obs" in table else f"{name}_table"
            if rows := table.complete_rows(f"{name}_calc", other, f"{name}_deviation"):
                found.append(Comparison(stem, name, rows))
    return found


def _percent(sign: int, of_calculated: bool) -> Callable[..., Array]:
    """`sign` 0 is an absolute deviation."""

    def gap(calculated: Array, observed: Array, deviation: Array) -> Array:
        share = (calculated - observed) / (calculated if of_calculated else observed)
        return deviation - (sign * share if sign else np.abs(share))

    return gap


def _quoted_exactly(cells: Cells, steps: Array) -> Array:
    short = steps[1] > _SHORT * abs(cells[1].guess)
    return np.array([steps[0], np.fmin(steps[0], steps[1]) if short else steps[1], steps[2]])


@check(Stage.LAWS)
def percent_columns(case: Case) -> Iterator[Law]:
    """A paper keeps to one denominator, and a table to one sign; most rows show which."""
    found = comparisons(case.tables)

    def agreeing(comparison: Comparison, sign: int, of_calculated: bool) -> int:
        values = np.array([case.reading.values(row) for row in comparison.rows]).T
        steps = np.array([row[2].resolution for row in comparison.rows])
        return int(np.sum(np.abs(_percent(sign, of_calculated)(*values)) <= _AGREES * steps))

    def best_sign(comparison: Comparison, of_calculated: bool) -> int:
        same_table = [other for other in found if other.table == comparison.table]
        signed = any(row[2].guess < 0 for other in same_table for row in other.rows)
        signs = (1, -1, 0) if signed else (0, 1, -1)
        return max(signs, key=lambda s: sum(agreeing(c, s, of_calculated) for c in same_table))

    def support(of_calculated: bool) -> int:
        return sum(agreeing(c, best_sign(c, of_calculated), of_calculated) for c in found)

    of_calculated = support(True) > support(False) + _CLEAR_LEAD
    for comparison in found:
        gap = _percent(best_sign(comparison, of_calculated), of_calculated)
        words = "the percent deviation of its row"
        yield Law(words, Nature.IDENTITY, comparison.rows, gap, output=2, steps=_quoted_exactly)


@check(Stage.LAWS)
def shares(case: Case) -> Iterator[Law]:
    """Numbered percent columns (layer_1, layer_2, ...) are shares of one whole."""
    for table in case.tables.values():
        numbered = (cells for n, cells in table.columns.items() if n.rpartition("_")[2].isdigit())
        columns = [cells for cells in numbered if cells[0].unit.text == "%"]
        rows = [tuple(cell for cell in row if not cell.blank) for row in zip(*columns, strict=True)]
        for count in sorted({len(row) for row in rows} - {0, 1}):
            same = [row for row in rows if len(row) == count]
            yield Law("shares that sum to 100", Nature.IDENTITY, same, lambda *x: sum(x) - 1)


@check(Stage.LAWS)
def pressures(case: Case) -> Iterator[Law]:
    """The pressure table repeats the saturated table's P, and gives the equation's at its V_g."""
    table, dome, fitted = (case.tables.get("pressures"), case.dome, case.martin_hou)
    if not (table and dome):
        return
    P_at, V_at = (
        {case.row_of(T): cell for T, cell in dome.table.complete_rows("T", name)}
        for name in ("P", "V_g")
    )
    rows = {case.row_of(row[0]): row for row in table.complete_rows("T", "P_calc", "P_obs")}
    repeated: list[Cells] = [(row[2], P_at[at]) for at, row in rows.items() if at in P_at]
    yield Law("the same pressure in the other table", Nature.IDENTITY, repeated, np.subtract)
    computed: list[Cells] = [(row[0], V_at[at], row[1]) for at, row in rows.items() if at in V_at]
    if fitted and len(computed) >= FEWEST_ROWS:

        def gap(T: Array, V: Array, P: Array) -> Array:
            return np.log(fitted[1].at_volume(T, V)[0] / P)

        law = Law("the equation's pressure at V_g", Nature.EQUATION, computed, gap)
        yield replace(law, floor=_ARITHMETIC, output=2, labels=(0,))


@check(Stage.LAWS)
def simpson(case: Case) -> Iterator[Law]:
    table, fitted = case.tables.get("simpson"), case.martin_hou
    if not (table and fitted):
        return

    def gap(P: Array, low: Array, high: Array, dH: Array) -> Array:
        cold, hot = (fitted[1].at(T, P, P * np.nan)[0][1] for T in (low, high))
        return dH - (hot - cold)

    change = np.abs(np.nan_to_num(table.values("dH_table")))
    of_sum = ROUNDING_SD * np.nanmedian(table.resolutions("dH_table")) + np.polyval(_OF_SUM, change)
    # The integral has the rounding of two entropies, times T.
    step = np.nan_to_num(np.nanmedian(fitted[1].states.steps[2]), nan=_USUAL_S_STEP)
    of_integral = 2 * ROUNDING_SD * step * np.nanmedian(table.values("T_to"))
    of_integral += _OF_INTEGRAL * change
    for name, words, floor in (("dH_table", "ΔH", of_sum), ("dH_calc", "∫T·dS", of_integral)):
        rows = table.complete_rows("P", "T_from", "T_to", name)
        floor = floor[[table.columns[name].index(row[-1]) for row in rows]]
        words += " of the superheated table"
        yield Law(words, Nature.IDENTITY, rows, gap, floor=floor, labels=(0, 1, 2))
    rows, words = table.complete_rows("dH_calc", "dH_table"), "∫T·dS = ΔH"
    yield Law(words, Nature.IDENTITY, rows, lambda a, b: a / b - 1, floor=2 * _OF_INTEGRAL)


@check(Stage.LAWS)
def liquid_heat_capacities(case: Case) -> Iterator[Law]:
    table, fitted = case.tables.get("liquid_heat_capacity"), case.martin_hou
    used = {each.equation.of: each for each in case.known(JudgedEquation) if each.equation.used}
    if not (table and fitted and len(used) == 2):
        return
    dome = used["P"].dome
    known = np.isfinite(dome["T"] + dome["V_l"])

    def recomputed(T: Array) -> Array:
        V_l = np.interp(T, dome["T"][known], dome["V_l"][known]) if known.any() else 0 * T
        return liquid_heat_capacity(fitted[1].fluid, used["P"].curve, used["dH_vap"].curve, V_l, T)

    rows = table.complete_rows("T", "Cs_calc")
    yield recomputed_law("Cs' from the paper's equations", rows, recomputed, _DIFFERENTIATED)


def recomputed_law(
    statement: str,
    rows: list[Cells],
    model: Callable[[Array], Array],
    floor: float,
    relative: bool = True,
) -> Law:
    """Rows of (T, value) that a model should give, but for a common offset."""

    def gap(T: Array, value: Array) -> Array:
        return np.log(value / model(T)) if relative else value - model(T)

    def offset(T: Array, _: Array) -> Array:
        return np.full((len(T), 1), _OFFSET * floor)

    return Law(statement, Nature.EQUATION, rows, gap, offset, floor, labels=(0,))
