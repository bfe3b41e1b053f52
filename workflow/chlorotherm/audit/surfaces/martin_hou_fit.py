"""Fit Martin and Hou's form to a table, without any printed constant.

The fit starts from a typical fluid with the table's critical point, and frees the constants in
order of how safely the table gives them: the ideal gas, the second virial coefficient, all that
enter linearly, and last b and k. Each step is one robust Gauss-Newton step. Terms for a drift in T,
or for another gas constant or calorie, join only if they improve the fit by more than their price.
"""

from dataclasses import fields, replace

import numpy as np

from chlorotherm.audit.engine.robust import NoisyValues, RobustFit, robust_fit
from chlorotherm.audit.engine.tolerances import ROUNDING_SD
from chlorotherm.audit.surfaces.martin_hou import (
    GIVEN,
    IDEAL_NAMES,
    Constants,
    MartinHouSurface,
    Tangent,
    fluid_of,
    generalised,
    typical_sizes,
)
from chlorotherm.audit.surfaces.states import ENTHALPY, ENTROPY, VAPOUR_Z, Critical, States
from chlorotherm.thermo.constants import Array, Mask
from chlorotherm.thermo.martin_hou.equation import LINEAR_CONSTANTS

AT_ROUNDING = 2.0  # noise beside the rounding, below which a table may well have this form
_HOPELESS = 15.0  # the same, beyond what another gas constant or calorie could cause

# By how much a richer surface must lower the score.
_DRIFT_PRICE = 60.0
_DRIFT_PRICE_A_CELL = 0.1
_CONVENTION_PRICE = 25.0
_ISOTHERM_PRICE = 40.0

_LINEAR = [*LINEAR_CONSTANTS, *IDEAL_NAMES]
_VIRIAL = [*IDEAL_NAMES, "A2", "B2", "C2"]
_SETTLED = 3e-3  # a step of b and of k, in their typical sizes
_MOST_STEPS = 8
_NEAR = np.c_[[0.4, 2, 2]]  # in ln V, H/RT and S/R; a rough fluid misses no sound cell by more
_END_ISOTHERMS = 3  # that a wrong last one bends
_BENT = 0.3  # the share of their cells whose misses cast doubt on it


def _mode(values: Array) -> float:
    """The middle of the narrowest range that holds a third of the values; 0 if they are few."""
    values = np.sort(values[np.isfinite(values)])
    third = len(values) // 3
    if not third:
        return 0.0
    start = np.argmin(values[third:] - values[:-third])
    return float(values[start + third // 2])


class _Fitter:
    def __init__(self, states: States, critical: Critical, declared: bool) -> None:
        self.states = states
        self.declared = declared
        self.start = generalised(states.R, critical)
        self.sizes = typical_sizes(states.R, critical)
        self.y = states.read[:GIVEN].ravel()
        self.quantity = np.repeat(np.arange(GIVEN), len(states.T))  # of each entry of y

    def _tangent(self, constants: Constants) -> Tangent:
        T, P, printed = self.states.T, self.states.P, self.states.V
        fluid = fluid_of(constants)
        V = fluid.eos.volume(T, P)
        Z = P * printed / (self.states.R * T)
        # Close to saturation a rough fluid may have no root where the table's own has one.
        return Tangent(fluid, T, P, np.where(np.isnan(V) & (Z > VAPOUR_Z) & (Z < 1), printed, V))

    def _on_new_roots(self, surface: MartinHouSurface) -> MartinHouSurface:
        return replace(surface, tangent=self._tangent(surface.constants))

    def _gaps(self, surface: MartinHouSurface) -> Array:
        return self.y - surface.tangent(surface.constants)

    def _step(
        self, surface: MartinHouSurface, names: list[str], only: Mask | None = None
    ) -> MartinHouSurface:
        """One Gauss-Newton step of these constants, with the prior about the generalised fluid.

        A step on `only` some of the cells starts afresh.
        """
        constants = surface.constants
        sizes = {name: self.sizes[name] for name in names}
        columns = surface.tangent.columns(constants, sizes)
        # The ideal-gas constants have a wide prior about their last values.
        centre = {n: constants[n] if n in IDEAL_NAMES else self.start[n] for n in names}
        to_centre = [(centre[name] - constants[name]) / sizes[name] for name in names]
        gaps = self._gaps(surface) - columns @ to_centre
        design = np.hstack([surface.extra_columns(surface.tangent), columns])
        if only is None:
            fit = robust_fit(design, replace(surface.data, y=gaps), surface.fit)
        else:
            fit = robust_fit(design, replace(surface.data, y=np.where(only, gaps, np.nan)))
        steps = zip(names, fit.coefficients[-len(names) :].tolist(), strict=True)
        moved = {name: centre[name] + step * sizes[name] for name, step in steps}
        return replace(surface, constants=constants | moved, fit=fit)

    def _refit_linear(self, surface: MartinHouSurface) -> MartinHouSurface:
        """Refit the constants that enter linearly, before and after solving for the roots again."""
        return self._step(self._on_new_roots(self._step(surface, _LINEAR)), _LINEAR)

    def _settle(self, surface: MartinHouSurface, steps: int) -> MartinHouSurface:
        """Fit every constant, until the two that enter nonlinearly stand still."""
        for _ in range(steps):
            last = surface
            surface = self._step(last, list(self.sizes))
            moved = max(abs(surface.constants[n] - last.constants[n]) / self.sizes[n] for n in "bk")
            # A table of another form lets them wander, and gains nothing by it.
            stalled = surface.excess > max(last.excess, AT_ROUNDING) and not self.declared
            if moved < _SETTLED or stalled:
                break
        return self._refit_linear(surface)

    def _unfitted(self) -> MartinHouSurface:
        states = self.states
        spans = np.concatenate([states.ideal_V, np.ones(2 * len(states.T))])
        rounding = ROUNDING_SD * states.steps[:GIVEN].ravel()
        data = NoisyValues(self.y, rounding, spans, self.quantity)
        no_fit = RobustFit(**{field.name: np.zeros(0) for field in fields(RobustFit)})
        return MartinHouSurface(states, self.start, self._tangent(self.start), data, no_fit)

    def _with_ideal_gas(self, surface: MartinHouSurface) -> MartinHouSurface:
        """The heat capacity from S, whose sign is never lost, and then the zero of H."""
        has_entropies = np.isfinite(self.states.read[ENTROPY]).sum() > len(IDEAL_NAMES)
        cells = self.quantity == (ENTROPY if has_entropies else ENTHALPY)
        for _ in range(2):  # the second has its prior about the first's result
            surface = self._step(surface, list(IDEAL_NAMES), cells)
        zero = surface.constants["CH"] + _mode(self._gaps(surface)[self.quantity == ENTHALPY])
        return replace(surface, constants=surface.constants | {"CH": zero})

    def plain(self) -> MartinHouSurface:
        """The form alone, with no drift."""
        surface = self._with_ideal_gas(self._unfitted())
        for names in (_VIRIAL, _LINEAR):
            reach = np.ravel(_NEAR * self.states.sizes(surface.tangent.V)[:GIVEN])
            near = np.abs(self._gaps(surface)) < reach
            surface = self._on_new_roots(self._step(surface, names, near))
        return self._settle(self._refit_linear(surface), _MOST_STEPS)

    def enriched(self, surface: MartinHouSurface) -> MartinHouSurface:
        """Add each kind of drift that improves the score by more than its price."""
        of_drift = _DRIFT_PRICE + _DRIFT_PRICE_A_CELL * np.isfinite(self.y).sum()
        prices = {Tangent.temperature_drift: of_drift, Tangent.conventions: _CONVENTION_PRICE}
        for extra, price in prices.items():
            richer = self._step(replace(surface, extras=[extra, *surface.extras]), list(self.sizes))
            if richer.fit.score < surface.fit.score - price:
                surface = self._settle(richer, _MOST_STEPS // 2)
        return surface


def _is_bent(surface: MartinHouSurface, isotherms: Array) -> bool:
    cells = np.tile(np.isin(surface.states.T, isotherms), GIVEN) & np.isfinite(surface.fit.gap)
    return bool(np.mean(~surface.fit.inliers[cells]) > _BENT)


def _without_wrong_end(
    surface: MartinHouSurface, critical: Critical, declared: bool
) -> MartinHouSurface:
    """A wrong isotherm at either end can bend the surface towards itself, or pass for a drift."""
    states = surface.states
    isotherms = np.unique(states.T[states.T > 0])
    if len(isotherms) < 2 * _END_ISOTHERMS:
        return surface
    for inwards in (isotherms[::-1], isotherms):
        if not (surface.drifts or _is_bent(surface, inwards[:_END_ISOTHERMS])):
            continue
        read = np.where(states.T == inwards[0], np.nan, states.read)
        fitter = _Fitter(replace(states, read=read), critical, declared)
        without = fitter.plain()
        # Both are scored on the same cells. A plain fit need only come near one with a drift.
        gaps = np.where(np.isfinite(without.fit.gap), surface.fit.gap, np.nan)
        allowance = _ISOTHERM_PRICE if surface.drifts else -_ISOTHERM_PRICE
        if without.fit.score < replace(surface.fit, gap=gaps).score + allowance:
            return fitter.enriched(without)
    return surface


def fit_martin_hou(states: States, critical: Critical, declared: bool) -> MartinHouSurface | None:
    """Unless a paper has `declared` the form, give up once the volumes show another."""
    fitter = _Fitter(states, critical, declared)
    surface = fitter.plain()
    if not declared and surface.excess > _HOPELESS:
        return None
    surface = fitter.enriched(surface)
    if not declared and surface.excess > AT_ROUNDING:
        return None
    return _without_wrong_end(surface, critical, declared)
