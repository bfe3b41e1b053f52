"""What a trial equation predicts for each datum, and how that moves with its parameters."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from chlorotherm.fit.multiparameter.prior import Prior
from chlorotherm.substance.points import Point
from chlorotherm.thermo.constants import GAS_CONSTANT, Array
from chlorotherm.thermo.curves import Curve
from chlorotherm.thermo.multiparameter.coexistence import coexisting
from chlorotherm.thermo.multiparameter.equation import density, gas_start
from chlorotherm.thermo.multiparameter.terms import Terms
from chlorotherm.thermo.quantities import CRITICAL, SATURATED, SINGLE_PHASE

INFLECTION = "inflection"  # the reduced ∂³P/∂ρ³ at the critical point
HEAT_CAPACITY_CONSTANTS = list("abcd")
_COMPLEX_STEP = 1e-30
_STEP = 1e-6  # in ln τ and ln δ
_METASTABLE = 0.1  # of the way from the dome to ρc: how far a measured phase may lie inside it


@dataclass(frozen=True)
class Trial:
    """The parameters are z of the prior, ln Tc, ln Vc, and the constants of Cp*."""

    prior: Prior
    centre: Array
    Cp_form: Curve
    parameters: Array

    @property
    def shape_count(self) -> int:
        return self.prior.directions.shape[1]

    @property
    def n(self) -> Array:
        return self.centre + self.prior.directions @ self.parameters[: self.shape_count]

    @property
    def Tc(self) -> float:
        return float(np.exp(self.parameters[self.shape_count]))

    @property
    def Vc(self) -> float:
        return float(np.exp(self.parameters[self.shape_count + 1]))

    @property
    def Cp_ideal(self) -> Curve:
        values = self.parameters[self.shape_count + 2 :].tolist()
        return self.Cp_form.with_constants(
            **dict(zip(HEAT_CAPACITY_CONSTANTS, values, strict=True))
        )


@dataclass(frozen=True)
class Prediction:
    """ln(model/datum), or for B a relative difference; NaN where the equation has no value."""

    deviations: Array
    jacobian: Array
    stiffness: Array  # (∂P/∂ρ)/RT at the datum, which is small near the critical point


class _Phase:
    """α and its derivatives at some states, with one row a parameter and a complex step in it."""

    def __init__(self, steps: "_Steps", T: Array, delta: Array) -> None:
        terms, n, tau = steps.terms, steps.trial.n, steps.trial.Tc / T
        basis = terms.basis(tau, delta)
        self._steps, self._T, self._delta, nominal = steps, T, delta, basis @ n
        self._by_density = (terms.basis(tau, delta * np.exp(_STEP)) @ n - nominal) / _STEP
        by_temperature = basis @ (n * terms.t)
        self.stiffness = 1 + 2 * nominal[1] + nominal[2]
        self._fixed = (basis @ steps.n.T).transpose(0, 2, 1)
        self._fixed += by_temperature[:, None] * steps.ln_Tc
        self._nominal = nominal

    def gibbs_shift(self) -> Array:
        """Of G/RT at constant T and P, but for a part that both phases share."""
        return self._fixed[0]

    def settle(self, pressure_shift: Array) -> None:
        """Let the density follow each step, given the shift of δ·Z that the step asks for."""
        ln_delta = (pressure_shift / self._delta - self._fixed[1]) / self.stiffness
        moved = self._fixed + self._by_density[:, None] * ln_delta
        a = self._nominal[:, None] + 1j * _COMPLEX_STEP * moved
        self.rho = self._delta * (1 + 1j * _COMPLEX_STEP * ln_delta) / self._steps.Vc
        self.enthalpy = a[1] + a[3]  # residual, over RT
        self.slope, self.rigidity = 1 + a[1] - a[5], 1 + 2 * a[1] + a[2]
        self.Cv = self._steps.Cp_ideal(self._T) / GAS_CONSTANT - 1 - a[4]

    def Cp(self) -> Array:
        return GAS_CONSTANT * (self.Cv + self.slope**2 / self.rigidity)

    def speed_of_sound(self, molar_mass: float) -> Array:
        square = GAS_CONSTANT * self._T / molar_mass * (self.rigidity + self.slope**2 / self.Cv)
        return np.where(square.real > 0, np.sqrt(square), np.nan)


class _Steps:
    """What a unit step in each parameter does to n, Tc, Vc and Cp*: one row a parameter."""

    def __init__(self, trial: Trial) -> None:
        unit, count = np.eye(len(trial.parameters)), trial.shape_count
        self.trial, self.terms = trial, trial.prior.terms
        self.n = unit[:, :count] @ trial.prior.directions.T
        self.ln_Tc, self.ln_Vc, self._Cp = (
            unit[:, [count]],
            unit[:, [count + 1]],
            unit[:, count + 2 :],
        )
        self.Tc = trial.Tc * (1 + 1j * _COMPLEX_STEP * self.ln_Tc)
        self.Vc = trial.Vc * (1 + 1j * _COMPLEX_STEP * self.ln_Vc)

    def Cp_ideal(self, T: Array) -> Array:
        curve = self.trial.Cp_ideal
        slopes = self._Cp @ curve.sensitivity(T, HEAT_CAPACITY_CONSTANTS).T
        return curve(T) + 1j * _COMPLEX_STEP * slopes

    def linear(self, basis: Array) -> Array:
        """A sum over the terms at given T and δ, with one row of `basis` a state."""
        n = self.trial.n
        slopes = self.n @ basis.T + self.ln_Tc * (basis @ (n * self.terms.t))
        return basis @ n + 1j * _COMPLEX_STEP * slopes


def _saturated(
    steps: _Steps, T: Array, dome: Array, molar_mass: float
) -> tuple[dict[str, Array], Array]:
    liquid, vapour = (_Phase(steps, T, delta) for delta in dome)
    shift = (liquid.gibbs_shift() - vapour.gibbs_shift()) / (1 / dome[1] - 1 / dome[0])
    liquid.settle(shift)
    vapour.settle(shift)
    amplitudes = steps.terms.amplitudes(steps.trial.n, steps.trial.Tc / T)
    reduced_P = dome[1] * steps.terms.along_isotherm(amplitudes, dome[1])[0]
    entropy = GAS_CONSTANT * (vapour.enthalpy - liquid.enthalpy)
    # Along the curve, the pressure rises by Clapeyron's equation and squeezes the liquid.
    squeeze = liquid.slope / liquid.rigidity * entropy / (liquid.rho / vapour.rho - 1)
    values = {
        "P": (reduced_P + 1j * _COMPLEX_STEP * shift) * GAS_CONSTANT * T / steps.Vc,
        "rho_l": liquid.rho,
        "rho_g": vapour.rho,
        "dH_vap": T * entropy,
        "dS_vap": entropy,
        "Cs_l": liquid.Cp() - squeeze,
        "Cp_l": liquid.Cp(),
        "w_l": liquid.speed_of_sound(molar_mass),
    }
    return values, vapour.stiffness


def _single_phase_density(
    terms: Terms, amplitudes: Array, target: Array, dome: Array, measured: Array
) -> Array:
    """δ at the measured pressure. A measured density says which phase it is of; else P does."""
    boiling = dome[1] * terms.along_isotherm(amplitudes, dome[1])[0]
    liquid = np.where(np.isnan(measured), target > boiling, measured > 1) & np.isfinite(boiling)
    edges = dome + _METASTABLE * (1 - dome) * np.minimum(dome, 1)
    low, high = np.where(liquid, edges[0], 0), np.where(liquid, np.inf, np.fmin(edges[1], np.inf))
    start = np.where(liquid, dome[0], np.minimum(gas_start(terms, amplitudes, target), high))
    return density(terms, amplitudes, target, start, low, high)


class Observations:
    """Points as arrays. The critical constants are points too, named Tc, Pc and Vc."""

    def __init__(self, points: list[Point], molar_mass: float) -> None:
        self.points, self._molar_mass = points, molar_mass
        self.quantity: NDArray[np.str_] = np.array([point.quantity for point in points])
        self.T, self.P, self.value = np.array([(p.T, p.P, p.value) for p in points]).T

    @np.errstate(all="ignore")
    def predict(self, trial: Trial) -> Prediction:
        steps, terms, T = _Steps(trial), trial.prior.terms, self.T
        values = np.full((len(trial.parameters), len(T)), np.nan, complex)
        stiffness = np.full(len(T), np.inf)

        def fill(where: NDArray[np.bool_], found: dict[str, Array]) -> None:
            for name, columns in found.items():
                values[:, where & (self.quantity == name)] = columns[
                    :, self.quantity[where] == name
                ]

        saturated, single = np.isin(self.quantity, SATURATED), np.isin(self.quantity, SINGLE_PHASE)
        dome, below = np.full((2, len(T)), np.nan), (saturated | single) & (T < trial.Tc)
        dome[:, below] = coexisting(terms, trial.n, T[below] / trial.Tc)
        found, stiffness[saturated] = _saturated(
            steps, T[saturated], dome[:, saturated], self._molar_mass
        )
        fill(saturated, found)
        if single.any():
            target = (self.P * trial.Vc / (GAS_CONSTANT * T))[single]
            measured = np.where(self.quantity == "rho", self.value * trial.Vc, np.nan)[single]
            amplitudes = terms.amplitudes(trial.n, trial.Tc / T[single])
            delta = _single_phase_density(terms, amplitudes, target, dome[:, single], measured)
            phase = _Phase(steps, T[single], delta)
            phase.settle(target * steps.ln_Vc)
            stiffness[single], speed = phase.stiffness, phase.speed_of_sound(self._molar_mass)
            fill(single, {"rho": phase.rho, "Cp": phase.Cp(), "w": speed})
        ideal, virial = self.quantity == "Cp_ideal", self.quantity == "B"
        values[:, ideal] = steps.Cp_ideal(T[ideal])
        dilute = (terms.d == 1) * (trial.Tc / T[virial, None]) ** terms.t
        values[:, virial] = steps.Vc * steps.linear(dilute)
        residual_Z, inflection = (
            (trial.n + 1j * _COMPLEX_STEP * steps.n) @ row[:, None] for row in terms.critical_rows()
        )
        critical = (steps.Tc, (1 + residual_Z) * GAS_CONSTANT * steps.Tc / steps.Vc, steps.Vc)
        for name, column in zip((*CRITICAL, INFLECTION), (*critical, inflection), strict=True):
            values[:, self.quantity == name] = column

        model, slopes = values[0].real, values.imag.T / _COMPLEX_STEP
        scale = np.where(virial, np.maximum(np.abs(self.value), trial.Vc / 2), model)  # B crosses 0
        deviations = np.where(virial, (model - self.value) / scale, np.log(model / self.value))
        jacobian = slopes / scale[:, None]
        deviations[~np.isfinite(deviations + jacobian.sum(axis=1)) | (stiffness <= 0)] = np.nan
        return Prediction(deviations, jacobian, stiffness)
