"""Laws of the small tables: percent columns, shares, values printed twice, Simpson's rows."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from chlorotherm.audit.findings import Ledger
from chlorotherm.audit.relations import Law
from chlorotherm.audit.surface import Surface
from chlorotherm.data.printed import Cell, Table
from chlorotherm.thermo.constants import Array

Cells = tuple[Cell, ...]


@dataclass(frozen=True)
class Comparison:
    """Columns NAME_calc, NAME_obs (or NAME_table) and NAME_deviation."""

    table: str
    name: str
    rows: list[Cells]


def complete_rows(table: Table, *names: str) -> list[Cells]:
    if any(name not in table for name in names):
        return []
    rows = zip(*(table.columns[name] for name in names), strict=True)
    return [row for row in rows if not any(cell.blank for cell in row)]


def comparisons(tables: dict[str, Table]) -> list[Comparison]:
    found = []
    for stem, table in tables.items():
        for name in (
            column.removesuffix("_deviation")
            for column in table.columns
            if column.endswith("_deviation")
        ):
            other = f"{name}_obs" if f"{name}_obs" in table else f"{name}_table"
            if rows := complete_rows(table, f"{name}_calc", other, f"{name}_deviation"):
                found.append(Comparison(stem, name, rows))
    return found


def _percent(sign: int, of_calculated: bool) -> Callable[..., Array]:
    """`sign` 0 is an absolute deviation."""

    def gap(calculated: Array, observed: Array, deviation: Array) -> Array:
        share = (calculated - observed) / (calculated if of_calculated else observed)
        return deviation - (sign * share if sign else np.abs(share))

    return gap


def _quoted_exactly(cells: Cells, steps: Array) -> Array:
    # An observed 91 beside a calculated 89.72 was divided by as it stands.
    short = steps[1] > 1e-3 * abs(cells[1].guess)
    return np.array([steps[0], np.fmin(steps[0], steps[1]) if short else steps[1], steps[2]])


def percent_laws(ledger: Ledger, found: list[Comparison]) -> list[Law]:
    """A paper keeps to one denominator, and a table to one sign; most rows show which."""

    def agreeing(comparison: Comparison, sign: int, of_calculated: bool) -> int:
        values = np.array([ledger.values(list(row)) for row in comparison.rows]).T
        steps = np.array([row[2].resolution for row in comparison.rows])
        return int(np.sum(np.abs(_percent(sign, of_calculated)(*values)) <= 1.5 * steps))

    def best_sign(comparison: Comparison, of_calculated: bool) -> int:
        same_table = [other for other in found if other.table == comparison.table]
        signed = any(row[2].guess < 0 for other in same_table for row in other.rows)
        return max(
            (1, -1, 0) if signed else (0, 1, -1),
            key=lambda sign: sum(agreeing(other, sign, of_calculated) for other in same_table),
        )

    support = [
        sum(agreeing(each, best_sign(each, flag), flag) for each in found) for flag in (False, True)
    ]
    of_calculated = support[1] > support[0] + 2
    return [
        Law(
            "the percent deviation of its row",
            comparison.rows,
            _percent(best_sign(comparison, of_calculated), of_calculated),
            output=2,
            resolution=_quoted_exactly,
        )
        for comparison in found
    ]


def share_laws(tables: dict[str, Table]) -> list[Law]:
    """Numbered percent columns (layer_1, layer_2, ...) are shares of one whole."""
    laws = []
    for table in tables.values():
        columns = [
            cells
            for name, cells in table.columns.items()
            if name.rpartition("_")[2].isdigit() and cells[0].unit.text == "%"
        ]
        rows = [tuple(cell for cell in row if not cell.blank) for row in zip(*columns, strict=True)]
        for count in sorted({len(row) for row in rows} - {0, 1}):
            same = [row for row in rows if len(row) == count]
            laws.append(Law("shares that sum to 100", same, lambda *shares: sum(shares) - 1))
    return laws


def pressure_laws(
    ledger: Ledger, pressures: Table, saturated: Table, surface: Surface | None
) -> list[Law]:
    """The pressure table repeats the saturated table's P, and gives the equation's at its V_g."""
    row_at = {ledger.value(cell): row for row, cell in enumerate(saturated.columns["T"])}
    repeated: list[Cells] = []
    computed: list[Cells] = []
    for T, calculated, observed in complete_rows(pressures, "T", "P_calc", "P_obs"):
        if (row := row_at.get(ledger.value(T))) is None:
            continue
        if "P" in saturated and not saturated.columns["P"][row].blank:
            repeated.append((observed, saturated.columns["P"][row]))
        if "V_g" in saturated and not saturated.columns["V_g"][row].blank:
            computed.append((T, saturated.columns["V_g"][row], calculated))
    laws = [Law("the same pressure in the other table", repeated, lambda one, other: one - other)]
    if surface and len(computed) > 4:
        laws.append(
            Law(
                "the equation's pressure at V_g",
                computed,
                lambda T, V, P: np.log(surface.at_volume(T, V)[0] / P),
                drifts=[np.zeros((len(computed), 0))],
                floor=1e-4,
                labels=(0,),
            )
        )
    return laws


def simpson_laws(table: Table, surface: Surface, entropy_step: float) -> list[Law]:
    def gap(P: Array, low: Array, high: Array, dH: Array) -> Array:
        H = surface.at(np.array([low, high]), np.array([P, P]))[1]
        return dH - (H[1] - H[0])

    # The integral's own error: the rounding of S times T, and Simpson's rule on a bent isobar.
    change, hottest = (
        np.abs(np.nan_to_num(table.values("dH_table"))),
        np.nanmedian(table.values("T_to")),
    )
    floors = {
        "dH_table": 0.3 * np.nanmedian(table.resolutions("dH_table")) + 6e-5 * change + 1,
        "dH_calc": 0.6 * entropy_step * hottest + 6e-4 * change,
    }
    statements = {
        "dH_table": "ΔH of the superheated table",
        "dH_calc": "∫T·dS of the superheated table",
    }
    laws = []
    for name, floor in floors.items():
        rows = list(zip(*(table.columns[n] for n in ("P", "T_from", "T_to", name)), strict=True))
        kept = [n for n, row in enumerate(rows) if not any(cell.blank for cell in row)]
        laws.append(
            Law(statements[name], [rows[n] for n in kept], gap, floor=floor[kept], labels=(0, 1, 2))
        )
    return laws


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

    drifts = [np.full((len(rows), 1), 5 * floor)]
    return Law(statement, rows, gap, drifts=drifts, floor=floor, labels=(0,))
