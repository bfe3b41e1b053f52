"""Printed vapour-pressure and latent-heat equations, against the saturated table.

The equation's form is first fitted freely to its column, which shows the column's noise and its
wrong cells. The printed constants are then explained in the simplest way that gives the column:
another unit, a few slips, another logarithm or temperature scale, or else another set altogether.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from chlorotherm.audit.case import Case, JudgedEquation, Result
from chlorotherm.audit.engine.constant_findings import foreign_constants, wrong_constants
from chlorotherm.audit.engine.constant_search import ConstantDiagnosis, ConstantSearch
from chlorotherm.audit.engine.repairs import SUREST
from chlorotherm.audit.engine.robust import NoisyValues, RobustFit, robust_fit
from chlorotherm.audit.engine.tolerances import ROUNDING_SD
from chlorotherm.audit.engine.unknowns import Change, Unknown
from chlorotherm.audit.findings import Expectation, Expectations, Kind, correcting
from chlorotherm.audit.stages import Stage, paper_check
from chlorotherm.audit.surfaces.conversions import Family, named_factor
from chlorotherm.audit.surfaces.dome import Dome
from chlorotherm.paper.paper import Equation, Paper
from chlorotherm.reading.printed import written
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import ICE_POINT, Array
from chlorotherm.thermo.curves import FORMS, Curve

Numbers = dict[str, float]

# The free fit.
_SPARE_ROWS = 2  # beyond the number of constants
_SIZE = 3.0  # a constant's size moves the logarithm by this much
_STEPS = 5  # of Gauss-Newton
_LINEAR_STEP = 300.0  # the prior width of a step, in sizes, where ln y is linear in the constants
_CURVED_STEP = 0.2  # and where it is not
_CURVED_FORMS = ("antoine", "watson")

# How near the equation must come to the column.
_EXACT_NOISE = 2.0  # times the rounding; with less, the column was computed from the equation
_DESK_ARITHMETIC = 3e-4  # the same, relative: no measured column is as smooth
_EXACT_MARGIN = 3.0  # times the noise of a computed column
_ROUGH_MARGIN = 1.2  # and of any other
_SMOOTHING = 0.004  # how near a fitted equation lies to a table that was smoothed by hand
_INDEPENDENT_ROWS = 20  # a column shares the habits of its authors
_FITS = 3.0  # standard deviations, within which another convention gives the column

# Another unit.
_SMALL_FACTOR = 0.05  # in ln; it may as well be a slip, so that is tried first
_SAME_FACTOR = 0.003  # molar masses and calories differ by less
_EVEN_FACTOR = 0.01  # and the rows agree on it within this


class _Account(NamedTuple):
    """An explanation of the printed constants: what to report, and the right ones."""

    results: list[Result]
    numbers: Numbers


def _log(curve: Curve, T: Array) -> Array:
    """ln of the curve in SI, even where a wrong constant makes the value itself overflow."""
    form = FORMS[curve.form]
    value = form.function(T, curve.constants)
    return (value if form.logarithmic else np.log(value)) + math.log(curve.scale)


def _scaled(equation: Equation, numbers: Numbers, factor: float) -> Numbers:
    """The constants of the same curve times a factor."""
    if equation.form == "watson":
        return numbers | {"lambda0": numbers["lambda0"] * factor}
    return numbers | {"a": numbers["a"] + math.log10(factor)}


def _changed(printed: Numbers, changes: list[Change]) -> Numbers:
    return printed | {change.unknown.name: float(change.text) for change in changes}


@dataclass(frozen=True)
class _LogColumn:
    """One equation, and the logarithms of the rows that it covers."""

    equation: Equation
    paper: Paper
    Tc: float
    T: Array
    y: Array
    rounding: Array

    def curve(self, numbers: Numbers) -> Curve:
        return self.equation.curve(numbers, Tc=self.Tc, ice_point=self.paper.ice_point)

    def gaps(self, numbers: Numbers) -> Array:
        return self.y - _log(self.curve(numbers), self.T)

    def slopes_and_sizes(self, numbers: Numbers) -> tuple[Array, Array]:
        """The slopes of the logarithm in each constant, and each constant's size."""
        curve = self.curve(numbers)
        slopes = curve.sensitivity(self.T, list(numbers)) / curve(self.T)[:, None]
        return slopes, _SIZE / np.nanmedian(np.abs(slopes), axis=0)

    def free_fit(self) -> tuple[Numbers, RobustFit]:
        form = self.equation.form
        numbers = dict(FORMS[form].start)
        numbers = _scaled(self.equation, numbers, math.exp(np.median(self.gaps(numbers))))
        fit = None
        for _ in range(_STEPS):
            slopes, sizes = self.slopes_and_sizes(numbers)
            sizes *= _CURVED_STEP if form in _CURVED_FORMS else _LINEAR_STEP
            fit = robust_fit(slopes * sizes, NoisyValues(self.gaps(numbers), self.rounding), fit)
            steps = zip(numbers, (fit.coefficients * sizes).tolist(), strict=True)
            numbers = {name: numbers[name] + step for name, step in steps}
        assert fit
        return numbers, fit

    def sd(self, free_fit: RobustFit) -> Array:
        """How far each row may lie from the right equation."""
        noise = float(np.median(free_fit.noise_sd))
        is_smooth = noise < max(_EXACT_NOISE * np.median(self.rounding), _DESK_ARITHMETIC)
        has_rows_to_show_it = len(self.T) > len(self.equation.names) + _SPARE_ROWS + 1
        if is_smooth and self.equation.used and has_rows_to_show_it:
            sd = _EXACT_MARGIN * np.hypot(self.rounding, noise)
        else:
            sd = np.hypot(self.rounding, max(_ROUGH_MARGIN * noise, _SMOOTHING))
        return sd * math.sqrt(max(len(self.T) / _INDEPENDENT_ROWS, 1))


def _column(paper: Paper, dome: Dome, equation: Equation) -> _LogColumn | None:
    """None if the table has too few rows to judge the equation."""
    T, values = dome["T"], dome[equation.of]
    fewest = len(equation.names) + _SPARE_ROWS
    rows = equation.covers(T) & (values > 0) & (T < dome.Tc)
    # Rows that were computed from the equation hold it far more tightly than measured ones.
    computed = rows & ~paper.is_measured(equation.of, T)
    if computed.sum() > fewest:
        rows = computed
    if rows.sum() < fewest:
        return None
    rounding = ROUNDING_SD * dome.reading.steps(dome.table.columns[equation.of]) / values
    return _LogColumn(equation, paper, dome.Tc, T[rows], np.log(values[rows]), rounding[rows])


def _other_convention(column: _LogColumn, printed: Numbers, sd: Array) -> str | None:
    """Words for another reading of a vapour-pressure equation that gives the table."""
    equation, T = column.equation, column.T
    if equation.of != "P":
        return None
    natural = dict(printed)
    if equation.form == "kirchhoff":  # its term in log T is then a natural one too
        natural["c"] *= math.log(10)
    ln_unit = math.log(equation.unit.scale)
    exponent = (_log(column.curve(natural), T) - ln_unit) / math.log(10)
    readings = {
        "its logarithms are natural ones": exponent + ln_unit,
        "its temperature is in °C": _log(column.curve(printed), T - ICE_POINT),
        "its temperature is in K": _log(column.curve(printed), T + ICE_POINT),
    }
    for words, y in readings.items():
        if np.median(np.abs(y - column.y) / sd) < _FITS:
            return words
    return None


def _other_unit(column: _LogColumn, printed: Numbers) -> _Account | None:
    equation = column.equation
    ratios = np.exp(column.gaps(printed))
    factor = float(np.median(ratios))
    if not factor > 0 or np.median(np.abs(ratios / factor - 1)) > _EVEN_FACTOR:
        return None
    named = named_factor(factor, _SAME_FACTOR, column.paper.molar_mass, equation.of)
    if not named or named.family is Family.DECIMAL:  # that is a slip of one constant
        return None

    is_factor = equation.form == "watson"  # in the other forms, a term of the logarithm
    name = "lambda0" if is_factor else "a"
    cell = equation.constants.get(name)
    assert cell
    step = cell.resolution * named.value if is_factor else cell.resolution
    text = written(_scaled(equation, printed, factor)[name], math.ceil(-math.log10(step)) + 1)
    number = float(text)
    tolerance = _SAME_FACTOR * abs(number) if is_factor else _SAME_FACTOR
    evidence = (
        f"{equation.label} must be multiplied by {named.value:.6g} ({named.words}) to give the "
        f"table's {equation.of} in {equation.unit.text}."
    )
    finding = correcting(Kind.UNIT, {cell: text}, evidence, SUREST)
    expectations = Expectations({cell: Expectation(number, tolerance)})
    return _Account([finding, expectations], printed | {name: number})


def _unit_behind_slips(
    column: _LogColumn, printed: Numbers, diagnosis: ConstantDiagnosis, basis: str
) -> _Account | None:
    """The one change that is no likely slip may be another unit."""
    slips = [change for change in diagnosis.changes if change.plausible]
    if not diagnosis.explained or len(slips) != len(diagnosis.changes) - 1:
        return None
    unit = _other_unit(column, _changed(printed, slips))
    if not unit:
        return None
    wrong = wrong_constants(replace(diagnosis, changes=slips), column.equation.constants, basis)
    return _Account([*unit.results, *wrong], unit.numbers)


def _search(column: _LogColumn, best: Numbers, fit: RobustFit) -> ConstantSearch:
    group = column.equation.constants
    sd = column.sd(fit)
    _, sizes = column.slopes_and_sizes(best)
    unknowns = [
        Unknown(name, x, max(size, abs(x)), cell=group.get(name), exact=name == "n")
        for (name, x), size in zip(best.items(), sizes, strict=True)
    ]
    return ConstantSearch(unknowns, lambda x: (column.gaps(x) / sd)[fit.inliers], group.cells)


def _account(column: _LogColumn) -> _Account:
    equation, group = column.equation, column.equation.constants
    printed = {n: cell.guess if (cell := group.get(n)) else math.nan for n in equation.names}
    is_near = abs(np.median(column.gaps(printed))) < _SMALL_FACTOR
    if not is_near and (account := _other_unit(column, printed)):
        return account

    best, fit = column.free_fit()
    search = _search(column, best, fit)
    diagnosis = search.diagnose()
    basis = f"the saturated table's {equation.of}"
    if account := _unit_behind_slips(column, printed, diagnosis, basis):
        return account
    loose_sd = np.hypot(column.sd(fit), _SMOOTHING)
    if diagnosis.changes and (convention := _other_convention(column, printed, loose_sd)):
        evidence = f"{equation.label} gives the table if {convention}."
        return _Account([replace(foreign_constants(search, group, evidence), kind=Kind.UNIT)], best)
    if diagnosis.is_wholesale(len(search.unknowns)):
        evidence = f"{equation.label} is too far from the table for a few slips."
        return _Account([foreign_constants(search, group, evidence)], best)
    wrong = wrong_constants(diagnosis, group, basis)
    return _Account([*wrong, search.expectations(diagnosis)], _changed(printed, diagnosis.changes))


@paper_check(Stage.CONSTANTS)
def correlations(case: Case, paper: Paper, substance: Substance) -> Iterator[Result]:
    for equation in paper.equations:
        dome = next((dome for dome in case.domes if equation.of in dome.table), None)
        if dome and (column := _column(paper, dome, equation)):
            account = _account(column)
            yield from account.results
            yield JudgedEquation(equation, column.curve(account.numbers), dome)
