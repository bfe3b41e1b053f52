"""Which single-phase surface can speak for the vapour of a saturated table."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from chlorotherm.audit.engine.tolerances import FEWEST_ROWS
from chlorotherm.audit.surfaces.dome import Dome
from chlorotherm.audit.surfaces.martin_hou import GIVEN, MartinHouSurface
from chlorotherm.audit.surfaces.states import ENTHALPY, ENTROPY, VOLUME, Surface
from chlorotherm.thermo.constants import Array

# A saturated vapour's Z lies between these; a volume that gives another is no start for a root.
_LOWEST_Z = 0.15
_HIGHEST_Z = 1.05


class VapourSurface(NamedTuple):
    surface: Surface
    spread: Array  # of ln V, H and S in each saturated row; NaN where the surface does not reach


def _on_dome(surface: Surface, dome: Dome) -> VapourSurface:
    T, P, V = dome["T"], dome["P"], dome["V_g"]
    if isinstance(surface, MartinHouSurface):  # it is the authors' own
        return VapourSurface(surface, np.zeros((GIVEN, len(T))))
    Z = P * V / (dome.R * T)
    start = np.where((_LOWEST_Z < Z) & (Z < _HIGHEST_Z), V, dome.R * T / P)
    values, spread = surface.at(T, P, start)
    of_ln_V = spread[VOLUME] / values[VOLUME]
    return VapourSurface(surface, np.array([of_ln_V, spread[ENTHALPY], spread[ENTROPY]]))


def vapour_surface(surfaces: Iterable[Surface], dome: Dome) -> VapourSurface | None:
    """The surface that reaches most of the saturated vapour, if any reaches enough."""
    options = [
        _on_dome(surface, dome)
        for surface in surfaces
        if isinstance(surface, MartinHouSurface) or surface.states.has_volumes
    ]
    best = max(options, key=lambda option: np.isfinite(option.spread).sum(), default=None)
    return best if best and np.isfinite(best.spread[VOLUME]).sum() >= FEWEST_ROWS else None
