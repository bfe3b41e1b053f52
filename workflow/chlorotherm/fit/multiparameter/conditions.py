"""What the equation must meet beside the data: the critical point, and what every fluid obeys.

Each is written as a point, so that the fit treats it like any datum.
"""

import numpy as np

from chlorotherm.fit.multiparameter.predictions import CV_FLOOR, INFLECTION, VIRIAL_CEILING
from chlorotherm.substance.points import Point
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import Z95
from chlorotherm.thermo.equation_of_state import COLDEST
from chlorotherm.thermo.quantities import CRITICAL, SATURATED

_FORM_ERROR_OF_VC = 0.02  # 95%: how far the form's best Vc lies from a reference equation's
# The usual ∂³P/∂ρ³ and the standard deviation of its logarithm. As a datum it keeps the sign that a
# stable critical point needs, which the Gaussian prior alone would get wrong for 1 fluid in 70.
_USUAL_INFLECTION = 0.4
_INFLECTION_SPREAD = 0.35
_COLD_VAPOUR = (0.25, 0.28, 0.32, 0.37, 0.43)  # of Tc: where B is held below its ceiling
_CEILING_SLACK = 0.2  # relative, 95%
_LEAST_RESIDUAL_CV = 0.5  # of R; a cold liquid has 1 or more, even argon
_FLOOR_SLACK = 0.2  # of R, 95%
_COLD_LIQUID = 0.65  # of Tc: up to where that holds
_FLOOR_POINTS = 5
_QUANTUM_TC = 50.0  # K; helium, hydrogen and neon need not keep these bounds


def _critical_points(substance: Substance) -> list[Point]:
    """The critical constants as data. An estimated Vc says nothing that the prior does not."""
    path = substance.document.path
    line = substance.document.line("critical")
    points = []
    for name in CRITICAL:
        estimated = name in substance.estimated
        if name == "Vc" and estimated:
            continue
        value = getattr(substance, name)
        relative = substance.critical_uncertainty[name]
        if name == "Vc" and relative:
            relative = float(np.hypot(relative, _FORM_ERROR_OF_VC))
        source = "estimated" if estimated else substance.spec.critical.source
        points.append(Point(name, substance.Tc, value, path, line, source, u=relative * value))
    u = Z95 * _INFLECTION_SPREAD * _USUAL_INFLECTION
    return [*points, Point(INFLECTION, substance.Tc, _USUAL_INFLECTION, path, 1, "", u=u)]


def _virial_ceilings(substance: Substance) -> list[Point]:
    """A cold vapour is all but ideal, so no datum keeps its B from turning positive.

    Every real fluid's lies well below −Vc·Tc/T.
    """
    path = substance.document.path
    points = []
    for reduced_T in _COLD_VAPOUR:
        ceiling = -substance.Vc / reduced_T
        u = _CEILING_SLACK * abs(ceiling)
        points.append(Point(VIRIAL_CEILING, reduced_T * substance.Tc, ceiling, path, 1, "", u=u))
    return points


def _heat_capacity_floors(substance: Substance, data: list[Point]) -> list[Point]:
    """The curvature of poor vapour pressures can ask for a liquid with less Cv than its gas."""
    coldest = min((point.T for point in data if point.quantity in SATURATED), default=np.inf)
    low = max(substance.melting.get("T", coldest), COLDEST * substance.Tc)
    high = _COLD_LIQUID * substance.Tc
    if low > high:
        return []
    floor = float(np.exp(_LEAST_RESIDUAL_CV))
    return [
        Point(CV_FLOOR, T, floor, substance.document.path, 1, "", u=_FLOOR_SLACK * floor)
        for T in np.linspace(low, high, _FLOOR_POINTS).tolist()
    ]


def conditions(substance: Substance, data: list[Point]) -> list[Point]:
    if substance.Tc < _QUANTUM_TC:
        return _critical_points(substance)
    bounds = _virial_ceilings(substance) + _heat_capacity_floors(substance, data)
    return _critical_points(substance) + bounds
