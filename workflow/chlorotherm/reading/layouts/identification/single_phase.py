"""The laws by which the columns of a table of T and P are known. T is absolute."""

import math

from chlorotherm.reading.layouts.identification.column_laws import (
    CLOSE,
    EXACT,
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

_GAS_EXPANSION = (0.97, 2.5)  # d ln V/d ln T: 1 if ideal, and more near saturation
_GAS_COMPRESSION = (-1.6, -0.95)  # d ln V/d ln P
_COMPRESSION = (-math.inf, 0.0)


def _log_slope(key: Step, V: Step) -> Array:
    return V.growth / key.growth


def _volume_laws() -> list[ColumnLaw]:
    gas = "the gas law"
    return [
        trend("V", POSITIVE, Over.ISOBARS),
        ColumnLaw("V falls with P", ("P", "V"), _log_slope, _COMPRESSION, TREND, Over.ISOTHERMS),
        ColumnLaw(
            gas, ("T", "V"), _log_slope, _GAS_EXPANSION, TYPICAL, Over.ISOBARS, binding=False
        ),
        ColumnLaw(
            gas, ("P", "V"), _log_slope, _GAS_COMPRESSION, CLOSE, Over.ISOTHERMS, binding=False
        ),
        ColumnLaw(
            "dh = T ds + v dP",
            ("T", "P", "V", "H", "S"),
            lambda T, P, V, H, S: (H.change - T.mean * S.change) / work_of_compression(P, V),
            within(0.02),
            CLOSE,
            Over.ISOTHERMS,
            FreeFactor.WORK,
            binding=False,
        ),
        *work_laws("V", "H", "U"),
        ColumnLaw(
            "du = T ds − P dv",
            ("T", "P", "V", "U", "S"),
            lambda T, P, V, U, S: (T.log_mean * S.change - U.change) / (P.mean * V.change),
            within(0.03),
            CLOSE,
            Over.ISOBARS,
            FreeFactor.WORK,
            binding=False,
        ),
    ]


def _sound_law() -> ColumnLaw:
    """Cp − Cv = T·α²·w²·Cv/Cp, with the expansivity α from the volumes along the isobar."""

    def ratio(T: Step, V: Step, Cp: Step, Cv: Step, w: Step) -> Array:
        expansivity = V.growth / T.change
        return (Cp.mean - Cv.mean) * Cp.mean / (T.mean * Cv.mean * (expansivity * w.mean) ** 2)

    statement = "the relation of Cp, Cv and the speed of sound"
    names = ("T", "V", "Cp", "Cv", "w")
    return ColumnLaw(statement, names, ratio, within(0.05), CLOSE, Over.ISOBARS, FreeFactor.ANY)


def heating_laws(over: Over, H: str, S: str, Cp: str) -> list[ColumnLaw]:
    """At constant pressure, between the columns of these names."""
    tens = FreeFactor.POWER_OF_TEN
    return [
        trend(H, POSITIVE, over),
        trend(S, POSITIVE, over),
        ColumnLaw(
            "dh = T ds",
            ("T", H, S),
            lambda T, H, S: H.change / (T.log_mean * S.change),
            within(0.02),
            EXACT,
            over,
            tens,
        ),
        ColumnLaw(
            "dh = Cp dT",
            ("T", H, Cp),
            lambda T, H, Cp: H.change / (Cp.mean * T.change),
            within(0.03),
            CLOSE,
            over,
            tens,
        ),
        ColumnLaw(
            "T ds = Cp dT",
            ("T", S, Cp),
            lambda T, S, Cp: S.change / (Cp.mean * T.growth),
            within(0.03),
            CLOSE,
            over,
            tens,
        ),
    ]


SINGLE_PHASE = KindOfTable(
    TableKind.SINGLE_PHASE,
    ("T", "P", "V", "rho", "H", "S", "U", "Cp", "Cv", "w", "T_again", "P_again"),
    (
        *with_densities([*_volume_laws(), _sound_law()], "V", "rho"),
        *heating_laws(Over.ISOBARS, "H", "S", "Cp"),
        ColumnLaw(
            "the grid of T and P",
            ("T", "P"),
            lambda T, P: P.growth,
            POSITIVE,
            TYPICAL,
            Over.ISOTHERMS,
        ),
        trend("U", POSITIVE, Over.ISOBARS),
        ColumnLaw("Cp exceeds Cv", ("Cp", "Cv"), lambda Cp, Cv: Cp - Cv, POSITIVE, TREND),
        *repeat_laws("T"),
        *repeat_laws("P"),
    ),
)
