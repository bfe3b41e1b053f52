"""A model's correlations as keyword arguments for the property classes of the `thermo` package."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev

from chlorotherm.model.model import Model, saturated
from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.curves import Curve

Method = tuple[str, dict[str, Any]]  # thermo's name for an equation, and its constants in SI
_LN10 = math.log(10)
_WHOLE = "chlorotherm"  # the method that covers the whole range, where no one curve does
_DEGREE = 32
_HOTTEST = 1 - 1e-5  # of Tc, where ln(1 - T/Tc) must end


def _as_thermo(curve: Curve) -> Method | None:
    c, scale = curve.constants, curve.scale
    if curve.form in ("wagner", "wagner_36"):
        return "Wagner" if curve.form == "wagner" else "Wagner_original", c
    if curve.form == "antoine":
        return "Antoine", {
            "A": c["a"] + math.log10(scale),
            "B": c["b"],
            "C": c["c"] - c["ice_point"],
        }
    if curve.form == "kirchhoff":
        terms = {"A": _LN10 * c["a"] + math.log(scale), "B": _LN10 * c["b"], "C": c["c"]}
        return "DIPPR101", terms | {"D": _LN10 * c["d"], "E": 1.0}
    if curve.form == "inverse_quadratic":
        terms = {"A": _LN10 * c["a"] + math.log(scale), "B": _LN10 * c["b"], "C": 0.0}
        return "DIPPR101", terms | {"D": _LN10 * c["c"], "E": -2.0}
    if curve.form == "extended_quadratic":
        terms = {"A": c["a"] + math.log10(scale), "B": -c["b"], "C": 0.0}
        return "Yaws_Psat", terms | {"D": -c["c"], "E": c["d"]}
    if curve.form == "cubic":
        return "DIPPR100", {name.upper(): scale * c[name] for name in "abcd"}
    if curve.form == "einstein":
        pairs = [value for name in "bcd" for value in (scale * c[name], c[f"theta_{name}"])]
        return "DIPPR127", dict(zip("ABCDEFG", [scale * c["a"], *pairs], strict=True))
    if curve.form == "watson":
        return "DIPPR106", {
            "Tc": c["Tc"],
            "A": scale * c["lambda0"] * c["Tc"] ** c["n"],
            "B": c["n"],
        }
    if curve.form == "liquid_density":
        # With a molar mass of 1000 g/mol, thermo's mass density is the molar one.
        density = scale * c["rho_c"]
        terms = {name.upper(): density * c[name] for name in "abcd"}
        return "DIPPR116_rho_to_Vm", {"Tc": c["Tc"], "rhoc": density, "MW": 1000.0} | terms
    return None


def _series(model: Model, column: str, low: float, high: float) -> Method:
    """The logarithm of a column of the saturated table, in Chebyshev polynomials."""
    Tc = model.Tc

    def coefficients(temperature: Callable[[Array], Array], *domain: float) -> list[float]:
        def logarithm(x: Array) -> Array:
            return np.log(getattr(saturated(model, temperature(x)), column))

        return Chebyshev.interpolate(logarithm, _DEGREE, domain).coef.tolist()

    if column == "P":
        return "exp_chebyshev", {"coeffs": coefficients(np.asarray, low, high)} | _span(low, high)
    high = min(high, _HOTTEST * Tc)
    series = coefficients(lambda x: Tc * (1 - np.exp(x)), *np.log(1 - np.array([high, low]) / Tc))
    return "exp_chebyshev_ln_tau", {"coeffs": series, "Tc": Tc} | _span(low, high)


def _span(low: float, high: float) -> dict[str, Any]:
    return {"Tmin": low, "Tmax": high}


def _pieces(model: Model, column: str, curves: list[Curve], top: float) -> list[Method]:
    """The model's curves; and where those end early, series that follow its table to the top."""
    methods = []
    low = model.limits.T_min
    for curve in curves:
        if not (equation := _as_thermo(curve)):
            return []
        high = max(min(curve.T_max, top), low)
        methods.append((equation[0], equation[1] | _span(low, high)))
        low = high
    if not (curves and column):
        return methods
    # A heat from Clapeyron's equation has a step wherever two vapour-pressure curves meet.
    for curve in model.vapour_pressure.pieces:
        if (high := min(curve.T_max, top)) > low:
            methods.append(_series(model, column, low, high))
            low = high
    return methods


def thermo_correlations(model: Model) -> dict[str, Any]:
    """By the name of the class. What thermo selects by itself covers the whole range."""
    exported: dict[str, Any] = {}
    for name, column, curves, top in (
        ("VaporPressure", "P", model.vapour_pressure.pieces, model.Tc),
        ("VolumeLiquid", "V_l", model.liquid_density.pieces, model.Tc),
        ("EnthalpyVaporization", "dH_vap", model.latent_heat.pieces, model.Tc),
        ("HeatCapacityGas", "", [model.fluid.Cp_ideal], model.limits.T_max),
    ):
        low = model.limits.T_min
        pieces = _pieces(model, column, curves, top)
        numbered = {f"{_WHOLE} {number}": piece for number, piece in enumerate(pieces, start=1)}
        # thermo selects a piecewise method if there is one, and else the first kind listed.
        whole = {_WHOLE: _series(model, column, low, top)} if column and model.has_liquid else {}
        for method, (kind, constants) in (whole | numbered).items():
            exported.setdefault(name, {}).setdefault(f"{kind}_parameters", {})[method] = constants
        if len(pieces) > 1:
            bounds = [low, *(constants["Tmax"] for _, constants in pieces)]
            joined = {"methods": list(numbered), "T_ranges": bounds} | _span(low, bounds[-1])
            exported[name]["piecewise_methods"] = {_WHOLE: joined}
    return exported
