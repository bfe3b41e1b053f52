"""Properties along the saturation line."""

from collections.abc import Callable

from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.fluid import Fluid

OfTemperature = Callable[[Array], Array]


def liquid_heat_capacity(
    fluid: Fluid, vapour_pressure: OfTemperature, latent_heat: OfTemperature, V_l: Array, T: Array
) -> Array:
    """Cs' = dH_l/dT - V_l·dP/dT in J/(mol K), with H_l = H(T, P_sat) - ΔHv."""
    step = 0.01

    def slope(function: OfTemperature) -> Array:
        return (function(T + step) - function(T - step)) / (2 * step)

    liquid = slope(lambda t: fluid.at(t, vapour_pressure(t))[1] - latent_heat(t))
    return liquid - V_l * slope(vapour_pressure)
