"""Fit the Helmholtz surface to a table.

About a fixed volume for each row the fit is linear, so it alternates: one robust linear fit, then
each row's volume is moved onto the new surface. The first fit has few terms and cannot bend towards
an error; the later ones inherit its outliers. A row that meets few of its cells is tried on other
roots, since a misprinted volume may have put it in the wrong phase. At the end the spreads are
widened where neighbours fit badly, and extrapolations are withheld.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from chlorotherm.audit.engine.robust import NoisyValues, robust_fit, roughness
from chlorotherm.audit.engine.tolerances import NUDGE, ROUNDING_SD, THRESHOLD, Indices
from chlorotherm.audit.surfaces.cubic import redlich_kwong
from chlorotherm.audit.surfaces.helmholtz import LONGEST_STEP, SUPPORTED, HelmholtzSurface
from chlorotherm.audit.surfaces.helmholtz_terms import SOFTEST_GUESS, HelmholtzTerms
from chlorotherm.audit.surfaces.states import (
    ENTHALPY,
    LIQUID_DENSITY,
    QUANTITIES,
    VOLUME,
    Critical,
    States,
    natural_sizes,
)
from chlorotherm.thermo.constants import Array, Mask

_PASSES = 6  # the volumes, the noise and the prior's widths have then settled
_FINEST = 1e-6  # in natural sizes; further digits would only strain the arithmetic
_GROSS = 25.0  # standard deviations; no misfit is as large
_WIDEST = 3.0  # ln of the most by which a prior may widen; more makes the passes diverge
_SHARED_LABEL = 3  # rows, from which a label's rounding error is fitted

# Finding each row's volume.
_SAME_STATE = 0.1  # in natural sizes; another root differs by more
_BETTER = 0.1  # the merit by which another root must beat the present one
_SMALLEST_V = 0.2  # times Vc; no liquid is as dense
_LARGEST_V = 1.3  # times the ideal gas's volume plus Vc
_DENSEST = 0.02  # the quantile of ideal volumes that sets the scale of a table without any

# The final spreads.
_NEIGHBOURS = 6  # that show how rough the fit is at a row
_DISTANCE = np.array([5, 0.5, 1])  # on ln T, ln V and ρ/ρc, so that usual steps are alike
_NOWHERE = 1e3  # the coordinate of a row that has none
# Without volumes a surface does not know how dense a state is, and is too sure of itself.
_BLIND_SPREAD = 2.0
_BLIND_SUPPORT = 0.4


def _label_errors(surface: HelmholtzSurface) -> tuple[Array, Array]:
    """A design column for each rounded label that rows share, and a variance for the others."""
    states = surface.states
    labels = np.array([states.T, states.P])
    columns = [np.zeros((states.read.size, 0))]
    variance = np.zeros_like(states.read)
    for axis in np.flatnonzero(states.label_steps.any(axis=1)):
        nudged = labels.copy()
        nudged[axis] *= 1 + NUDGE
        change = surface.near(nudged[0], nudged[1], surface.V).values
        change = change - surface.near(states.T, states.P, surface.V).values
        steps = states.label_steps[axis]
        errors = np.nan_to_num(ROUNDING_SD * steps * change / (NUDGE * labels[axis]))

        is_rounded = steps > 0
        values, counts = np.unique(labels[axis, is_rounded], return_counts=True)
        # By row, and by shared label: whether the row has it.
        has = (labels[axis, :, None] == values[counts >= _SHARED_LABEL]) & is_rounded[:, None]
        columns.append((errors[:, :, None] * has).reshape(errors.size, -1))
        variance += errors**2 * ~has.any(axis=1)
    return np.hstack(columns), variance.ravel()


def _mislabelled(last: HelmholtzSurface) -> Mask:
    """Rows that may have a wrong label, so that their other cells fit by luck or bend the fit."""
    gross = (np.abs(last.fit.gap) > _GROSS * last.fit.sd).reshape(last.spread.shape)
    return (gross.sum(axis=0) > 1) | last.states.whole_isotherms(gross[VOLUME])


def _without_slack(states: States, label_columns: Array, label_errors: Array) -> States:
    """A label that would be off by more than its rounding is taken as exact, to be found wrong."""
    wrong = np.abs(label_errors) > THRESHOLD
    if not wrong.any():
        return states
    rows = label_columns[:, wrong].any(axis=1).reshape(states.read.shape).any(axis=0)
    return replace(states, label_steps=states.label_steps * ~rows)


def _linear_fit(
    states: States, terms: HelmholtzTerms, V: Array, slopes: Array, last: HelmholtzSurface | None
) -> HelmholtzSurface:
    """One fit about the volumes V, afresh or from the `last` one."""
    base, design = terms.linear(states.T, states.P, V, slopes)
    shape = base.shape
    design = design.reshape(base.size, -1)
    traits = start = None
    label_variance = np.zeros(base.size)
    if last:
        label_columns, label_variance = _label_errors(last)
        design = np.hstack([design, label_columns])
        traits = np.pad(terms.traits, ((0, label_columns.shape[1]), (0, 0)))
        doubted = np.tile(_mislabelled(last), len(QUANTITIES))
        start = replace(last.fit, gap=np.where(doubted, np.nan, last.fit.gap))

    steps = np.maximum(states.steps, _FINEST * states.sizes(V)).ravel()
    data = NoisyValues(
        y=(states.read - base).ravel(),
        rounding=np.sqrt((ROUNDING_SD * steps) ** 2 + label_variance),
        spans=terms.noise_spans(states.T, states.P, V).reshape(-1, base.size),
        groups=np.repeat(np.arange(len(QUANTITIES)), len(V)),
    )
    fit = robust_fit(design, data, start, traits, rounds=1, widest=_WIDEST)

    fitted = base.ravel() + design @ fit.coefficients
    expected = np.where(np.isnan(fit.gap), fitted, states.read.ravel() - fit.gap)
    unresolved = ROUNDING_SD**2 * np.nan_to_num(steps**2 - states.steps.ravel() ** 2)
    spread = np.sqrt(fit.prediction_sd**2 + fit.noise_sd**2 + label_variance + unresolved)
    states = _without_slack(states, design[:, terms.count :], fit.coefficients[terms.count :])
    return HelmholtzSurface(states, terms, fit, V, expected.reshape(shape), spread.reshape(shape))


def _merit(states: States, rows: Indices, values: Array, spread: Array) -> Array:
    """The number of each row's cells that a root meets, less a little for a wide prediction."""
    sizes = natural_sizes(states.R, states.T[rows], values[VOLUME])
    meets = np.abs(values - states.read[:, rows]) < _SAME_STATE * sizes
    meets &= spread < SUPPORTED * sizes
    vagueness = np.fmin(spread[VOLUME] / np.abs(sizes[VOLUME]) / SUPPORTED, 1)
    return meets.sum(axis=0) - vagueness / 2


def _is_liquid(surface: HelmholtzSurface, V: Array) -> Mask:
    return surface.terms.critical.V / V > LIQUID_DENSITY


def _other_starts(surface: HelmholtzSurface, rows: Indices) -> Iterator[Array]:
    """The printed volume, if the row has left it, and those of its four neighbours."""
    T, P, V = surface.states.T, surface.states.P, surface.V
    printed = np.abs(surface.states.V[rows])
    yield np.where(np.abs(printed / V[rows] - 1) > _SAME_STATE, printed, np.nan)
    for order in (np.lexsort((T, P)), np.lexsort((P, T))):
        places = np.argsort(order)[rows]
        for side in (-1, 1):
            other = order[np.clip(places + side, 0, len(V) - 1)]
            as_gas = V[other] * P[other] / P[rows]
            yield np.where(_is_liquid(surface, V[other]), V[other], as_gas)


def _better_volumes(surface: HelmholtzSurface) -> Array:
    """Each row's volume on the surface. A wrong V may have put a row where nothing checks it."""
    states, old = surface.states, surface.V
    change = np.nan_to_num(surface.near(states.T, states.P, old).values[VOLUME] / old - 1)
    V = old * np.exp(np.clip(change, -LONGEST_STEP, LONGEST_STEP))

    present = np.vstack([old, surface.expected[ENTHALPY:]])
    best = _merit(states, np.arange(len(V)), present, surface.spread)
    best[np.abs(change) > LONGEST_STEP] = -1  # it is on no root at all
    meets_few = best < np.isfinite(states.read).sum(axis=0) / 2
    rows = np.flatnonzero(meets_few & np.isfinite(old))
    if not len(rows):
        return V
    for start in _other_starts(surface, rows):
        values, spread = surface.at(states.T[rows], states.P[rows], start)
        merit = _merit(states, rows, values, spread)
        better = (merit > best[rows] + _BETTER) & np.isfinite(values[VOLUME])
        # A lone row of one phase is no error, though the other could be extrapolated to it.
        liquid = _is_liquid(surface, np.abs(states.V[rows])) | _is_liquid(surface, values[VOLUME])
        better &= (merit > 0) | ~liquid
        V[rows[better]] = values[VOLUME, better]
        best[rows[better]] = merit[better]
    return V


def _roughness(surface: HelmholtzSurface) -> Array:
    """Of the fit at each cell, by the same quantity in the nearest rows."""
    T, V = surface.states.T, surface.V
    places = _DISTANCE * np.transpose([np.log(T), np.log(V), surface.terms.critical.V / V])
    places = np.nan_to_num(places, nan=_NOWHERE)
    _, nearest = KDTree(places).query(places, min(_NEIGHBOURS + 1, len(V)))
    others = nearest[:, 1:]  # the first is the row itself
    cells = np.vstack([others + quantity * len(V) for quantity in range(len(QUANTITIES))])
    return roughness(surface.fit, cells).reshape(len(QUANTITIES), -1)


def _with_final_spreads(surface: HelmholtzSurface) -> HelmholtzSurface:
    """Widen the spread where neighbours are fitted badly, and withhold every extrapolation."""
    states = surface.states
    sizes = states.sizes(surface.V)
    factor = _roughness(surface)
    # A cell that has lost its point looks coarse, which must not put it beyond all checking.
    rounding = np.minimum(np.nan_to_num(ROUNDING_SD * states.steps), SUPPORTED / THRESHOLD * sizes)
    spread = np.sqrt((factor * surface.spread) ** 2 + (factor**2 - 1) * rounding**2)
    widest = SUPPORTED
    if surface.terms.gibbs and not states.has_volumes:
        spread *= _BLIND_SPREAD
        widest *= _BLIND_SUPPORT
    expected = np.where(spread < widest * sizes, surface.expected, np.nan)
    return replace(surface, expected=expected, spread=spread)


def _settled(surface: HelmholtzSurface, passes: int) -> HelmholtzSurface:
    for _ in range(passes):
        states, terms = surface.states, surface.terms
        V = states.ideal_V if terms.gibbs else _better_volumes(surface)
        slopes = surface.near(states.T, states.P, V).slopes
        surface = _linear_fit(states, terms, V, slopes, surface)
    return _with_final_spreads(surface)


def _first_volumes(states: States, critical: Critical) -> tuple[Array, Array]:
    """The printed volumes where they are plausible, and a cubic's slopes of P there."""
    printed = np.abs(states.V)
    of_gas = states.ideal_V + critical.V
    plausible = (printed > _SMALLEST_V * critical.V) & (printed < _LARGEST_V * of_gas)
    V = np.where(plausible, printed, of_gas)
    cubic = redlich_kwong(critical.T / states.T, critical.V / V)
    return V, np.array([np.maximum(cubic.stiffness, SOFTEST_GUESS), cubic.thermal_pressure])


def fit_helmholtz(states: States, critical: Critical, gibbs: bool = False) -> HelmholtzSurface:
    """With `gibbs`, the surface is a function of T and P, and needs no volumes."""
    if gibbs:
        V = states.ideal_V
        slopes = np.ones((2, len(V)))
        critical = replace(critical, V=float(np.nanquantile(V, _DENSEST)))
    else:
        V, slopes = _first_volumes(states, critical)
    coarse_terms = HelmholtzTerms(states, critical, V, gibbs, coarse=True)
    coarse = _linear_fit(states, coarse_terms, V, slopes, None)
    terms = HelmholtzTerms(states, critical, V, gibbs, coarse=False)
    return _settled(_linear_fit(states, terms, V, slopes, coarse), _PASSES)


def refit_helmholtz(states: States, last: HelmholtzSurface) -> HelmholtzSurface:
    """After some rows were given other labels or values."""
    now, before = ([each.T, each.P, *each.read] for each in (states, last.states))
    same = np.isclose(now, before, equal_nan=True).all(axis=0)
    keeps_V = same | last.terms.gibbs
    V = np.where(keeps_V | ~(states.V > 0), last.V, states.V)
    values, spread = last.at(states.T, states.P, V)
    V = np.where(keeps_V | np.isnan(values[VOLUME]), V, values[VOLUME])

    # Those rows rejoin the fit as far as the last surface believes them.
    shape = spread.shape
    gap = np.where(same, last.fit.gap.reshape(shape), np.nan_to_num(states.read - values))
    sd = np.where(same, last.fit.sd.reshape(shape), np.nan_to_num(spread + states.steps, nan=1))
    start = HelmholtzSurface(
        states,
        last.terms,
        replace(last.fit, gap=gap.ravel(), sd=sd.ravel()),
        V,
        expected=np.where(same, last.expected, values),
        spread=np.where(same, last.spread, spread),
    )
    return _settled(start, _PASSES // 2)
