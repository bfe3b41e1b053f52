"""A first curve through the ideal gas's heat capacities, from which both families start."""

from itertools import product

import numpy as np

from chlorotherm.errors import FitError
from chlorotherm.fit.common.assemble import DEFAULT_T_MAX
from chlorotherm.substance.points import Point, arrays
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import GAS_CONSTANT, Array
from chlorotherm.thermo.curves import FORMS, Curve

_ENOUGH_TEMPERATURES = 6
# The span of the data that are fitted: from the lower of these two, to the third.
_COLDEST_OF_TC = 0.3
_COLDEST_OF_MELTING = 0.7
_HOTTEST_OF_T_MAX = 1.6
# The Einstein temperatures only span the spectrum; the best of a few ladders is enough.
_LADDERS: list[dict[str, float]] = [
    {"theta_b": low, "theta_c": low * ratio, "theta_d": low * ratio**2}
    for low, ratio in product((300.0, 400.0, 550.0, 750.0, 1000.0), (2.0, 2.5, 3.0))
]


def near_the_tables(substance: Substance, points: list[Point]) -> list[Point]:
    """Four constants cannot follow Cp* from 50 to 6000 K, nor need they."""
    T_max = substance.range.get("T_max", DEFAULT_T_MAX * substance.Tc)
    melting_T = substance.melting.get("T", np.inf)
    T_min = min(_COLDEST_OF_TC * substance.Tc, _COLDEST_OF_MELTING * melting_T)
    near = [point for point in points if T_min <= point.T <= _HOTTEST_OF_T_MAX * T_max]
    return near if len({point.T for point in near}) >= _ENOUGH_TEMPERATURES else points


def first_heat_capacity(
    substance: Substance, points: list[Point], sigma: Array
) -> tuple[Curve, dict[str, tuple[float, float]]]:
    """The curve, and the mean and standard deviation of its constants before any data."""
    if not points:
        raise FitError("there are no data to determine the ideal gas's heat capacity, Cp_ideal")
    T, Cp = arrays(points)
    form = substance.spec.recommended.forms.heat_capacity
    # Translation and rotation give about 4R; a vibration adds between nothing and a few R.
    size = float(np.median(Cp)) / GAS_CONSTANT
    priors = (
        {"a": (4.0, 2.0)} | dict.fromkeys("bcd", (size / 4, size)) if form == "einstein" else {}
    )

    def linear_fit(curve: Curve) -> tuple[float, Curve]:
        design = curve.sensitivity(T, list("abcd")) / (Cp * sigma)[:, None]
        pulls = [np.eye(4)["abcd".index(name)] / sd for name, (_, sd) in priors.items()]
        design = np.vstack([design, *pulls])
        target = np.append(1 / sigma, [mean / sd for mean, sd in priors.values()])
        norms = np.linalg.norm(design, axis=0)
        constants = np.linalg.lstsq(design / norms, target)[0] / norms
        fitted = curve.with_constants(**dict(zip("abcd", constants.tolist(), strict=True)))
        return float(np.abs(design @ constants - target).sum()), fitted

    candidates = [
        linear_fit(Curve(form, FORMS[form].start | fixed, GAS_CONSTANT))
        for fixed in (_LADDERS if form == "einstein" else [{}])
    ]
    return min(candidates, key=lambda candidate: candidate[0])[1], priors
