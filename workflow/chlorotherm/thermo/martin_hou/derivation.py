"""Martin and Hou's procedure, forwards and backwards.

The procedure is confirmed against the printed constants; docs/method.md writes it out.

The critical point fixes b, and with a flat inflection there, f2 to f5 at Tc. The three constants of
f2 then follow from its value at Tc, from B = 0 at the Boyle temperature, and from the slope of Z at
T'. C3 and C5 make two isochores straight, B3 gives the critical isochore its slope m, and B5 and
A3 restore f5 and f3 at Tc.
"""

from dataclasses import dataclass

import numpy as np

from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.martin_hou.equation import STANDARD_K, MartinHou
from chlorotherm.thermo.roots import solve_rising

STANDARD_ISOCHORE_RATIO = 2.0
_LEAST_ZC, _MOST_ZC = 0.15, 0.45  # wider than any fluid's


@dataclass(frozen=True)
class Inputs:
    """What the procedure starts from, in SI. None stands for Martin and Hou's generalisation."""

    R: float
    Tc: float
    Pc: float
    Vc: float
    m: float  # dP/dT of the critical isochore
    T_B: float | None = None  # Boyle temperature
    T_prime: float | None = None
    beta: float | None = None
    n: float | None = STANDARD_ISOCHORE_RATIO  # None gives the nine-constant form
    k: float = STANDARD_K

    @property
    def Zc(self) -> float:
        return self.Pc * self.Vc / (self.R * self.Tc)

    def generalised(self) -> dict[str, float]:
        return {
            "T_B": 30 + 2.42 * self.Tc - 5.67e-4 * self.Tc**2,
            "T_prime": self.Tc * (0.9869 - 0.6751 * self.Zc),
            "beta": 20.533 * self.Zc - 31.883 * self.Zc**2,
        }

    def resolved(self) -> dict[str, float]:
        return {name: getattr(self, name) or value for name, value in self.generalised().items()}

    @property
    def b(self) -> float:
        return self.Vc * (1 - self.resolved()["beta"] / (15 * self.Zc))


def critical_terms(RTc: float, Pc: float, x: float) -> Array:
    """f2 to f5 at Tc that put a flat inflection through (Vc, Pc), with x = Vc - b."""
    return np.array(
        [
            9 * Pc * x**2 - 3.8 * RTc * x,
            5.4 * RTc * x**2 - 17 * Pc * x**3,
            12 * Pc * x**4 - 3.4 * RTc * x**3,
            0.8 * RTc * x**4 - 3 * Pc * x**5,
        ]
    )


def straight_isochore_terms(C2: float, Vc: float, b: float, n: float | None) -> tuple[float, float]:
    """C3 and C5 that straighten the isochore at Vc and, given n, that at Vc/n."""
    x = Vc - b
    if n is None:
        return -C2 * x, 0.0
    y = Vc / n - b
    C3 = C2 * (x**3 - y**3) / (y**2 - x**2)
    return C3, -C2 * x**3 - C3 * x**2


def derive(inputs: Inputs, C2: float | None = None) -> MartinHou:
    """Derive the constants. A given `C2` replaces the condition at T', to replay a paper."""
    R, Tc, Pc, b = inputs.R, inputs.Tc, inputs.Pc, inputs.b
    T_B, T_prime = inputs.resolved()["T_B"], inputs.resolved()["T_prime"]
    x = inputs.Vc - b
    f2, f3, f4, f5 = critical_terms(R * Tc, Pc, x)

    T = np.array([Tc, T_B, T_prime])
    matrix = np.column_stack([np.ones(3), T, np.exp(-inputs.k * T / Tc)])
    tangent = -b * R * T_prime - (R * T_prime) ** 2 * (1 - inputs.Zc) / Pc
    targets = np.array([f2, -b * R * T_B, tangent])
    if C2 is not None:
        matrix[2] = (0, 0, 1)
        targets[2] = C2
    A2, B2, solved_C2 = np.linalg.solve(matrix, targets)

    C3, C5 = straight_isochore_terms(solved_C2, inputs.Vc, b, inputs.n)
    decay = np.exp(-inputs.k)
    B5 = (f5 - C5 * decay) / Tc
    B3 = inputs.m * x**3 - R * x**2 - B2 * x - B5 / x**2
    A3 = f3 - B3 * Tc - C3 * decay
    return MartinHou(R, Tc, b, inputs.k, *map(float, (A2, B2, solved_C2, A3, B3, C3, f4, B5, C5)))


def implied_critical_volume(eos: MartinHou, Pc: float) -> float:
    """The Vc that gives this b under the generalised β; NaN if none does."""
    ideal = eos.R * eos.Tc / Pc

    def excess_b(Vc: Array) -> Array:
        return np.array(Inputs(eos.R, eos.Tc, Pc, float(Vc), m=0).b - eos.b)

    return float(solve_rising(excess_b, np.array(_LEAST_ZC * ideal), np.array(_MOST_ZC * ideal)))


def recover_inputs(eos: MartinHou, Pc: float) -> Inputs:
    """Run the conditions backwards. A temperature that no condition gives is NaN."""
    R, Tc = eos.R, eos.Tc
    Vc = implied_critical_volume(eos, Pc)
    Zc = Pc * Vc / (R * Tc)
    T_B = solve_rising(eos.second_virial, np.array(Tc), np.array(5 * Tc))

    def tangent_gap(T: Array) -> Array:
        return eos.second_virial(T) + R * T * (1 - Zc) / Pc

    T_prime = solve_rising(tangent_gap, np.array(0.6 * Tc), np.array(Tc))
    n = None
    if eos.C5 and np.isfinite(Vc):
        # The second straight isochore is the other positive root of C2·y³ + C3·y² + C5.
        others = np.roots([eos.C2, eos.C3, 0, eos.C5]).real
        n = float(Vc / (others[np.argsort(others)[-2]] + eos.b)) if len(others) > 1 else np.nan
    m = float(eos.dP_dT(np.array(Tc), np.array(Vc)))
    return Inputs(R, Tc, Pc, Vc, m, float(T_B), float(T_prime), n=n, k=eos.k)
