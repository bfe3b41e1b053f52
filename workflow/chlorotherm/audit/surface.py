"""The smooth surface through a superheated table, found without any printed constant.

It is a Martin-Hou fluid fitted to V, H and S at once, so each cell is pinned by the other two
quantities as well as by its neighbours. Terms for drift join it only if the table needs them.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from chlorotherm.audit.robust import ROUNDING_SD, Data, RobustFit, robust_fit
from chlorotherm.thermo.constants import ATM, Array
from chlorotherm.thermo.curves import Curve
from chlorotherm.thermo.derivation import Inputs, derive
from chlorotherm.thermo.fluid import Fluid
from chlorotherm.thermo.martin_hou import LINEAR_CONSTANTS, MartinHou

CP_NAMES = ("Cp_a", "Cp_b", "Cp_c", "Cp_d")
IDEAL_NAMES = (*CP_NAMES, "CH", "CS")
Constants = dict[str, float]
_EOS_FIELDS = set(MartinHou.__dataclass_fields__)


def fluid_of(constants: Constants) -> Fluid:
    eos = MartinHou(**{name: constants[name] for name in _EOS_FIELDS & set(constants)})
    Cp = Curve("cubic", {name[-1]: constants[name] for name in CP_NAMES})
    return Fluid(eos, Cp, constants["CH"], constants["CS"])


def generalised(R: float, Tc: float, Pc: float, Vc: float) -> Constants:
    """A typical fluid with this critical point."""
    Vc = float(np.clip(Pc * Vc / (R * Tc), 0.24, 0.3)) * R * Tc / Pc
    eos = derive(Inputs(R, Tc, Pc, Vc, m=6.9 * Pc / Tc))
    return vars(eos) | dict.fromkeys(IDEAL_NAMES, 0.0) | {"Cp_a": 8 * R}


def typical_sizes(R: float, Tc: float, Vc: float) -> Constants:
    """How far each constant may lie from the generalised one."""
    sizes = {"b": 0.05 * Vc, "k": 0.5, "CH": 1e3 * R * Tc, "CS": 1e3 * R}
    sizes |= {name: 40 * R / Tc**power for power, name in enumerate(CP_NAMES)}
    for name in LINEAR_CONSTANTS:
        power, by_letter = int(name[1]), {"A": 1, "B": 1 / Tc, "C": 50}[name[0]]
        sizes[name] = (
            R * Tc * Vc ** (power - 1) * by_letter * {2: 1.0, 3: 1.0, 4: 0.5, 5: 0.2}[power]
        )
    return sizes


class Tangent:
    """V, H and S near known states, as smooth functions of the constants, stacked in that order."""

    def __init__(self, fluid: Fluid, T: Array, P: Array, V: Array) -> None:
        self.fluid, self.T, self.P, self.V = fluid, T, P, V
        self._dP_dT = fluid.eos.dP_dT(T, V)
        self._dP_dV = np.minimum(fluid.eos.dP_dV(T, V), -0.02 * P / V)

    def _stack(self, pressure_excess: Array, H: Array, S: Array) -> Array:
        dV = -pressure_excess / self._dP_dV
        return np.concatenate([dV, H + self.T * self._dP_dT * dV, S + self._dP_dT * dV])

    def at_fixed_volume(self, change: Array) -> Array:
        """A change of V, H and S at fixed P, as one of P, H and S at fixed V."""
        dV, dH, dS = change.reshape(3, -1)
        dP = -self._dP_dV * dV
        return np.array([dP, dH - self.T * self._dP_dT * dV + self.V * dP, dS - self._dP_dT * dV])

    def __call__(self, constants: Constants) -> Array:
        fluid, T, P, V = fluid_of(constants), self.T, self.P, self.V
        stacked = self._stack(
            fluid.eos.pressure(T, V) - P, fluid.enthalpy(T, V, P), fluid.entropy(T, V)
        )
        stacked[: len(V)] += V
        return stacked

    def columns(self, constants: Constants, sizes: Constants) -> Array:
        base = self(constants)
        moved = (self(constants | {n: constants[n] + 1e-5 * size}) for n, size in sizes.items())
        return np.column_stack([(values - base) / 1e-5 for values in moved])

    def conventions(self, T_range: tuple[float, float]) -> Array:
        """Another gas constant, and another calorie, each by 0.1%."""
        T, V, fluid, zero = self.T, self.V, self.fluid, np.zeros_like(self.T)
        _, H_ideal, S_ideal = fluid.ideal_gas().at(T, zero + ATM)
        energy = [zero, fluid.enthalpy(T, V, self.P) - H_ideal, fluid.entropy(T, V) - S_ideal]
        volume = [fluid.eos.R * T / self.P, zero, zero]
        return 1e-3 * np.column_stack([np.concatenate(volume), np.concatenate(energy)])

    def temperature_drift(self, T_range: tuple[float, float]) -> Array:
        """Separate smooth functions of T in H and in S."""
        low, high = T_range[0] ** -0.5, T_range[1] ** -0.5
        basis = chebvander(2 * (self.T**-0.5 - low) / (high - low) - 1, 7)[
            :, 1:
        ] * 0.5 ** np.arange(7)
        R, zero = self.fluid.eos.R, np.zeros_like(basis)
        return np.block(
            [[zero, zero], [0.01 * R * T_range[1] * basis, zero], [zero, 0.01 * R * basis]]
        )

    def other_equation(self, T_range: tuple[float, float]) -> Array:
        """Further terms δ^d·t^j of A/RT, for a table from another equation of state."""
        eos, columns = self.fluid.eos, []
        RT, delta, t = eos.R * self.T, 4 * abs(eos.b) / self.V, eos.Tc / self.T
        for d in range(1, 7):
            for j in (-1, 0, 1, 2, 4, 8) if d < 5 else (0, 1, 2, 4):
                term = 0.3 * RT * delta**d * t**j / (1 + abs(j))
                columns.append(self._stack(term * d / self.V, term * j, term * (j - 1) / self.T))
        return np.column_stack(columns)


Extra = Callable[[Tangent, tuple[float, float]], Array]


@dataclass(frozen=True)
class Surface:
    constants: Constants
    T_range: tuple[float, float]
    tangent: Tangent  # at the table's rows
    data: Data
    fit: RobustFit
    extras: list[Extra] = field(default_factory=list)
    extra_coefficients: Array = field(default_factory=lambda: np.zeros(0))

    @property
    def fluid(self) -> Fluid:
        return fluid_of(self.constants)

    def extra_columns(self, tangent: Tangent) -> Array:
        blocks = [extra(tangent, self.T_range) for extra in self.extras]
        return np.hstack([np.zeros((3 * len(tangent.T), 0)), *blocks])

    def _drift(self, tangent: Tangent) -> Array:
        return self.extra_columns(tangent) @ self.extra_coefficients

    def tangent_at(self, T: Array, P: Array, V: Array) -> Tangent:
        """At the surface's own volumes, starting from V."""
        fluid = self.fluid
        tangent = Tangent(fluid, T, P, V)
        # Another equation's terms are too large for one linear step; follow them by secants.
        last = None
        for _ in range(7 if Tangent.other_equation in self.extras else 0):
            miss = (tangent(self.constants) + self._drift(tangent))[: len(T)] - V
            gain = np.nan_to_num((last[0] - V) / (miss - last[1]), nan=1.0) if last else 1.0
            last = V, miss
            V = V + np.clip(np.clip(gain, 0.1, 5) * miss, -0.15 * V, 0.15 * V)
            tangent = Tangent(fluid, T, P, V)
        return tangent

    def at(self, T: Array, P: Array) -> Array:
        """V, H and S, in the first axis."""
        T, P = np.broadcast_arrays(T, P)
        flat = T.ravel(), P.ravel()
        tangent = self.tangent_at(*flat, self.fluid.eos.volume(*flat))
        return (tangent(self.constants) + self._drift(tangent)).reshape(3, *T.shape)

    def at_volume(self, T: Array, V: Array) -> tuple[Array, Array, Array]:
        """P, H and S."""
        T, V = np.broadcast_arrays(T, V)
        fluid, P = self.fluid, self.fluid.eos.pressure(T, V)
        H, S = fluid.enthalpy(T, V), fluid.entropy(T, V)
        if not self.extras:
            return P, H, S
        tangent = Tangent(fluid, T.ravel(), P.ravel(), V.ravel())
        dP, dH, dS = tangent.at_fixed_volume(self._drift(tangent)).reshape(3, *T.shape)
        return P + dP, H + dH, S + dS


class _Fitter:
    def __init__(
        self, T: Array, P: Array, cells: Array, steps: Array, start: Constants, Vc: float
    ) -> None:
        self.T, self.P, self.start = T, P, start
        self.sizes = typical_sizes(start["R"], start["Tc"], Vc)
        self.printed_V = np.where(cells[0] > 1.5 * start["b"], cells[0], np.nan)
        span = np.concatenate([0.5 * start["R"] * T / P, np.ones(2 * len(T))])
        groups = np.repeat(np.arange(3), len(T))
        self.data = Data(cells.ravel(), ROUNDING_SD * steps.ravel(), span, groups)
        labels = np.unique(T[T > 0])
        # A mistyped temperature must not stretch the drift's basis.
        labels = labels[(labels > 0.4 * np.median(labels)) & (labels < 2.2 * np.median(labels))]
        self.T_range = (float(labels[0]), float(labels[-1]) + 1e-6)

    def tangent(self, constants: Constants) -> Tangent:
        fluid = fluid_of(constants)
        V = fluid.eos.volume(self.T, self.P)
        # Close to saturation a rough fluid may have no root where the table's own has one.
        Z = self.P * self.printed_V / (constants["R"] * self.T)
        V = np.where(np.isnan(V) & (Z > 0.25) & (Z < 1), self.printed_V, V)
        return Tangent(fluid, self.T, self.P, V)

    def step(
        self, surface: Surface, names: list[str], y: Array | None = None, warm: bool = True
    ) -> Surface:
        """One Gauss-Newton step, with the prior about the generalised fluid."""
        tangent, constants = surface.tangent, surface.constants
        sizes = {name: self.sizes[name] for name in names}
        design = np.hstack([tangent.columns(constants, sizes), surface.extra_columns(tangent)])
        # The ideal-gas constants have a wide prior about their last values.
        centre = {n: constants[n] if n in IDEAL_NAMES else self.start[n] for n in names}
        back = np.array([(centre[n] - constants[n]) / sizes[n] for n in names])
        gap = (
            (self.data.y if y is None else y) - tangent(constants) - design[:, : len(names)] @ back
        )
        fit = robust_fit(design, replace(surface.data, y=gap), surface.fit if warm else None)
        own, extra = np.split(fit.coefficients, [len(names)])
        moved = {n: centre[n] + float(c) * sizes[n] for n, c in zip(names, own, strict=True)}
        return replace(surface, constants=constants | moved, fit=fit, extra_coefficients=extra)

    def settle(self, surface: Surface, steps: int) -> Surface:
        for _ in range(steps):
            before = surface.constants
            surface = self.step(surface, list(self.sizes))
            if all(
                abs(surface.constants[n] - before[n]) < 3e-3 * self.sizes[n] for n in ("b", "k")
            ):
                break
        return self.retouch(surface)

    def retouch(self, surface: Surface) -> Surface:
        """Solve for the roots again and refit the constants that enter linearly."""
        linear = [*LINEAR_CONSTANTS, *IDEAL_NAMES]
        surface = self.step(surface, linear)
        return self.step(replace(surface, tangent=self.tangent(surface.constants)), linear)

    def with_other_equation(self, surface: Surface) -> Surface:
        """Free the surface from Martin and Hou's form, and let its error grow with density."""
        root = surface.tangent.V
        V = np.where(np.abs(self.printed_V / root - 1) < 0.4, self.printed_V, root)
        density = np.tile(np.nan_to_num(4 * self.start["b"] / V), 3)
        data = replace(self.data, span=self.data.span * (0.02 + density**2))
        surface = replace(surface, data=data, extras=[*surface.extras, Tangent.other_equation])
        surface = replace(surface, tangent=Tangent(surface.fluid, self.T, self.P, V))
        for warm in (False, True, True):
            surface = self.step(surface, list(IDEAL_NAMES), warm=warm)
            surface = replace(
                surface, tangent=surface.tangent_at(self.T, self.P, surface.tangent.V)
            )
        return self.step(surface, list(IDEAL_NAMES))

    def rough(self) -> Surface:
        """Ideal-gas constants first: from S, whose sign is never lost, then H's offset."""
        count, y = len(self.T), self.data.y
        empty = RobustFit(*[np.zeros(0)] * 6)
        surface = Surface(self.start, self.T_range, self.tangent(self.start), self.data, empty)
        source = 2 if np.isfinite(y[2 * count :]).sum() > 5 else 1
        only = np.where(self.data.groups == source, y, np.nan)
        for _ in range(2):
            surface = self.step(surface, list(IDEAL_NAMES), only, warm=False)
        gaps = (y - surface.tangent(surface.constants))[count : 2 * count]
        gaps = np.sort(gaps[np.isfinite(gaps)])
        if third := len(gaps) // 3:
            densest = int(np.argmin(gaps[third:] - gaps[:-third]))
            offset = surface.constants["CH"] + float(gaps[densest + third // 2])
            surface = replace(surface, constants=surface.constants | {"CH": offset})
        for names in ([*IDEAL_NAMES, "A2", "B2", "C2"], [*LINEAR_CONSTANTS, *IDEAL_NAMES]):
            near = np.abs(y - surface.tangent(surface.constants)) < np.concatenate(
                [
                    0.4 * surface.tangent.V,
                    2 * self.start["R"] * self.T,
                    np.full(count, 2 * self.start["R"]),
                ]
            )
            surface = self.step(surface, names, np.where(near, y, np.nan), warm=False)
            surface = replace(surface, tangent=self.tangent(surface.constants))
        return surface


def _plain(fitter: _Fitter) -> Surface:
    return fitter.settle(fitter.retouch(fitter.rough()), 8)


def _enriched(fitter: _Fitter, surface: Surface) -> Surface:
    """Add each kind of drift that improves the score by more than its price."""
    count = np.isfinite(fitter.data.y).sum()
    for extra, price in (
        (Tangent.temperature_drift, 60 + 0.1 * count),
        (Tangent.conventions, 25),
    ):
        richer = fitter.step(replace(surface, extras=[*surface.extras, extra]), list(fitter.sizes))
        if richer.fit.score < surface.fit.score - price:
            surface = fitter.settle(richer, 4)
    # Volumes that scatter beyond their rounding may come from another equation of state.
    excess = (surface.fit.noise_sd / surface.data.rounding)[: len(fitter.T)]
    if np.nanmedian(excess) > 0.4:
        price = 80 + 0.15 * count
        freer = fitter.with_other_equation(surface)
        return freer if freer.fit.score < surface.fit.score - price else surface
    return surface


def fit_surface(
    T: Array, P: Array, cells: Array, steps: Array, start: Constants, Vc: float
) -> Surface:
    """`cells` and `steps` hold V, H and S in rows: values, and units of the last digit."""
    fitter = _Fitter(T, P, cells, steps, start, Vc)
    surface = _enriched(fitter, _plain(fitter))
    if Tangent.other_equation in surface.extras:
        return surface
    # A wrong isotherm at either end can bend the surface towards itself; try without it.
    isotherms = np.unique(T[T > 0])
    for ends in (isotherms[::-1][:3], isotherms[:3]) if len(isotherms) > 5 else ():
        near = np.tile(np.isin(T, ends), 3) & np.isfinite(surface.fit.gap)
        if Tangent.temperature_drift in surface.extras or np.mean(~surface.fit.inliers[near]) > 0.3:
            rest = _Fitter(T, P, np.where(T == ends[0], np.nan, cells), steps, start, Vc)
            without = _plain(rest)
            as_before = replace(
                surface.fit, gap=np.where(np.isnan(without.fit.gap), np.nan, surface.fit.gap)
            )
            allowance = 40 if Tangent.temperature_drift in surface.extras else -40
            if without.fit.score < as_before.score + allowance:
                return _enriched(rest, without)
    return surface
