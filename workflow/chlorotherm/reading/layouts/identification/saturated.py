"""The laws by which the columns of a saturated table are known. T is absolute."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product

from chlorotherm.reading.layouts.identification.column_laws import (
    CLOSE,
    EXACT,
    NEGATIVE,
    POSITIVE,
    TREND,
    TYPICAL,
    ColumnLaw,
    FreeFactor,
    KindOfTable,
    Over,
    Step,
    repeat_laws,
    trend,
    with_densities,
    within,
    work_laws,
    work_of_compression,
)
from chlorotherm.reading.printed import TableKind
from chlorotherm.thermo.constants import Array

_CURVE = "the vapour-pressure curve"
# d ln P/d ln T runs from 4 at helium's critical point to about 30 at a heavy fluid's triple point.
_STEEPNESS = (3.5, 45.0)
# 1 + d ln V/d ln T of a liquid: just below 1 in cold water, and beyond 3 only near Tc.
_LIQUID_EXPANSION = (0.95, 3.0)
_VAPOUR_SHRINKING = (-45.0, -2.5)  # d ln V/d ln T: about 1 less than the steepness, and negative
_COMPRESSION = (0.98, 1.6)  # 1 − d ln Z/d ln P, which is near 1 but for the last rows
_GAS_LAW = CLOSE + TREND  # its weight: a volume that falls so steeply has few look-alikes


def _steepness(T: Step, x: Step) -> Array:
    return x.growth / T.growth


def _clausius_slope(T: Step, P: Step) -> Array:
    """−d ln P/d(1/T), which hardly changes along the curve."""
    return P.growth / (1 / T.start - 1 / T.end)


def _compression(T: Step, P: Step, V: Step) -> Array:
    return (T.growth - V.growth) / P.growth


def _curve_and_volumes() -> list[ColumnLaw]:
    steps = Over.STEPS
    return [
        ColumnLaw(_CURVE, ("T", "P"), _steepness, _STEEPNESS, TYPICAL, steps),
        ColumnLaw(
            _CURVE, ("T", "P"), _clausius_slope, within(0.15), CLOSE, steps, FreeFactor.ANY, False
        ),
        ColumnLaw(
            "a vapour's shrinking", ("T", "V_g"), _steepness, _VAPOUR_SHRINKING, TREND, steps
        ),
        ColumnLaw(
            "the gas law",
            ("T", "P", "V_g"),
            _compression,
            _COMPRESSION,
            _GAS_LAW,
            steps,
            binding=False,
        ),
        ColumnLaw(
            "a liquid's expansion",
            ("T", "V_l"),
            lambda T, V: 1 + _steepness(T, V),
            _LIQUID_EXPANSION,
            TYPICAL - TREND,
            Over.STRIDES,
            binding=False,
        ),
        trend("V_l", POSITIVE, Over.STRIDES),
        trend("dV_vap", NEGATIVE),
    ]


def _sum_laws(base: str) -> list[ColumnLaw]:
    """The sum is strong evidence only if it holds for the liquid's part, which may be small."""
    law = ColumnLaw(
        f"{base.lower()}g = {base.lower()}f + {base.lower()}fg",
        (f"{base}_l", f"{base}_g", f"d{base}_vap"),
        lambda liquid, vapour, change: (vapour - liquid) / change,
        within(0.002),
        TREND,
        binding=base != "V",  # the liquid's volume is often in thousandths
    )

    def of_liquid(liquid: Array, vapour: Array, change: Array) -> Array:
        return (vapour - change) / liquid

    return [law, replace(law, ratio=of_liquid, band=within(0.001), weight=EXACT, binding=False)]


def _order_of_phases(base: str) -> list[ColumnLaw]:
    """The liquid's value rises with T, and the vapour's lies above it by less and less."""
    statement = "the order of the phases"
    phases = (f"{base}_l", f"{base}_g")
    return [
        trend(f"{base}_l", POSITIVE),
        trend(f"d{base}_vap", NEGATIVE),
        ColumnLaw(statement, phases, lambda liquid, vapour: vapour - liquid, POSITIVE, TREND / 2),
        ColumnLaw(
            statement,
            ("T", *phases),
            lambda T, liquid, vapour: (vapour.change - liquid.change) / T.change,
            NEGATIVE,
            TREND / 2,
            Over.STEPS,
        ),
    ]


def _ways_to_the_change(base: str) -> list[tuple[str, ...]]:
    return [(f"d{base}_vap",), (f"{base}_l", f"{base}_g")]


def _change(columns: tuple[Array, ...]) -> Array:
    """On vaporization, from its own column or from those of both phases."""
    return columns[0] if len(columns) == 1 else columns[1] - columns[0]


def _equal_heats(enthalpies: int) -> Callable[..., Array]:
    def ratio(T: Array, *columns: Array) -> Array:
        return _change(columns[:enthalpies]) / (T * _change(columns[enthalpies:]))

    return ratio


def _clapeyron(T: Step, P: Step, V: Step, *enthalpies: Step) -> Array:
    """The liquid's volume is neglected."""
    heat = _change(tuple(H.mean for H in enthalpies))
    return heat * T.growth / work_of_compression(P, V)


def _heat_of_vaporization() -> list[ColumnLaw]:
    laws = []
    for H, S in product(_ways_to_the_change("H"), _ways_to_the_change("S")):
        names = ("T", *H, *S)
        ratio = _equal_heats(len(H))
        laws.append(
            ColumnLaw(
                "Δh = T Δs", names, ratio, within(0.005), EXACT, factor=FreeFactor.POWER_OF_TEN
            )
        )
    for H in _ways_to_the_change("H"):
        names = ("T", "P", "V_g", *H)
        law = ColumnLaw("Clapeyron's equation", names, _clapeyron, within(0.04), CLOSE, Over.STEPS)
        laws.append(replace(law, factor=FreeFactor.WORK, binding=False))
    return laws


def _along_each_phase() -> list[ColumnLaw]:
    """In a liquid, v dP and P dv are small beside T ds."""
    heating = ColumnLaw(
        "dh = T ds",
        ("T", "H_l", "S_l"),
        lambda T, H, S: H.change / (T.log_mean * S.change),
        within(0.04),
        CLOSE,
        Over.STEPS,
        FreeFactor.POWER_OF_TEN,
        binding=False,
    )
    vapour = ColumnLaw(
        "dh = T ds + v dP",
        ("T", "P", "V_g", "H_g", "S_g"),
        lambda T, P, V, H, S: (H.change - T.log_mean * S.change) / work_of_compression(P, V),
        within(0.03),
        TYPICAL,
        Over.STEPS,
        FreeFactor.WORK,
        binding=False,
    )
    return [heating, replace(heating, statement="du = T ds", names=("T", "U_l", "S_l")), vapour]


def _laws() -> list[ColumnLaw]:
    laws = _curve_and_volumes() + _heat_of_vaporization() + _along_each_phase()
    for base in "HSU":
        laws += _order_of_phases(base)
    for V, H, U in (("V_l", "H_l", "U_l"), ("V_g", "H_g", "U_g"), ("dV_vap", "dH_vap", "dU_vap")):
        laws += work_laws(V, H, U)
    laws = with_densities(with_densities(laws, "V_l", "rho_l"), "V_g", "rho_g")
    for base in "VHSU":
        laws += _sum_laws(base)
    return [*laws, *repeat_laws("T"), *repeat_laws("P")]


SATURATED = KindOfTable(
    TableKind.SATURATED,
    (
        *("T", "P", "V_g", "rho_g", "dH_vap", "H_l", "H_g", "S_l", "S_g", "dS_vap", "U_g", "U_l"),
        *("dU_vap", "V_l", "rho_l", "dV_vap", "T_again", "P_again"),
        *("Cp_l", "Cp_g", "Cv_l", "Cv_g", "w_l", "w_g", "Cs_l"),
    ),
    tuple(_laws()),
)
