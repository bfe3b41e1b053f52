"""Fit Martin and Hou's form to a table. Terms for drift join it only if the table needs them."""

from dataclasses import fields, replace

import numpy as np

from chlorotherm.audit.engine.robust import ROUNDING_SD, NoisyValues, RobustFit, robust_fit
from chlorotherm.audit.surfaces.martin_hou import (
    IDEAL_NAMES,
    Constants,
    MartinHouSurface,
    Tangent,
    fluid_of,
    generalised,
    typical_sizes,
)
from chlorotherm.audit.surfaces.states import VAPOUR_Z, Critical, States
from chlorotherm.thermo.constants import Mask
from chlorotherm.thermo.martin_hou.equation import LINEAR_CONSTANTS

AT_ROUNDING = 2.0  # noise beside the rounding, below which a table may well have this form
_HOPELESS = 15.0  # the same, beyond what another gas constant or calorie could cause
# By how much a richer surface must lower the score.
_DRIFT_PRICE, _DRIFT_PRICE_A_CELL, _CONVENTION_PRICE, _ISOTHERM_PRICE = 60.0, 0.1, 25.0, 40.0
_LINEAR = [*LINEAR_CONSTANTS, *IDEAL_NAMES]
_SETTLED, _MOST_STEPS = 3e-3, 8  # a step of b and of k, in their typical sizes
_NEAR = np.array([[0.4], [2], [2]])  # in ln V, H/RT and S/R; a rough fluid misses no cell by more
_END_ISOTHERMS, _BENT = 3, 0.3  # and the share of their cells whose misses cast doubt on the last


class _Fitter:
    def __init__(self, states: States, critical: Critical, declared: bool) -> None:
        self.declared = declared
        self.states, self.start = states, generalised(states.R, critical)
        self.sizes, self.y = typical_sizes(states.R, critical), states.read[:3].ravel()

    def tangent(self, constants: Constants) -> Tangent:
        fluid, T, P, read = fluid_of(constants), self.states.T, self.states.P, self.states.read[0]
        V, Z = fluid.eos.volume(T, P), P * read / (self.states.R * T)
        # Close to saturation a rough fluid may have no root where the table's own has one.
        return Tangent(fluid, T, P, np.where(np.isnan(V) & (Z > VAPOUR_Z) & (Z < 1), read, V))

    def step(
        self, surface: MartinHouSurface, names: list[str], only: Mask | None = None
    ) -> MartinHouSurface:
        """One Gauss-Newton step, with the prior about the generalised fluid.

        A step on `only` some of the cells starts afresh.
        """
        tangent, constants = surface.tangent, surface.constants
        sizes = {name: self.sizes[name] for name in names}
        own = tangent.columns(constants, sizes)
        # The ideal-gas constants have a wide prior about their last values.
        centre = {n: constants[n] if n in IDEAL_NAMES else self.start[n] for n in names}
        to_centre = [(centre[name] - constants[name]) / sizes[name] for name in names]
        gap = self.y - tangent(constants) - own @ to_centre
        data = replace(surface.data, y=gap if only is None else np.where(only, gap, np.nan))
        design = np.hstack([surface.extra_columns(tangent), own])
        fit = robust_fit(design, data, surface.fit if only is None else None)
        moves = zip(names, fit.coefficients[-len(names) :].tolist(), strict=True)
        moved = {name: centre[name] + move * sizes[name] for name, move in moves}
        return replace(surface, constants=constants | moved, fit=fit)

    def retouch(self, surface: MartinHouSurface) -> MartinHouSurface:
        """Solve for the roots again and refit the constants that enter linearly."""
        surface = self.step(surface, _LINEAR)
        return self.step(replace(surface, tangent=self.tangent(surface.constants)), _LINEAR)

    def settle(self, surface: MartinHouSurface, steps: int) -> MartinHouSurface:
        for _ in range(steps):
            last, surface = surface, self.step(surface, list(self.sizes))
            moved = max(abs(surface.constants[n] - last.constants[n]) / self.sizes[n] for n in "bk")
            # A table of another form lets them wander, and gains nothing by it.
            stalled = surface.excess > max(last.excess, AT_ROUNDING) and not self.declared
            if moved < _SETTLED or stalled:
                break
        return self.retouch(surface)

    def plain(self) -> MartinHouSurface:
        """Ideal-gas constants first: from S, whose sign is never lost, then H's offset."""
        states, y = self.states, self.y
        T, P, R = states.T, states.P, states.R
        groups = np.repeat(np.arange(3), len(T))
        spans = np.concatenate([R * T / P, np.ones(2 * len(T))])
        data = NoisyValues(y, ROUNDING_SD * states.steps[:3].ravel(), spans, groups)
        unfitted = RobustFit(*[np.zeros(0)] * len(fields(RobustFit)))
        surface = MartinHouSurface(states, self.start, self.tangent(self.start), data, unfitted)
        source = 2 if np.isfinite(y[groups == 2]).sum() > len(IDEAL_NAMES) else 1
        for _ in range(2):
            surface = self.step(surface, list(IDEAL_NAMES), groups == source)
        gaps = np.sort((y - surface.tangent(surface.constants))[groups == 1])
        gaps = gaps[np.isfinite(gaps)]
        if third := len(gaps) // 3:
            densest = float(gaps[np.argmin(gaps[third:] - gaps[:-third]) + third // 2])
            shifted = surface.constants | {"CH": surface.constants["CH"] + densest}
            surface = replace(surface, constants=shifted)
        for names in ([*IDEAL_NAMES, "A2", "B2", "C2"], _LINEAR):
            reach = np.ravel(_NEAR * states.sizes(surface.tangent.V)[:3])
            near = np.abs(y - surface.tangent(surface.constants)) < reach
            surface = self.step(surface, names, near)
            surface = replace(surface, tangent=self.tangent(surface.constants))
        return self.settle(self.retouch(surface), _MOST_STEPS)

    def enriched(self, surface: MartinHouSurface) -> MartinHouSurface:
        """Add each kind of drift that improves the score by more than its price."""
        of_drift = _DRIFT_PRICE + _DRIFT_PRICE_A_CELL * np.isfinite(self.y).sum()
        prices = {Tangent.temperature_drift: of_drift, Tangent.conventions: _CONVENTION_PRICE}
        for extra, price in prices.items():
            richer = self.step(replace(surface, extras=[extra, *surface.extras]), list(self.sizes))
            if richer.fit.score < surface.fit.score - price:
                surface = self.settle(richer, _MOST_STEPS // 2)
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
    drifts = Tangent.temperature_drift in surface.extras
    # A wrong isotherm at either end can bend the surface towards itself; try without it.
    isotherms = np.unique(states.T[states.T > 0])
    for inwards in (isotherms[::-1], isotherms) if len(isotherms) >= 2 * _END_ISOTHERMS else ():
        near = np.tile(np.isin(states.T, inwards[:_END_ISOTHERMS]), 3)
        if drifts or np.mean(~surface.fit.inliers[near & np.isfinite(surface.fit.gap)]) > _BENT:
            read = np.where(states.T == inwards[0], np.nan, states.read)
            rest = _Fitter(replace(states, read=read), critical, declared)
            without = rest.plain()
            as_before = replace(surface.fit, gap=surface.fit.gap + 0 * without.fit.gap)
            if without.fit.score < as_before.score + _ISOTHERM_PRICE * (1 if drifts else -1):
                return rest.enriched(without)
    return surface
