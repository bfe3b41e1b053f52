"""Printed vapour-pressure and latent-heat equations, against the saturated table."""

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, replace

import numpy as np

from chlorotherm.audit.case import Case, Stage, paper_check
from chlorotherm.audit.checks.saturated import domes
from chlorotherm.audit.engine.constant_search import (
    Search,
    Unknown,
    foreign_constants,
    wrong_constants,
)
from chlorotherm.audit.engine.repairs import SUREST
from chlorotherm.audit.engine.robust import ROUNDING_SD, Data, Fit, robust_fit
from chlorotherm.audit.findings import Kind, Pin, Pins, mending
from chlorotherm.audit.surfaces.conversions import Family, named_factor
from chlorotherm.audit.surfaces.dome import Dome
from chlorotherm.data.paper import Equation, Paper
from chlorotherm.data.printed import written
from chlorotherm.data.substance import Substance
from chlorotherm.thermo.constants import ICE_POINT, Array
from chlorotherm.thermo.curves import FORMS, Curve

Numbers = dict[str, float]
_SMOOTHING = 0.004  # how near a fitted equation lies to a table that was smoothed by hand
_SMALL_FACTOR = 0.05
_SAME_FACTOR = 0.003  # molar masses and calories differ by less
_INDEPENDENT_ROWS = 20  # a column shares the habits of its authors


@dataclass(frozen=True)
class Correlation:
    """A printed equation as mended, with the table that it was judged by."""

    equation: Equation
    curve: Curve
    dome: Dome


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

    def free_fit(self, numbers: Numbers) -> tuple[Numbers, Fit]:
        fit = None
        for _ in range(5):
            curve, sizes = self.curve(numbers), np.array(list(self.sizes(numbers).values()))
            # The logarithm is linear in these forms' constants, so their steps need no bound.
            sizes *= 300 if curve.form not in ("antoine", "watson") else 0.2
            design = curve.sensitivity(self.T, list(numbers)) / curve(self.T)[:, None] * sizes
            data = Data(self.y - _log(curve, self.T), self.rounding)
            fit = robust_fit(design, data, fit)
            numbers = {
                n: numbers[n] + float(step)
                for n, step in zip(numbers, fit.coefficients * sizes, strict=True)
            }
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
        "its temperature is in °C": _log(curve, T - ICE_POINT),
        "its temperature is in K": _log(curve, T + ICE_POINT),
    }
    fitting = (words for words, y in readings.items() if np.median(np.abs(y - problem.y) / sd) < 3)
    return next(fitting, None) if equation.of == "P" else None


def _other_unit(
    equation: Equation, problem: _Problem, printed: Numbers, molar_mass: float
) -> tuple[Numbers, list[object]] | None:
    """The constants in the table's unit, and what to report, if they were in another."""
    ratios = np.exp(problem.y - _log(problem.curve(printed), problem.T))
    factor = float(np.median(ratios))
    named = named_factor(factor, _SAME_FACTOR, molar_mass) if factor > 0 else None
    # A power of ten is a slip of one constant.
    if not named or np.median(np.abs(ratios / factor - 1)) > 0.01 or named.family is Family.DECIMAL:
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
    pin = Pin(float(text), _SAME_FACTOR * (abs(float(text)) if linear else 1))
    return printed | {name: float(text)}, [
        mending(Kind.UNIT, {cell: text}, evidence, SUREST),
        Pins({cell: pin}),
    ]


def _establish(
    paper: Paper, dome: Dome, equation: Equation
) -> Generator[object, None, Curve | None]:
    """Report on one equation. Returns it mended, or None if the table cannot judge it."""
    group, T, Tc, values = equation.constants, dome["T"], dome.Tc, dome[equation.of]
    basis = f"the saturated table's {equation.of}"
    rows = equation.covers(T) & (values > 0) & (T < Tc)
    # Rows that were computed from the equation hold it far more tightly than measured ones.
    computed = rows & ~paper.is_measured(equation.of, T)
    rows = computed if computed.sum() > len(equation.names) + 2 else rows
    if rows.sum() < len(equation.names) + 2:
        return None
    steps = dome.reading.steps(dome.table.columns[equation.of])
    problem = _Problem(
        lambda numbers: equation.curve(numbers, Tc, paper.ice_point),
        T[rows],
        np.log(values[rows]),
        ROUNDING_SD * (steps / values)[rows],
    )
    best, fit = problem.free_fit(_first_guess(equation, problem))
    noise = float(np.median(fit.noise_sd))
    is_exact = (
        noise < 2 * np.median(problem.rounding) and equation.used and rows.sum() > len(best) + 3
    )
    sd = (
        3 * np.hypot(problem.rounding, noise)
        if is_exact
        else np.hypot(problem.rounding, max(1.2 * noise, _SMOOTHING))
    )
    sd *= math.sqrt(max(rows.sum() / _INDEPENDENT_ROWS, 1))

    printed = {
        name: cell.guess if (cell := group.get(name)) else math.nan for name in equation.names
    }
    # A small factor may as well be a slip, so that is tried first.
    small = abs(np.median(problem.y - _log(problem.curve(printed), problem.T))) < _SMALL_FACTOR
    if not small and (converted := _other_unit(equation, problem, printed, paper.molar_mass)):
        yield from converted[1]
        return problem.curve(converted[0])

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
    if diagnosis.explained and len(slips) == len(diagnosis.changes) - 1:
        unslipped = printed | {change.unknown.name: float(change.text) for change in slips}
        if converted := _other_unit(equation, problem, unslipped, paper.molar_mass):
            yield from (
                *converted[1],
                *wrong_constants(replace(diagnosis, changes=slips), group, basis),
            )
            return problem.curve(converted[0])
    convention = (
        _other_convention(equation, problem, printed, np.hypot(sd, _SMOOTHING))
        if diagnosis.changes
        else None
    )
    if not diagnosis.is_wholesale(len(unknowns)) and not convention:
        yield from (*wrong_constants(diagnosis, group, basis), search.pins(diagnosis))
        mended = {c.unknown.name: float(c.text) for c in diagnosis.changes}
        return problem.curve(printed | mended)
    why = (
        f"gives the table if {convention}"
        if convention
        else "is too far from the table for a few slips"
    )
    finding = foreign_constants(search, group, f"{equation.label} {why}.")
    yield replace(finding, kind=Kind.UNIT) if convention else finding
    return problem.curve(best)


@paper_check(Stage.CONSTANTS)
def correlations(case: Case, paper: Paper, substance: Substance) -> Iterator[object]:
    for equation in paper.equations:
        dome = next((dome for dome in domes(case) if equation.of in dome.table), None)
        if dome and (curve := (yield from _establish(paper, dome, equation))):
            yield Correlation(equation, curve, dome)
