"""Printed vapour-pressure and latent-heat equations, against the saturated table."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from chlorotherm.audit.cells import Reader, named_factor
from chlorotherm.audit.constant_search import Search, Unknown, report_changes, report_foreign
from chlorotherm.audit.findings import Finding
from chlorotherm.audit.repairs import written
from chlorotherm.audit.robust import ROUNDING_SD, Data, RobustFit, robust_fit
from chlorotherm.data.paper import Equation, Paper
from chlorotherm.data.printed import Table
from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.curves import FORMS, Curve

Numbers = dict[str, float]
_SMOOTHING = 0.004  # how near a fitted equation lies to a table that was smoothed by hand


def _log(curve: Curve, T: Array) -> Array:
    form = FORMS[curve.form]
    value = form.function(T, curve.constants)
    return (value if form.logarithmic else np.log(value)) + math.log(curve.scale)


@dataclass
class _Problem:
    """One equation and the logarithms of the rows that it covers."""

    curve: Callable[[Numbers], Curve]
    T: Array
    y: Array
    rounding: Array

    def sizes(self, numbers: Numbers) -> Numbers:
        """The change in each constant that moves the logarithm by about 3."""
        curve = self.curve(numbers)
        slopes = curve.sensitivity(self.T, list(numbers)) / curve(self.T)[:, None]
        return dict(zip(numbers, (3 / np.nanmedian(np.abs(slopes), axis=0)).tolist(), strict=True))

    def free_fit(self, numbers: Numbers) -> tuple[Numbers, RobustFit]:
        fit = None
        for _ in range(5):
            curve, sizes = self.curve(numbers), np.array(list(self.sizes(numbers).values()))
            # The logarithm is linear in these forms' constants, so their steps need no bound.
            sizes *= 300 if curve.form not in ("antoine", "watson") else 0.2
            design = curve.sensitivity(self.T, list(numbers)) / curve(self.T)[:, None] * sizes
            data = Data(
                self.y - _log(curve, self.T),
                self.rounding,
                np.ones_like(self.T),
                np.zeros(len(self.T), int),
            )
            fit = robust_fit(design, data, fit)
            numbers = dict(
                zip(
                    numbers,
                    (np.array(list(numbers.values())) + fit.coefficients * sizes).tolist(),
                    strict=True,
                )
            )
        assert fit
        return numbers, fit


def _first_guess(equation: Equation, problem: _Problem) -> Numbers:
    numbers = dict(FORMS[equation.form].start)
    gap = float(np.median(problem.y - _log(problem.curve(numbers), problem.T)))
    return _scaled(equation, numbers, math.exp(gap))


def _scaled(equation: Equation, numbers: Numbers, factor: float) -> Numbers:
    """The constants of the same curve times a factor."""
    if equation.form == "watson":
        return numbers | {"lambda0": numbers["lambda0"] * factor}
    return numbers | {"a": numbers["a"] + math.log10(factor)}


def _other_convention(
    equation: Equation, problem: _Problem, printed: Numbers, sd: Array
) -> str | None:
    """Words for a reading of the printed constants that gives the table."""
    curve, T, ln_unit = problem.curve(printed), problem.T, math.log(equation.unit.scale)
    natural = (
        printed | {"c": printed["c"] * math.log(10)} if equation.form == "kirchhoff" else printed
    )
    readings = {
        "its logarithms are natural ones": (_log(problem.curve(natural), T) - ln_unit)
        / math.log(10)
        + ln_unit,
        "its temperature is in °C": _log(curve, T - 273.15),
        "its temperature is in K": _log(curve, T + 273.15),
    }
    fitting = (words for words, y in readings.items() if np.median(np.abs(y - problem.y) / sd) < 3)
    return next(fitting, None) if equation.of == "P" else None


def _report_factor(
    reader: Reader, equation: Equation, printed: Numbers, ratios: Array, molar_mass: float
) -> Numbers | None:
    factor = float(np.median(ratios))
    named = named_factor(factor, 0.003, molar_mass) if factor > 0 else None
    if not named or np.median(np.abs(ratios / factor - 1)) > 0.01 or named[1] == "a power of ten":
        return None
    name = "lambda0" if equation.form == "watson" else "a"
    cell, scaled = equation.constants.get(name), _scaled(equation, printed, named[0])
    assert cell
    step = cell.resolution * (named[0] if name == "lambda0" else 1)
    text = written(_scaled(equation, printed, factor)[name], math.ceil(-math.log10(step)) + 1)
    evidence = (
        f"{equation.label} must be multiplied by {named[0]:.6g} ({named[1]}) to give the table's "
        f"{equation.of} in {equation.unit.text}."
    )
    reader.ledger.add(
        Finding("unit", cell, evidence, f"{scaled[name]:.7g}", text, 0.99, {cell: text}, size=1)
    )
    reader.ledger.pin(cell, float(text), 0.003 * (abs(float(text)) if name == "lambda0" else 1))
    return printed | {name: float(text)}


def audit_equation(
    reader: Reader, paper: Paper, table: Table, equation: Equation, Tc: float
) -> Curve | None:
    """Establish one printed equation. Returns it mended, or None if the table cannot judge it."""
    ledger, group = reader.ledger, equation.constants
    cells = table.columns[equation.of]
    T, values = ledger.values(table.columns["T"]), ledger.values(cells)
    rows = equation.covers(T) & (values > 0) & (T < Tc)
    # Rows that were computed from the equation hold it far more tightly than measured ones.
    computed = rows & ~paper.is_measured(equation.of, T)
    rows = computed if computed.sum() > len(equation.names) + 2 else rows
    if rows.sum() < len(equation.names) + 2:
        return None
    steps = np.array([reader.resolution(cell) for cell in cells])
    problem = _Problem(
        lambda numbers: equation.curve(numbers, Tc, paper.ice_point),
        T[rows],
        np.log(values[rows]),
        ROUNDING_SD * (steps / values)[rows],
    )
    best, fit = problem.free_fit(_first_guess(equation, problem))
    noise = float(np.median(fit.noise_sd))
    is_exact = noise < 2 * np.median(problem.rounding) and equation.used
    sd = (
        3 * np.hypot(problem.rounding, noise)
        if is_exact
        else np.hypot(problem.rounding, max(1.2 * noise, _SMOOTHING))
    )
    sd *= math.sqrt(max(rows.sum() / 20, 1))

    printed = {
        name: cell.guess if (cell := group.get(name)) else math.nan for name in equation.names
    }
    ratios = np.exp(problem.y - _log(problem.curve(printed), problem.T))
    if mended := _report_factor(reader, equation, printed, ratios, paper.molar_mass):
        return problem.curve(mended)

    sizes = problem.sizes(best)
    unknowns = [
        Unknown(
            n,
            best[n],
            max(sizes[n], abs(best[n])),
            cell=group.get(n),
            exact=n == "n",
            required=True,
        )
        for n in best
    ]

    def residual(numbers: Numbers) -> Array:
        return ((_log(problem.curve(numbers), problem.T) - problem.y) / sd)[fit.inliers]

    search = Search(unknowns, residual, group.cells)
    diagnosis = search.diagnose()
    # Another unit may hide behind a slip in some other constant.
    slips = [change for change in diagnosis.changes if change.plausible]
    if diagnosis.explained and len(slips) == len(diagnosis.changes) - 1 > 0:
        unslipped = printed | {change.unknown.name: float(change.text) for change in slips}
        ratios = np.exp(problem.y - _log(problem.curve(unslipped), problem.T))
        if mended := _report_factor(reader, equation, unslipped, ratios, paper.molar_mass):
            report_changes(
                ledger,
                replace(diagnosis, changes=slips),
                group,
                f"the saturated table's {equation.of}",
            )
            return problem.curve(mended)
    convention = (
        _other_convention(equation, problem, printed, np.hypot(sd, _SMOOTHING))
        if diagnosis.changes
        else None
    )
    if not diagnosis.is_wholesale(len(unknowns)) and not convention:
        report_changes(ledger, diagnosis, group, f"the saturated table's {equation.of}")
        search.pin(ledger, diagnosis)
        mended = {c.unknown.name: float(c.text) for c in diagnosis.changes}
        return problem.curve(printed | mended)
    why = (
        f"gives the table if {convention}"
        if convention
        else "is too far from the table for a few slips"
    )
    finding = report_foreign(ledger, search, group, f"{equation.label} {why}.")
    finding.kind = "unit" if convention else finding.kind
    return problem.curve(best)
