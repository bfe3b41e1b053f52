"""The laws by which the columns of an ideal-gas table are known. T is absolute."""

import math

from chlorotherm.reading.layouts.identification.column_laws import (
    CLOSE,
    EXACT,
    POSITIVE,
    TREND,
    ColumnLaw,
    FreeFactor,
    KindOfTable,
    Over,
    repeat_laws,
    trend,
    within,
)
from chlorotherm.reading.layouts.identification.single_phase import heating_laws
from chlorotherm.reading.printed import TableKind

# d ln Pr/d ln T is Cp/R, which is at least 2.5. A Prandtl number, also called Pr, hardly moves.
_RISE_OF_RELATIVE_PRESSURE = (2.4, math.inf)
_FALL_OF_RELATIVE_VOLUME = (-math.inf, -1.4)

_ENERGY_LAWS = (
    trend("U_ideal", POSITIVE),
    ColumnLaw(
        "h − u = RT",
        ("T", "H_ideal", "U_ideal"),
        lambda T, H, U: (H - U) / T,
        within(0.002),
        EXACT,
        factor=FreeFactor.ANY,
    ),
    ColumnLaw(
        "Cp − Cv = R",
        ("Cp_ideal", "Cv_ideal"),
        lambda Cp, Cv: Cp - Cv,
        within(0.002),
        CLOSE,
        factor=FreeFactor.ANY,
    ),
)
_ISENTROPE_LAWS = (
    ColumnLaw(
        "the rise of Pr",
        ("T", "Pr"),
        lambda T, Pr: Pr.growth / T.growth,
        _RISE_OF_RELATIVE_PRESSURE,
        TREND,
        Over.STEPS,
    ),
    ColumnLaw(
        "the fall of vr",
        ("T", "Vr"),
        lambda T, Vr: Vr.growth / T.growth,
        _FALL_OF_RELATIVE_VOLUME,
        TREND,
        Over.STEPS,
    ),
    ColumnLaw(
        "ln Pr = s°/R",
        ("S_ideal", "Pr"),
        lambda S, Pr: Pr.growth / S.change,
        within(0.003),
        CLOSE,
        Over.STEPS,
        FreeFactor.ANY,
        binding=False,
    ),
    ColumnLaw(
        "R T d ln Pr = dh",
        ("T", "H_ideal", "Pr"),
        lambda T, H, Pr: T.log_mean * Pr.growth / H.change,
        within(0.003),
        CLOSE,
        Over.STEPS,
        FreeFactor.ANY,
        binding=False,
    ),
    ColumnLaw(
        "vr ∝ T/Pr",
        ("T", "Pr", "Vr"),
        lambda T, Pr, Vr: Vr * Pr / T,
        within(0.002),
        EXACT,
        factor=FreeFactor.ANY,
        binding=False,
    ),
)
_GIBBS_LAWS = (
    ColumnLaw(
        "the Gibbs function's definition",
        ("T", "H_ideal", "S_ideal", "gef"),
        lambda T, H, S, gef: (S - gef) * T / H,
        within(0.002),
        EXACT,
        factor=FreeFactor.POWER_OF_TEN,
        binding=False,  # the enthalpy may count from another temperature
    ),
    ColumnLaw(
        "ΔfG = −RT ln Kf",
        ("T", "dG_f", "log_Kf"),
        lambda T, G, log_K: -G / (T * log_K),
        within(0.002),
        EXACT,
        factor=FreeFactor.ANY,
    ),
    ColumnLaw(
        "the Gibbs–Helmholtz equation",
        ("T", "dH_f", "dG_f"),
        lambda T, H, G: (G.end / T.end - G.start / T.start) / (1 / T.end - 1 / T.start) / H.mean,
        within(0.01),
        CLOSE,
        Over.STEPS,
        binding=False,
    ),
)

IDEAL_GAS = KindOfTable(
    TableKind.IDEAL_GAS,
    (
        *("T", "H_ideal", "S_ideal", "U_ideal", "Cp_ideal", "Cv_ideal", "Pr", "Vr", "gef"),
        *("dG_f", "log_Kf", "dH_f", "T_again"),
    ),
    (
        *heating_laws(Over.STEPS, "H_ideal", "S_ideal", "Cp_ideal"),
        *_ENERGY_LAWS,
        *_ISENTROPE_LAWS,
        *_GIBBS_LAWS,
        *repeat_laws("T"),
    ),
)
