"""The saturation curve as the Chebyshev series that CoolProp calls a superancillary.

CoolProp takes saturated states from these series without iterating, and needs them to tell one
phase from two for most pairs of inputs. The series are in T, in which the densities have a square
root's singularity at Tc. So the pieces halve in width towards Tc, and each is as far from the
singularity as it is wide. At low temperatures they are short, since the pressure must be right in
its own last digits where it changes by a large factor. Each series interpolates the model at
Chebyshev's extreme points, which include both ends, so that neighbours meet.
"""

from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from chlorotherm.model.model import Model, saturated
from chlorotherm.thermo.constants import Array

_DEGREE = 12  # as in CoolProp's own fluids
_HALVINGS = 24  # the last piece is then some 10 μK wide
_WIDEST = 0.04  # in Tc/T; the pressure changes by less than a factor of 2 over it


def _edges(T_min: float, Tc: float) -> Array:
    """Of the pieces, from T_min to Tc."""
    turn = max(T_min, Tc / (1 + 2 * _WIDEST))
    count = int(np.ceil((Tc / T_min - Tc / turn) / _WIDEST))
    cold = 1 / np.linspace(1 / T_min, 1 / turn, count + 1)
    near_critical = Tc - (Tc - turn) / 2 ** np.arange(1, _HALVINGS + 1)
    return np.concatenate([[T_min], cold[1:], near_critical, [Tc]])


def superancillary(model: Model) -> dict[str, Any]:
    edges = _edges(model.limits.T_min, model.Tc)
    nodes = chebyshev.chebpts2(_DEGREE + 1)
    T = (np.outer(edges[:-1], 1 - nodes) + np.outer(edges[1:], 1 + nodes)) / 2
    dome = saturated(model, T.ravel())

    def series(values: Array) -> list[dict[str, Any]]:
        by_piece = values.reshape(T.shape)
        coefficients = np.linalg.solve(chebyshev.chebvander(nodes, _DEGREE), by_piece.T).T
        return [
            {"xmin": float(low), "xmax": float(high), "coef": row.tolist()}
            for low, high, row in zip(edges[:-1], edges[1:], coefficients, strict=True)
        ]

    return {
        "jexpansions_p": series(dome.P),
        "jexpansions_rhoL": series(1 / dome.V_l),
        "jexpansions_rhoV": series(1 / dome.V_g),
        "meta": {"Tcrittrue / K": model.Tc, "rhocrittrue / mol/m^3": 1 / model.Vc},
    }
