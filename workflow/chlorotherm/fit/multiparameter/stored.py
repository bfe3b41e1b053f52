"""The fitted equation as a record that fits.json can hold, and the fluid that it gives back."""

import numpy as np

from chlorotherm.fit.multiparameter.predictions import HEAT_CAPACITY_CONSTANTS, Trial
from chlorotherm.fit.record import Fit, Residual
from chlorotherm.thermo.constants import GAS_CONSTANT, Array
from chlorotherm.thermo.curves import Curve
from chlorotherm.thermo.fluid import Fluid
from chlorotherm.thermo.multiparameter.equation import Multiparameter

# Standard errors are multiplied by this, for what the posterior leaves out: the form's own error,
# and that the prior was learnt from a sample. `python -m benchmarks.recommended --calibrate`
# checks it: on unseen fluids without chlorine, even the worst-covered property then passes 90%.
_WIDENING = 1.1


def equation_fit(trial: Trial, covariance: Array, residuals: list[Residual]) -> Fit:
    """The coefficients, Tc, Vc and the constants of Cp*; `covariance` is of the parameters."""
    terms = trial.prior.terms
    constants = {f"n{index}": float(n) for index, n in enumerate(trial.n, start=1)}
    constants |= {"Tc": trial.Tc, "Vc": trial.Vc}
    constants |= {name: trial.Cp_ideal.constants[name] for name in HEAT_CAPACITY_CONSTANTS}
    slopes = np.zeros((len(constants), len(trial.parameters)))  # d(constant)/d(parameter)
    slopes[: len(terms.t), : trial.shape_count] = trial.prior.directions
    slopes[len(terms.t) :, trial.shape_count :] = np.diag([trial.Tc, trial.Vc, 1, 1, 1, 1])
    exponents = np.column_stack([terms.d, terms.t, terms.c]).tolist()
    return Fit(
        name="equation of state",
        of=Multiparameter.family,
        curve=Curve(Multiparameter.family, constants, points=exponents),
        unit="SI",
        free=list(constants),
        covariance=(_WIDENING**2 * slopes @ covariance @ slopes.T).tolist(),
        condition_number=float(np.linalg.cond(covariance)) ** 0.5,
        residuals=residuals,
    )


def fluid_of(curve: Curve, Cp_ideal: Curve) -> Fluid[Multiparameter]:
    constants = curve.constants
    d, t, c = zip(*curve.points, strict=True)
    eos = Multiparameter(
        R=GAS_CONSTANT,
        Tc=constants["Tc"],
        Vc=constants["Vc"],
        n=[constants[f"n{index}"] for index in range(1, len(t) + 1)],
        d=[int(power) for power in d],
        t=list(t),
        c=[int(power) for power in c],
    )
    heat_capacity = {name: constants[name] for name in HEAT_CAPACITY_CONSTANTS}
    return Fluid(eos, Cp_ideal.with_constants(**heat_capacity))
