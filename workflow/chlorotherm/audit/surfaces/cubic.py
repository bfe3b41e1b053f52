"""Redlich and Kwong's cubic equation, as a rough picture of any fluid."""

from typing import NamedTuple

import numpy as np

from chlorotherm.audit.surfaces.states import Critical, States
from chlorotherm.thermo.constants import Array

USUAL_ZC = 0.27
USUAL_PC = 4e6  # Pa; nearly every fluid lies within a factor of five
_COVOLUME = 0.26  # b/Vc
_ATTRACTION = 1.282  # a/(R·Tc^1.5·Vc)
_DENSEST = 3.5  # ρ/ρc of a liquid near its triple point

# The search for a critical point.
_SAMPLE = 200  # rows, which are plenty for two scales
_TRIED_TC = np.geomspace(0.2, 2.5, 50)  # over the table's middle T
_TRIED_PC = np.geomspace(0.04, 12, 45)  # over the usual one: from helium to beyond water
_LEAST_ERROR = 0.003  # of the cubic, in ln V
_DEPARTURE_ERROR = 0.1  # and as a share of the departure from the ideal gas
_SOFTEST = 0.3  # the least (∂P/∂ρ)/RT that it is believed to know
_INDEPENDENT_ROWS = 50  # the table's weight against the prior that Tc and Pc are usual ones


class CubicState(NamedTuple):
    Z: Array
    stiffness: Array  # (∂P/∂ρ)/RT
    thermal_pressure: Array  # (∂P/∂T)/Rρ


def redlich_kwong(tau: Array, delta: Array) -> CubicState:
    """At τ = Tc/T and δ = ρ/ρc."""
    packing = _COVOLUME * np.minimum(delta, _DENSEST)
    repulsion = 1 / (1 - packing)
    attraction = _ATTRACTION * tau**1.5 * delta / (1 + packing)
    stiffness = repulsion**2 - attraction * (2 + packing) / (1 + packing)
    return CubicState(repulsion - attraction, stiffness, repulsion + attraction / 2)


def apparent_critical(states: States) -> Critical:
    """The critical point, on a grid, at which the cubic comes nearest to the table's volumes."""
    rows = np.flatnonzero(np.isfinite(states.T + states.P) & (states.V > 0))
    rows = rows[:: len(rows) // _SAMPLE + 1]
    T, P, V = states.T[rows], states.P[rows], states.V[rows]
    Z = P * V / (states.R * T)

    # A row for each trial, and a column for each state.
    middle_T = float(np.nanmedian(states.T))
    grid = np.meshgrid(middle_T * _TRIED_TC, USUAL_PC * _TRIED_PC)
    Tc, Pc = (values.reshape(-1, 1) for values in grid)
    Vc = USUAL_ZC * states.R * Tc / Pc
    cubic = redlich_kwong(Tc / T, Vc / V)
    miss = (cubic.Z - Z) / np.maximum(cubic.stiffness, _SOFTEST)
    miss += np.maximum(Vc / V - _DENSEST, 0)
    allowed = _LEAST_ERROR + _DEPARTURE_ERROR * np.minimum(np.abs(1 - Z), 1)

    misfit = _INDEPENDENT_ROWS * np.sum(np.log1p((miss / allowed) ** 2), axis=1) / max(len(T), 1)
    unusual = np.log(Pc / USUAL_PC) ** 2 + np.log(Tc / middle_T) ** 2
    best = int(np.argmin(misfit + unusual.ravel()))
    return Critical(Tc.item(best), Pc.item(best), Vc.item(best))
