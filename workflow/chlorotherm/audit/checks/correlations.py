"""Printed vapour-pressure and latent-heat equations, against the saturated table."""

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from chlorotherm.audit.case import Case, Stage, paper_check
from chlorotherm.audit.engine.constant_findings import foreign_constants, wrong_constants
from chlorotherm.audit.engine.constant_search import ConstantSearch, Unknown
from chlorotherm.audit.engine.repairs import SUREST
from chlorotherm.audit.engine.robust import ROUNDING_SD, NoisyValues, RobustFit, robust_fit
from chlorotherm.audit.findings import Expectation, Expectations, Kind, correcting
from chlorotherm.audit.surfaces.conversions import Family, named_factor
from chlorotherm.audit.surfaces.dome import Dome
from chlorotherm.paper.paper import Equation, Paper
from chlorotherm.reading.printed import written
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import ICE_POINT, Array
from chlorotherm.thermo.curves import FORMS, Curve

Numbers = dict[str, float]
_SMOOTHING = 0.004  # how near a fitted equation lies to a table that was smoothed by hand
_SMALL_FACTOR = 0.05  # which may as well be a slip, so that is tried first
_SAME_FACTOR, _EVEN_FACTOR = 0.003, 0.01  # molar masses and calories differ by less; and the rows
_INDEPENDENT_ROWS = 20  # a column shares the habits of its authors
_SPARE_ROWS = 2  # beyond the number of constants
_SIZE = 3.0  # a constant's size moves the logarithm by this much
_LINEAR_STEP, _CURVED_STEP, _STEPS = 300.0, 0.2, 5  # in sizes; ln y is not linear in every form
_EXACT_NOISE = 2.0  # times the rounding; with less, the column was computed from the equation
_DESK_ARITHMETIC = 3e-4  # the same, relative: no measured column is as smooth
_EXACT_MARGIN, _ROUGH_MARGIN, _FITS = 3.0, 1.2, 3.0  # times the noise


@dataclass(frozen=True)
class JudgedEquation:
    """A printed equation as mended, with the table that it was judged by."""

    equation: Equation
    curve: Curve
    dome: Dome


def _log(curve: Curve, T: Array) -> Array:
    form = FORMS[curve.form]
    value = form.function(T, curve.constants)
    return (value if form.logarithmic else np.log(value)) + math.log(curve.scale)


@dataclass
class _LogColumn:
    """One equation and the logarithms of the rows that it covers."""

    curve: Callable[[Numbers], Curve]
    T: Array
    y: Array
    rounding: Array

    def gaps(self, numbers: Numbers) -> Array:
        return self.y - _log(self.curve(numbers), self.T)

    def slopes(self, numbers: Numbers) -> tuple[Array, Array]:
        """Of the logarithm in each constant; and each constant's size."""
        curve = self.curve(numbers)
        slopes = curve.sensitivity(self.T, list(numbers)) / curve(self.T)[:, None]
        return slopes, _SIZE / np.nanmedian(np.abs(slopes), axis=0)

    def free_fit(self, equation: Equation) -> tuple[Numbers, RobustFit]:
        numbers, fit = dict(FORMS[equation.form].start), None
        numbers = _scaled(equation, numbers, math.exp(np.median(self.gaps(numbers))))
        for _ in range(_STEPS):
            slopes, sizes = self.slopes(numbers)
            sizes *= _CURVED_STEP if equation.form in ("antoine", "watson") else _LINEAR_STEP
            fit = robust_fit(slopes * sizes, NoisyValues(self.gaps(numbers), self.rounding), fit)
            steps = zip(numbers, (fit.coefficients * sizes).tolist(), strict=True)
            numbers = {name: numbers[name] + step for name, step in steps}
        assert fit
        return numbers, fit


def _scaled(equation: Equation, numbers: Numbers, factor: float) -> Numbers:
    """The constants of the same curve times a factor."""
    if equation.form == "watson":
        return numbers | {"lambda0": numbers["lambda0"] * factor}
    return numbers | {"a": numbers["a"] + math.log10(factor)}


def _other_convention(
    equation: Equation, problem: _LogColumn, printed: Numbers, sd: Array
) -> str | None:
    """Words for a reading of the printed constants that gives the table."""
    curve, T, ln_unit = problem.curve(printed), problem.T, math.log(equation.unit.scale)
    natural = printed | ({"c": printed["c"] * math.log(10)} if equation.form == "kirchhoff" else {})
    exponent = (_log(problem.curve(natural), T) - ln_unit) / math.log(10)
    readings = {
        "its logarithms are natural ones": exponent + ln_unit,
        "its temperature is in °C": _log(curve, T - ICE_POINT),
        "its temperature is in K": _log(curve, T + ICE_POINT),
    }
    fitting = (w for w, y in readings.items() if np.median(np.abs(y - problem.y) / sd) < _FITS)
    return next(fitting, None) if equation.of == "P" else None


def _other_unit(
    equation: Equation, problem: _LogColumn, printed: Numbers, molar_mass: float
) -> tuple[Numbers, list[object]] | None:
    """The constants in the table's unit, and what to report, if they were in another."""
    ratios = np.exp(problem.gaps(printed))
    factor = float(np.median(ratios))
    named = named_factor(factor, _SAME_FACTOR, molar_mass, equation.of) if factor > 0 else None
    uneven = np.median(np.abs(ratios / factor - 1)) > _EVEN_FACTOR
    if not named or uneven or named.family is Family.DECIMAL:  # that is a slip of one constant
        return None
    linear = equation.form == "watson"
    name = "lambda0" if linear else "a"
    cell = equation.constants.get(name)
    assert cell
    step = cell.resolution * (named.value if linear else 1)
    text = written(_scaled(equation, printed, factor)[name], math.ceil(-math.log10(step)) + 1)
    evidence = (
        f"{equation.label} must be multiplied by {named.value:.6g} ({named.words}) to give the "
        f"table's {equation.of} in {equation.unit.text}."
    )
    expectation = Expectation(float(text), _SAME_FACTOR * (abs(float(text)) if linear else 1))
    finding = correcting(Kind.UNIT, {cell: text}, evidence, SUREST)
    return printed | {name: float(text)}, [finding, Expectations({cell: expectation})]


def _establish(
    paper: Paper, dome: Dome, equation: Equation
) -> Generator[object, None, Curve | None]:
    """Report on one equation. Returns it mended, or None if the table cannot judge it."""
    group, T, Tc, values = equation.constants, dome["T"], dome.Tc, dome[equation.of]
    basis = f"the saturated table's {equation.of}"
    rows = equation.covers(T) & (values > 0) & (T < Tc)
    # Rows that were computed from the equation hold it far more tightly than measured ones.
    computed = rows & ~paper.is_measured(equation.of, T)
    fewest = len(equation.names) + _SPARE_ROWS
    if (rows := computed if computed.sum() > fewest else rows).sum() < fewest:
        return None
    rounding = (ROUNDING_SD * dome.reading.steps(dome.table.columns[equation.of]) / values)[rows]
    curve = partial(equation.curve, Tc=Tc, ice_point=paper.ice_point)
    problem = _LogColumn(curve, T[rows], np.log(values[rows]), rounding)
    best, fit = problem.free_fit(equation)
    noise = float(np.median(fit.noise_sd))
    is_computed = noise < max(_EXACT_NOISE * np.median(rounding), _DESK_ARITHMETIC)
    if is_computed and equation.used and rows.sum() > fewest + 1:
        sd = _EXACT_MARGIN * np.hypot(rounding, noise)
    else:
        sd = np.hypot(rounding, max(_ROUGH_MARGIN * noise, _SMOOTHING))
    sd *= math.sqrt(max(rows.sum() / _INDEPENDENT_ROWS, 1))

    printed = {n: cell.guess if (cell := group.get(n)) else math.nan for n in equation.names}
    small = abs(np.median(problem.gaps(printed))) < _SMALL_FACTOR
    if not small and (converted := _other_unit(equation, problem, printed, paper.molar_mass)):
        yield from converted[1]
        return curve(converted[0])

    unknowns = [
        Unknown(n, x, max(size, abs(x)), cell=group.get(n), exact=n == "n")
        for (n, x), size in zip(best.items(), problem.slopes(best)[1], strict=True)
    ]
    search = ConstantSearch(unknowns, lambda c: (problem.gaps(c) / sd)[fit.inliers], group.cells)
    diagnosis = search.diagnose()
    # Another unit may hide behind a slip in some other constant.
    slips = [change for change in diagnosis.changes if change.plausible]
    if diagnosis.explained and len(slips) == len(diagnosis.changes) - 1:
        unslipped = printed | {change.unknown.name: float(change.text) for change in slips}
        if converted := _other_unit(equation, problem, unslipped, paper.molar_mass):
            yield from converted[1]
            yield from wrong_constants(replace(diagnosis, changes=slips), group, basis)
            return curve(converted[0])
    loose = np.hypot(sd, _SMOOTHING)
    if diagnosis.changes and (reading := _other_convention(equation, problem, printed, loose)):
        evidence = f"{equation.label} gives the table if {reading}."
        yield replace(foreign_constants(search, group, evidence), kind=Kind.UNIT)
    elif diagnosis.is_wholesale(len(unknowns)):
        evidence = f"{equation.label} is too far from the table for a few slips."
        yield foreign_constants(search, group, evidence)
    else:
        yield from (*wrong_constants(diagnosis, group, basis), search.expectations(diagnosis))
        return curve(printed | {c.unknown.name: float(c.text) for c in diagnosis.changes})
    return curve(best)


@paper_check(Stage.CONSTANTS)
def correlations(case: Case, paper: Paper, substance: Substance) -> Iterator[object]:
    for equation in paper.equations:
        dome = next((dome for dome in case.domes if equation.of in dome.table), None)
        if dome and (curve := (yield from _establish(paper, dome, equation))):
            yield JudgedEquation(equation, curve, dome)
