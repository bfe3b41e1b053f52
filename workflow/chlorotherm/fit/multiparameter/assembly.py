"""Put the fitted equation for liquid and vapour into a model, with its range and its errors."""

from dataclasses import replace

import numpy as np

from chlorotherm.errors import FitError
from chlorotherm.fit.common.assemble import chosen_range, curves_of, on_own_reference
from chlorotherm.fit.martin_hou.uncertainty import independent_steps
from chlorotherm.fit.multiparameter.predictions import HEAT_CAPACITY_CONSTANTS
from chlorotherm.fit.record import Fit, Residual
from chlorotherm.fit.regression.posterior import Posterior
from chlorotherm.model.model import Limits, Model
from chlorotherm.model.variation import STEP, Change, change_between
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import GAS_CONSTANT, Array
from chlorotherm.thermo.curves import FORMS, Curve
from chlorotherm.thermo.equation_of_state import COLDEST
from chlorotherm.thermo.fluid import Fluid
from chlorotherm.thermo.multiparameter.equation import Multiparameter
from chlorotherm.thermo.quantities import SATURATED

# Standard errors are multiplied by this, for what the posterior leaves out: the form's own error,
# and that the prior was learnt from a sample. `python -m benchmarks.recommended --calibrate`
# checks it: on unseen fluids without chlorine, even the worst-covered property then passes 90%.
_WIDENING = 1.1
_USUAL_T_MIN = 0.55  # of Tc: the range reaches this far even where the data do not
_BEYOND_DENSEST = 0.99  # of the smallest volume in the range


def equation_fit(posterior: Posterior, residuals: list[Residual]) -> Fit:
    """The coefficients, Tc, Vc and the constants of Cp*, with their joint covariance."""
    trial, terms = posterior.trial, posterior.trial.prior.terms
    constants = {f"n{index}": float(n) for index, n in enumerate(trial.n, start=1)}
    constants |= {"Tc": trial.Tc, "Vc": trial.Vc}
    constants |= {name: trial.Cp_ideal.constants[name] for name in HEAT_CAPACITY_CONSTANTS}
    free, count = list(constants), trial.shape_count
    slopes = np.zeros((len(free), len(trial.parameters)))
    slopes[: len(terms.t), :count] = trial.prior.directions
    slopes[len(terms.t) :, count:] = np.diag([trial.Tc, trial.Vc, 1, 1, 1, 1])
    covariance = _WIDENING**2 * slopes @ posterior.covariance @ slopes.T
    exponents = np.column_stack([terms.d, terms.t, terms.c]).tolist()
    curve = Curve(Multiparameter.family, constants, points=exponents)
    condition = float(np.linalg.cond(posterior.covariance)) ** 0.5
    return Fit(
        "equation of state",
        curve.form,
        curve,
        "SI",
        free,
        covariance.tolist(),
        condition,
        residuals,
    )


def equation_in(fits: list[Fit]) -> Fit | None:
    return next((fit for fit in fits if fit.of == Multiparameter.family), None)


def _equation(curve: Curve) -> Multiparameter:
    constants, (d, t, c) = curve.constants, zip(*curve.points, strict=True)
    n = [constants[f"n{index}"] for index in range(1, len(t) + 1)]
    Tc, Vc = constants["Tc"], constants["Vc"]
    return Multiparameter(GAS_CONSTANT, Tc, Vc, n, [*map(int, d)], [*t], [*map(int, c)])


def _range(substance: Substance, Tc: float, residuals: list[Residual]) -> dict[str, float]:
    """Down to the melting point; or, where that is unknown, to the coldest liquid in the data."""
    liquid = [r.T for r in residuals if r.quantity in SATURATED and r.status == "fitted"]
    T_min = substance.melting.get("T") or min(_USUAL_T_MIN * min(Tc, substance.Tc), *liquid, np.inf)
    chosen = chosen_range(substance, Tc, T_min)
    T_min, T_max = max(chosen["T_min"], float(np.ceil(COLDEST * Tc))), max(chosen["T_max"], Tc)
    return chosen | {"T_min": T_min, "T_max": T_max}


def _through(curve: Curve, T: Array, values: Array) -> Curve:
    """The curve of this form that lies nearest to the values. It is linear in its constants."""
    base, names = curve(T), list(FORMS[curve.form].start)
    logarithmic = FORMS[curve.form].logarithmic
    design = curve.sensitivity(T, names) / (base if logarithmic else values)[:, None]
    gaps = np.log(values / base) if logarithmic else 1 - base / values
    constants = np.linalg.lstsq(design, gaps)[0].tolist()
    return curve.with_constants(**dict(zip(names, constants, strict=True)))


@np.errstate(all="ignore")
def summary_curves(substance: Substance, fit: Fit, residuals: list[Residual]) -> dict[str, Curve]:
    """The equation's vapour pressure and liquid density, in the forms that handbooks use."""
    eos = _equation(fit.curve)
    coldest = min(_range(substance, eos.Tc, residuals)["T_min"], _USUAL_T_MIN * eos.Tc)
    T = np.linspace(coldest, 0.98 * eos.Tc, 60)
    P, V_l = eos.vapour_pressure(T), eos.saturated_volumes(T)[0]
    Pc = float(eos.vapour_pressure(np.array(eos.Tc)))
    if not np.isfinite(P.sum() + V_l.sum() + Pc):
        lost = T[~np.isfinite(P + V_l)].max(initial=T[0])
        raise FitError(f"it has no liquid in equilibrium with its vapour at {lost:.0f} K")
    form, zeros = substance.spec.recommended.forms.vapour_pressure, dict.fromkeys("abcd", 0.0)
    pressure = Curve(form, zeros | {"Tc": eos.Tc, "Pc": Pc})
    density = Curve("liquid_density", zeros | {"Tc": eos.Tc, "rho_c": 1 / eos.Vc})
    return {"P": _through(pressure, T, P), "rho_l": _through(density, T, 1 / V_l)}


def _fluid(
    substance: Substance, curve: Curve, Cp_ideal: Curve
) -> tuple[Fluid[Multiparameter], str]:
    constants = {name: curve.constants[name] for name in HEAT_CAPACITY_CONSTANTS}
    return on_own_reference(
        Fluid(_equation(curve), Cp_ideal.with_constants(**constants)), substance
    )


def multiparameter_model(substance: Substance, fits: list[Fit]) -> Model:
    equation, pressure = equation_in(fits), curves_of(fits, "P")
    assert equation
    fluid, reference_state = _fluid(
        substance, equation.curve, curves_of(fits, "Cp_ideal").pieces[0]
    )
    eos = fluid.eos
    chosen = _range(substance, eos.Tc, [r for fit in fits for r in fit.residuals])
    densest = eos.volume(np.linspace(chosen["T_min"], eos.Tc, 20), chosen["P_max"]).min()
    cut = substance.range.get("T_min", substance.melting.get("T", np.inf)) < chosen["T_min"]
    return Model(
        substance=substance.name,
        name="recommended",
        molar_mass=substance.molar_mass,
        fluid=fluid,
        Pc=pressure.pieces[0].constants["Pc"],
        Vc=eos.Vc,
        vapour_pressure=pressure,
        liquid_density=curves_of(fits, "rho_l"),
        limits=Limits(**chosen, V_min=_BEYOND_DENSEST * float(densest)),
        reference_state=reference_state,
        notes=[f"The range stops at {COLDEST} Tc, since the prior knows no colder liquid."] * cut,
    )


def multiparameter_errors(substance: Substance, model: Model, equation: Fit) -> list[Change]:
    errors, nominal = [], np.array([equation.curve.constants[name] for name in equation.free])
    for step in independent_steps(equation):
        constants = dict(zip(equation.free, (nominal + STEP * step).tolist(), strict=True))
        fluid, _ = _fluid(
            substance, replace(equation.curve, constants=constants), model.fluid.Cp_ideal
        )
        errors.append({"fluid": change_between(model.fluid, fluid)})
    return errors
