"""A surface for any equation of state: the Helmholtz function as a Gaussian process.

Each prediction comes with its own width, which grows at the table's edges and in dense gas.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from chlorotherm.audit.engine.robust import (
    NUDGE,
    ROUNDING_SD,
    THRESHOLD,
    Indices,
    NoisyValues,
    RobustFit,
    robust_fit,
    roughness,
)
from chlorotherm.audit.surfaces.first_guess import compressibility
from chlorotherm.audit.surfaces.helmholtz_terms import SOFTEST, HelmholtzTerms
from chlorotherm.audit.surfaces.states import LIQUID_DENSITY, Critical, States
from chlorotherm.thermo.constants import Array, Mask

# These five are in ln V, H/RT or S/R.
_SUPPORTED = 0.03  # a wider prediction is an extrapolation
_SAME_STATE = 0.1
_LONGEST_STEP = 0.2
_CONVERGED = 1e-4
_FINEST = 1e-6  # further digits would only strain the arithmetic
_GROSS = 25.0  # standard deviations
_WIDEST = 3.0  # ln of the most by which a prior may widen; more makes the passes diverge
_GIBBS_DOUBT = 2.0, 0.4  # without volumes, spreads are wider and support is narrower by these
_NEIGHBOURS = 6
_DISTANCE = np.array([5, 0.5, 1])  # on ln T, ln V and ρ/ρc, so that usual steps are alike
_NEWTON_STEPS = 20
_BETTER = 0.1  # the merit by which another root must beat the present one
_PLAUSIBLE_V = 0.2, 1.3  # times Vc, and times the ideal gas's volume plus Vc
_DENSEST = 0.02  # the quantile of ideal volumes that sets the scale of a table without any
_PASSES = 6  # the volumes, the noise and the prior's widths have then settled


@dataclass(frozen=True)
class HelmholtzSurface:
    states: States
    terms: HelmholtzTerms
    fit: RobustFit
    V: Array  # about which each row was made linear
    expected: Array
    spread: Array

    @property
    def weights(self) -> Array:
        return self.fit.coefficients[: self.terms.count]

    def near(self, T: Array, P: Array, V: Array) -> tuple[Array, Array, Array]:
        """One Newton step from V: the four quantities, their design, and the slopes of P."""
        V = self.terms.R * T / P if self.terms.gibbs else V
        slopes = np.ones((2, len(T))) if self.terms.gibbs else self.terms.slopes(self.weights, T, V)
        base, design = self.terms.linear(T, P, V, slopes)
        return base + design @ self.weights, design, slopes

    def at(self, T: Array, P: Array, V: Array) -> tuple[Array, Array]:
        V = self.terms.R * T / P if self.terms.gibbs else V.copy()
        moving = np.flatnonzero(np.isfinite(T + P + V) & (not self.terms.gibbs))
        for _ in range(_NEWTON_STEPS):
            change = self.near(T[moving], P[moving], V[moving])[0][0] / V[moving] - 1
            V[moving] *= np.exp(np.clip(change, -_LONGEST_STEP, 2 * _LONGEST_STEP))
            if not len(moving := moving[np.abs(change) > _CONVERGED]):
                break
        V[moving] = np.nan
        values, design, slopes = self.near(T, P, V)
        noise = np.einsum("qk,kqn->qn", self.fit.levels, self.terms.noise_spans(T, P, V) ** 2)
        spread = np.sqrt(np.sum((design @ self.fit.root[: self.terms.count]) ** 2, axis=2) + noise)
        supported = (spread < _SUPPORTED * self.terms.sizes(T, V)) & (slopes[0] > 0)
        return np.where(supported, values, np.nan), np.where(supported, spread, np.nan)

    def at_volume(self, T: Array, V: Array) -> Array:
        Z, U, S = self.terms.R * (self.terms.columns(T, V) @ np.append(1, self.weights))
        return np.array([Z * T / V, (Z + U) * T, S])


def _label_errors(surface: HelmholtzSurface) -> tuple[Array, Array]:
    """A design column for each rounded label that rows share, and a variance for the others."""
    states, step = surface.states, NUDGE
    columns, variance = [np.zeros((states.read.size, 0))], np.zeros_like(states.read)
    for axis in np.flatnonzero(states.label_steps.any(axis=1)):
        labels, steps = np.array([states.T, states.P]), states.label_steps[axis]
        T, P = labels * (1 + step * np.eye(2)[:, [axis]])
        slope = surface.near(T, P, surface.V)[0] - surface.near(states.T, states.P, surface.V)[0]
        errors = np.nan_to_num(ROUNDING_SD * steps * slope / (step * labels[axis]))
        values, counts = np.unique(labels[axis, steps > 0], return_counts=True)
        shared = (labels[axis, :, None] == values[counts > 2]) & (steps > 0)[:, None]
        columns.append((errors[:, :, None] * shared).reshape(errors.size, -1))
        variance += errors**2 * ~shared.any(axis=1)
    return np.hstack(columns), variance.ravel()


def _mislabelled(last: HelmholtzSurface) -> Mask:
    """Rows that may have a wrong label, so that their other cells fit by luck or bend the fit."""
    gross = (np.abs(last.fit.gap) > _GROSS * last.fit.sd).reshape(last.spread.shape)
    return (gross.sum(axis=0) > 1) | last.states.whole_isotherms(gross[0])


def _fitted(
    states: States, terms: HelmholtzTerms, V: Array, slopes: Array, last: HelmholtzSurface | None
) -> HelmholtzSurface:
    """One linear fit about the volumes V, afresh or from the `last` one."""
    base, design = terms.linear(states.T, states.P, V, slopes)
    shape, design = base.shape, design.reshape(base.size, -1)
    traits, start, of_labels = None, None, np.zeros(base.size)
    if last:
        columns, of_labels = _label_errors(last)
        design = np.hstack([design, columns])
        traits = np.pad(terms.traits, ((0, columns.shape[1]), (0, 0)))
        doubted = np.tile(_mislabelled(last), len(base))
        start = replace(last.fit, gap=np.where(doubted, np.nan, last.fit.gap))
    steps = np.maximum(states.steps, _FINEST * states.sizes(V)).ravel()
    rounding = np.sqrt((ROUNDING_SD * steps) ** 2 + of_labels)
    spans = terms.noise_spans(states.T, states.P, V).reshape(-1, base.size)
    data = NoisyValues(
        (states.read - base).ravel(), rounding, spans, np.arange(base.size) // len(V)
    )
    fit = robust_fit(design, data, start, traits, 1, _WIDEST)
    # A label that would be off by more than its rounding is taken as printed, to be found wrong.
    if (wrong := np.abs(fit.coefficients[terms.count :]) > THRESHOLD).any():
        rows = design[:, terms.count :][:, wrong].any(axis=1).reshape(shape).any(axis=0)
        states = replace(states, label_steps=states.label_steps * ~rows)
    fitted = base.ravel() + design @ fit.coefficients
    expected = np.where(np.isnan(fit.gap), fitted, states.read.ravel() - fit.gap).reshape(shape)
    unresolved = ROUNDING_SD**2 * np.nan_to_num(steps**2 - states.steps.ravel() ** 2)
    spread = np.sqrt(fit.prediction_sd**2 + fit.noise_sd**2 + of_labels + unresolved).reshape(shape)
    return HelmholtzSurface(states, terms, fit, V, expected, spread)


def _better_volumes(surface: HelmholtzSurface) -> Array:
    """Each row's volume on the surface. A wrong V may have put a row where nothing checks it."""
    states, terms, old = surface.states, surface.terms, surface.V
    change = np.nan_to_num(surface.near(states.T, states.P, old)[0][0] / old - 1)
    V = old * np.exp(np.clip(change, -_LONGEST_STEP, _LONGEST_STEP))

    def merit(values: Array, spread: Array, rows: Indices) -> Array:
        """The number of a row's cells that a root meets, less a little for a wide prediction."""
        sizes = terms.sizes(states.T[rows], values[0])
        meets = np.abs(values - states.read[:, rows]) < _SAME_STATE * sizes
        meets &= spread < _SUPPORTED * sizes
        return meets.sum(axis=0) - np.fmin(spread[0] / np.abs(sizes[0]) / _SUPPORTED, 1) / 2

    best = merit(np.vstack([old, surface.expected[1:]]), surface.spread, np.arange(len(V)))
    best[np.abs(change) > _LONGEST_STEP] = -1
    rows = np.flatnonzero((best < np.isfinite(states.read).sum(axis=0) / 2) & np.isfinite(old))
    if not len(rows):
        return V
    # Start again from the printed volume, if it is out of the fit, and from each neighbour's.
    printed = np.abs(states.read[0, rows])
    starts = [np.where(np.abs(printed / old[rows] - 1) > _SAME_STATE, printed, np.nan)]
    for order in (np.lexsort((states.T, states.P)), np.lexsort((states.P, states.T))):
        for other in order[np.clip(np.argsort(order)[rows] + [[-1], [1]], 0, len(V) - 1)]:
            scaled = old[other] * states.P[other] / states.P[rows]
            is_liquid = terms.critical.V / old[other] > LIQUID_DENSITY
            starts.append(np.where(is_liquid, old[other], scaled))
    for start in starts:
        values, spread = surface.at(states.T[rows], states.P[rows], start)
        score = merit(values, spread, rows)
        # A lone row of one phase is no error, though the other could be extrapolated to it.
        was, now = terms.critical.V / np.array([printed, values[0]]) > LIQUID_DENSITY
        better = (score > best[rows] + _BETTER) & np.isfinite(values[0])
        better &= (score > 0) | ~(was | now)
        V[rows[better]], best[rows[better]] = values[0, better], score[better]
    return V


def _judged(surface: HelmholtzSurface) -> HelmholtzSurface:
    """Widen the spread where neighbours are fitted badly, and withhold every extrapolation."""
    states, terms, V = surface.states, surface.terms, surface.V
    places = _DISTANCE * np.transpose([np.log(states.T), np.log(V), terms.critical.V / V])
    places = np.nan_to_num(places, nan=1e3)
    near = KDTree(places).query(places, min(_NEIGHBOURS + 1, len(V)))[1][:, 1:]
    factor = roughness(surface.fit, np.vstack([near + q * len(V) for q in range(4)])).reshape(4, -1)
    # A cell that has lost its point looks coarse, which must not put it beyond all checking.
    coarsest = _SUPPORTED / THRESHOLD * terms.sizes(states.T, V)
    rounding = np.minimum(np.nan_to_num(ROUNDING_SD * states.steps), coarsest)
    spread = np.sqrt((factor * surface.spread) ** 2 + (factor**2 - 1) * rounding**2)
    wider, narrower = _GIBBS_DOUBT if terms.gibbs and not states.has_volumes else (1, 1)
    spread = wider * spread
    supported = spread < narrower * _SUPPORTED * terms.sizes(states.T, V)
    return replace(surface, expected=np.where(supported, surface.expected, np.nan), spread=spread)


def fit_helmholtz(states: States, critical: Critical, gibbs: bool = False) -> HelmholtzSurface:
    T, V, slopes = states.T, states.R * states.T / states.P, np.ones((2, len(states.T)))
    if gibbs:
        critical = replace(critical, V=float(np.nanquantile(V, _DENSEST)))
    else:
        printed, largest = np.abs(states.read[0]), V + critical.V
        plausible = (printed > _PLAUSIBLE_V[0] * critical.V) & (printed < _PLAUSIBLE_V[1] * largest)
        V = np.where(plausible, printed, largest)
        slopes = np.array(compressibility(critical.T / T, critical.V / V)[1:])
        slopes[0] = np.maximum(slopes[0], 5 * SOFTEST)
    surface = _fitted(
        states, HelmholtzTerms(states, critical, V, gibbs, coarse=True), V, slopes, None
    )
    surface = _fitted(
        states, HelmholtzTerms(states, critical, V, gibbs, coarse=False), V, slopes, surface
    )
    return _settled(surface, _PASSES)


def refit_helmholtz(states: States, last: HelmholtzSurface) -> HelmholtzSurface:
    """After some rows were given other labels or values."""
    now, before = ([each.T, each.P, *each.read] for each in (states, last.states))
    same, gibbs = np.isclose(now, before, equal_nan=True).all(axis=0), last.terms.gibbs
    V = np.where(same | ~(states.read[0] > 0) | gibbs, last.V, states.read[0])
    values, spread = last.at(states.T, states.P, V)
    V = np.where(same | np.isnan(values[0]) | gibbs, V, values[0])
    # Those rows rejoin the fit as far as the last surface believes them.
    gap = np.where(same, last.fit.gap.reshape(spread.shape), np.nan_to_num(states.read - values))
    sd = np.where(same, last.fit.sd.reshape(gap.shape), np.nan_to_num(spread + states.steps, nan=1))
    fit = replace(last.fit, gap=gap.ravel(), sd=sd.ravel())
    values, spread = np.where(same, [last.expected, last.spread], [values, spread])
    return _settled(HelmholtzSurface(states, last.terms, fit, V, values, spread), _PASSES // 2)


def _settled(surface: HelmholtzSurface, passes: int) -> HelmholtzSurface:
    for _ in range(passes):
        states, terms = surface.states, surface.terms
        V = states.R * states.T / states.P if terms.gibbs else _better_volumes(surface)
        surface = _fitted(states, terms, V, surface.near(states.T, states.P, V)[2], surface)
    return _judged(surface)
