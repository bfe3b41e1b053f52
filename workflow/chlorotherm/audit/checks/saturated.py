"""Saturated tables: the laws that their rows obey.

No printed constant of an equation enters here. The cells are data, by which those are judged later.
"""

from collections.abc import Callable, Iterator

import numpy as np

from chlorotherm.audit.case import Case
from chlorotherm.audit.engine.laws import Law, Nature
from chlorotherm.audit.engine.tolerances import FEWEST_ROWS
from chlorotherm.audit.stages import Stage, check
from chlorotherm.audit.surfaces.dome import Dome, Sources
from chlorotherm.audit.surfaces.martin_hou import MartinHouSurface
from chlorotherm.audit.surfaces.saturated_vapour import VapourSurface, vapour_surface
from chlorotherm.audit.surfaces.states import ENTHALPY, ENTROPY, VOLUME, Surface
from chlorotherm.reading.column_names import REPEATS
from chlorotherm.thermo.constants import Array, Mask

Gap = Callable[..., Array]
Trend = Callable[[Array], Array]

# Distances from the critical point, in τ = 1 - T/Tc.
_CRITICAL_REACH = 0.005  # over which the doubt at the critical point fades
_NO_VAPOUR = 0.03  # within which the authors may have had no vapour root to tabulate
_SLOPE_KNOWN = 0.02  # beyond which the vapour pressure's slope is known well
_NOISE_REACH = 0.03  # within which noise may grow
_NOISE_CORE = 0.002  # and within which it stops growing

# The least doubts, in ln V, H/RT or S/R.
_CRITICAL_DOUBT = 0.003  # of equations and drawn curves, at the critical point
_NO_CUSP = 1 / 30  # the vapour pressure's share of that doubt
_ARITHMETIC = 1e-4  # of the authors' own equation
_ENTROPY_TERMS = 3  # its S is a sum of terms about this many times R
_TC_DIGITS = 1e-5  # relative, of a printed Tc

# Prior widths, in the same measure.
_SMOOTH_SIZE = 10.0  # of the terms of a column's curve
_DRIFT = 0.03  # of a smooth departure from an equation
_CLAPEYRON_DRIFT = 0.3  # and from Clapeyron's, which old tables miss widely
_DRIFT_TERMS = 6
_OTHER_R = 0.01
_LARGEST_LN_Z = 3.0

_IMPERFECTION = 0.7  # along the saturation curve, 1 - Z goes about as this power of P
_CLEARLY_SMOOTHER = 0.8  # times the roughness, for the less usual way to compute H


def _of_columns(gap: Gap, sources: list[Sources]) -> Gap:
    """A function of quantities, as one of the printed columns that give them."""

    def of_columns(*columns: Array) -> Array:
        rest = iter(columns)
        return gap(*(combine(*(next(rest) for _ in names)) for names, combine in sources))

    return of_columns


def _enthalpy_gap(surface: Surface) -> Gap:
    """Given P, the product PV in H is taken with that, and not with the surface's pressure."""

    def gap(T: Array, V: Array, H: Array, P: Array | None = None) -> Array:
        own_P, own_H, _ = surface.at_volume(T, V)
        return H - own_H if P is None else H - own_H - (P - own_P) * V

    return gap


class SaturatedLaws:
    """The laws of one table. Each method yields those whose columns the table has."""

    def __init__(self, case: Case, dome: Dome) -> None:
        self.case = case
        self.dome = dome
        nearness = _NOISE_REACH / (dome.tau + _NOISE_CORE)
        self._spans = np.array([1 + 0 * nearness, nearness, nearness**2])
        self._doubt = _CRITICAL_DOUBT * np.exp(-dome.tau / _CRITICAL_REACH)

    def all(self) -> Iterator[Law]:
        yield from self._identities()
        yield from self._critical_row()
        if vapour := vapour_surface(self.case.surfaces, self.dome):
            yield from self._vapour(vapour)
        yield from self.smoothness()
        yield from self._gas_law()
        yield from self._clapeyron()

    def _law(
        self,
        nature: Nature,
        statement: str,
        quantities: str,
        gap: Gap,
        *,
        where: Mask | bool = True,
        trend: Trend | None = None,
        floor: Array | float = 0.0,
        spans: Array | float = 1.0,
        output: str = "",
        subject: int | None = None,
    ) -> Iterator[Law]:
        """A law on the rows that give every quantity, and are in the mask `where`.

        Arrays have an entry for each row of the table. The first quantity is the argument of
        `trend`, and `output` names a column. The rest is as in Law.
        """
        table = self.dome.table
        sources = [self.dome.sources(name) for name in quantities.split()]
        names = [name for source in sources for name in source.names]
        if any(name not in table for name in names):
            return
        cells = list(zip(*(table.columns[name] for name in names), strict=True))
        complete = np.array([not any(cell.blank for cell in row) for row in cells])
        rows = np.flatnonzero(complete & where)
        if len(rows) < (1 if nature is Nature.IDENTITY else FEWEST_ROWS):
            return

        def on_rows(values: Array | float) -> Array | float:
            return values[..., rows] if isinstance(values, np.ndarray) else values

        yield Law(
            statement,
            nature,
            [cells[row] for row in rows],
            _of_columns(gap, sources),
            trend=(lambda first, *_: trend(first)) if trend else None,
            floor=on_rows(floor),
            spans=on_rows(spans),
            output=names.index(output) if output in names else None,
            subject=subject,
            labels=tuple(place for place, name in enumerate(names) if name == self.dome.index),
        )

    def _measured(self, name: str) -> Mask:
        """The rows in which the paper says that a column is measured."""
        T = self.dome.Tc * (1 - self.dome.tau)
        return self.case.paper.is_measured(name, T) if self.case.paper else np.zeros(len(T), bool)

    def _spans_of(self, name: str) -> Array:
        """A column's noise may be even, grow towards Tc, or belong to its measured rows."""
        return np.vstack([self._spans, self._measured(name)])

    def _drift(self, size: float) -> Trend:
        return lambda T: size * self.dome.terms_of_T(T)[:, :_DRIFT_TERMS]

    def _identities(self) -> Iterator[Law]:
        table = self.dome.table
        for x in "VUHS":
            if f"d{x}_vap" in table:
                yield from self._law(
                    Nature.IDENTITY,
                    f"{x}_g − {x}_l = Δ{x}",
                    f"{x}_g {x}_l d{x}_vap",
                    lambda vapour, liquid, change: vapour - liquid - change,
                    output="dV_vap" if x == "V" else f"{x}_l",
                )
        for phase in "lg":
            from_difference = phase == "l" and "dU_vap" in table
            yield from self._law(
                Nature.IDENTITY,
                "U = H − PV",
                f"P V_{phase} H_{phase} U_{phase}",
                lambda P, V, H, U: H - P * V - U,
                output="" if from_difference else f"U_{phase}",
            )
            if f"V_{phase}" in table:
                both = f"V_{phase} rho_{phase}"
                yield from self._law(Nature.IDENTITY, "ρ·V = 1", both, lambda V, rho: V * rho - 1)
        # The two phases have one Gibbs energy.
        yield from self._law(
            Nature.IDENTITY,
            "ΔH = T·ΔS",
            "T dH_vap dS_vap",
            lambda T, dH, dS: dH / T - dS,
            trend=self._drift(_DRIFT * self.dome.R),
            output="dS_vap",
            subject=1,
        )

    def _critical_row(self) -> Iterator[Law]:
        dome = self.dome
        for x in "VUHS":
            yield from self._law(
                Nature.IDENTITY,
                f"{x}_g = {x}_l at the critical point",
                f"{x}_g {x}_l",
                np.subtract,
                where=dome.merged,
                floor=_CRITICAL_DOUBT * dome["V_l"] if x == "V" else 0.0,
            )
        if dome.Tc in dome.hints:
            yield from self._law(
                Nature.IDENTITY,
                "T = Tc where the phases meet",
                "T",
                lambda T: T - dome.Tc,
                where=dome.merged & (dome["T"] != dome.Tc),
                floor=_TC_DIGITS * dome.Tc,
            )

    def _enthalpy_inputs(self, surface: Surface) -> str:
        """Authors add PV with their equation's pressure or the table's; the rows show which."""

        def roughness(quantities: str) -> float:
            gaps = _enthalpy_gap(surface)(*(self.dome[name] for name in quantities.split()))
            return np.nanmedian(np.abs(np.diff(gaps)))

        usual, tabulated = "T V_g H_g", "T V_g H_g P"
        return tabulated if roughness(tabulated) < _CLEARLY_SMOOTHER * roughness(usual) else usual

    def _vapour(self, vapour: VapourSurface) -> Iterator[Law]:
        """The saturated vapour lies on the superheated table's surface."""
        surface = vapour.surface
        R = self.dome.R
        RT = R * self.dome.Tc
        reached = np.isfinite(vapour.spread.sum(axis=0))
        if isinstance(surface, MartinHouSurface):
            nature, source = Nature.EQUATION, "the superheated table's equation"
            floor = np.maximum(vapour.spread, _ARITHMETIC * np.c_[[1, RT, _ENTROPY_TERMS * R]])
        else:
            nature, source = Nature.TREND, "the superheated table's surface"
            floor = vapour.spread

        for rows in (self._measured("V_g"), ~self._measured("V_g")):
            yield from self._law(
                nature,
                source,
                "T V_g P",
                lambda T, V, P: np.log(surface.at_volume(T, V)[0] / P),
                where=reached & rows,
                trend=self._drift(_DRIFT),
                floor=floor[VOLUME] + _CRITICAL_DOUBT * np.exp(-self.dome.tau / _NO_VAPOUR),
            )
        even, nearness, _ = self._spans
        yield from self._law(
            nature,
            f"H from {source}",
            self._enthalpy_inputs(surface),
            _enthalpy_gap(surface),
            where=reached,
            trend=self._drift(_DRIFT * RT),
            floor=floor[ENTHALPY],
            spans=even + nearness,
            subject=2,
        )
        yield from self._law(
            nature,
            f"S from {source}",
            "T V_g S_g",
            lambda T, V, S: S - surface.at_volume(T, V)[ENTROPY],
            where=reached,
            trend=self._drift(_DRIFT * R),
            floor=floor[ENTROPY],
            spans=even + nearness,
            subject=2,
        )

    def _smooth_column(self, name: str) -> Iterator[Law]:
        """Energies and entropies are fitted in their natural size, and all else as a logarithm."""
        dome = self.dome
        size = {"H": dome.R * dome.Tc, "U": dome.R * dome.Tc, "S": dome.R}.get(name.lstrip("d")[0])
        centre = np.nanmedian(dome[name] if size else np.log(dome[name]))

        def scaled(_: Array, y: Array) -> Array:
            return (y - centre) / size if size else np.log(y) - centre

        # Heat capacities and the like do not stay finite at Tc, and one phase cannot place it.
        stays_finite = bool(size) or name[:-2] in ("V", "rho")
        yield from self._law(
            Nature.TREND,
            f"the smoothness of {name}",
            f"{dome.index} {name}",
            scaled,
            where=(dome.tau > _SLOPE_KNOWN) | (stays_finite and dome.has_both_phases),
            trend=lambda label: _SMOOTH_SIZE * dome.terms(label),
            floor=self._doubt,
            spans=self._spans_of(name),
        )

    def smoothness(self) -> Iterator[Law]:
        table = self.dome.table
        yield from self._law(
            Nature.TREND,
            "the smoothness of P",
            "T P",
            lambda T, P: np.log(P),
            trend=self.dome.pressure_terms,
            floor=_NO_CUSP * self._doubt,
            spans=self._spans_of("P"),
        )
        # An identity holds these differences well enough. ΔH is often the measured one.
        held = [f"d{x}_vap" for x in "VUS" if f"{x}_l" in table and f"{x}_g" in table]
        for name in table.columns:
            if name not in ("T", "P", *REPEATS, *held):
                yield from self._smooth_column(name)

    def _gas_law(self) -> Iterator[Law]:
        """Z tends to 1 with P, which holds the coldest rows."""
        dome = self.dome

        def terms_of_ln_Z(T: Array) -> Array:
            imperfection = np.exp(_IMPERFECTION * (dome.ln_pressure(T) - np.log(dome.Pc)))
            other_R = np.full(len(T), _OTHER_R if self.case.knows_R else _LARGEST_LN_Z)
            terms = _LARGEST_LN_Z * imperfection[:, None] * dome.terms_of_T(T)
            return np.column_stack([other_R, terms])

        yield from self._law(
            Nature.TREND,
            "the gas law",
            "T P V_g",
            lambda T, P, V: np.log(P * V / (dome.R * T)),
            where=dome.tau > _SLOPE_KNOWN,
            trend=terms_of_ln_Z,
            spans=self._spans_of("V_g"),
        )

    def _clapeyron(self) -> Iterator[Law]:
        yield from self._law(
            Nature.TREND,
            "Clapeyron's equation",
            "T P V_g V_l dH_vap",
            lambda T, P, V_g, V_l, dH: np.log(self.dome.clapeyron(T, P, V_g, V_l) / dH),
            where=self.dome.tau > _SLOPE_KNOWN,
            trend=self._drift(_CLAPEYRON_DRIFT),
            spans=self._spans[:2],
        )


@check(Stage.LAWS)
def saturated_laws(case: Case) -> Iterator[Law]:
    for dome in case.domes:
        yield from SaturatedLaws(case, dome).all()
