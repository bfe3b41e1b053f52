"""Saturated tables: the laws that their rows obey, and columns that slipped.

No printed constant of an equation enters here. The cells are data, by which those are judged later.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from chlorotherm.audit.case import Case, Stage, check
from chlorotherm.audit.engine import slips
from chlorotherm.audit.engine.laws import Law, Nature
from chlorotherm.audit.engine.robust import FEWEST_ROWS
from chlorotherm.audit.findings import Finding
from chlorotherm.audit.surfaces.choice import FittedTable
from chlorotherm.audit.surfaces.dome import Dome
from chlorotherm.audit.surfaces.martin_hou import MartinHouSurface
from chlorotherm.audit.surfaces.states import Surface
from chlorotherm.thermo.constants import Array, Mask

Gap = Callable[..., Array]
Laws = Iterator[Law]

# At the critical point equations and drawn curves are unsure by this much of ln V, H/RT or S/R.
_CRITICAL_DOUBT, _CRITICAL_REACH = 0.003, 0.005  # the doubt, and the 1 - T/Tc over which it fades
_NO_CUSP = 1 / 30  # the vapour pressure's share of that doubt
_TC_DIGITS = 1e-5
_OTHER_R, _LARGEST_LN_Z = 0.01, 3.0  # prior widths
_ARITHMETIC = 1e-4  # of the authors' own equation, in the same measure
_DRIFT, _CLAPEYRON_DRIFT, _DRIFT_TERMS = 0.03, 0.3, 6  # prior widths of a smooth departure
_NO_VAPOUR = 0.03  # 1 - T/Tc within which the authors may have had no vapour root to tabulate
_IMPERFECTION = 0.7  # along the saturation curve, 1 - Z goes about as this power of P
_SLOPE_KNOWN = 0.02  # 1 - T/Tc beyond which the vapour pressure's slope is known well
_NOISE_REACH, _NOISE_CORE = 0.03, 0.002  # 1 - T/Tc within which noise may grow, and stops growing
_PLAUSIBLE_Z = 0.15, 1.05  # of a saturated vapour
_SMOOTH_SIZE = 10.0  # the prior width of a column's terms, in ln V, H/RTc or S/R
_CLEARLY_SMOOTHER = 0.8


def vapour_surface(case: Case, dome: Dome) -> tuple[Surface, Array] | None:
    """The surface that reaches most of the saturated vapour, and its spread there."""
    T, P, options = dome["T"], dome["P"], list[tuple[Surface, Array]]()
    Z = P * dome["V_g"] / (dome.R * T)
    start = np.where((_PLAUSIBLE_Z[0] < Z) & (Z < _PLAUSIBLE_Z[1]), dome["V_g"], dome.R * T / P)
    for fitted in case.known(FittedTable):
        if isinstance(fitted.surface, MartinHouSurface):  # it is the authors' own
            options.append((fitted.surface, np.zeros((3, len(T)))))
        elif fitted.surface.states.has_volumes:
            values, spread = fitted.surface.at(T, P, start)
            options.append((fitted.surface, np.array([spread[0] / values[0], *spread[1:3]])))
    best = max(options, key=lambda option: np.isfinite(option[1]).sum(), default=None)
    return best if best and np.isfinite(best[1][0]).sum() >= FEWEST_ROWS else None


class _Laws:
    def __init__(self, case: Case, dome: Dome) -> None:
        self.case, self.dome, self.tau = case, dome, dome.tau
        nearness = _NOISE_REACH / (self.tau + _NOISE_CORE)
        self.spans = np.array([1 + 0 * nearness, nearness, nearness**2])
        self.doubt = _CRITICAL_DOUBT * np.exp(-self.tau / _CRITICAL_REACH)

    def law(
        self, nature: Nature, statement: str, quantities: str, gap: Gap, **options: Any
    ) -> Laws:
        """A law on the rows that give every quantity, and are in the mask `where`.

        Array options have an entry for each row. The first quantity is the argument of a `trend`,
        and `output` names a column.
        """
        table, sources = self.dome.table, [self.dome.sources(name) for name in quantities.split()]
        names = [name for columns, _ in sources for name in columns]
        if any(name not in table for name in names):
            return
        cells = list(zip(*(table.columns[name] for name in names), strict=True))
        complete = np.array([not any(cell.blank for cell in row) for row in cells])
        rows = np.flatnonzero(complete & options.pop("where", True))

        def of_columns(*values: Array) -> Array:
            rest = iter(values)
            return gap(*(combine(*(next(rest) for _ in columns)) for columns, combine in sources))

        options = {k: v[..., rows] if isinstance(v, np.ndarray) else v for k, v in options.items()}
        if trend := options.get("trend"):
            options["trend"] = lambda first, *_: trend(first)
        output = options.get("output", "")
        options["output"] = names.index(output) if output in names else None
        options["labels"] = tuple(n for n, name in enumerate(names) if name == self.dome.index)
        if len(rows) >= (1 if nature is Nature.IDENTITY else FEWEST_ROWS):
            yield Law(statement, nature, [cells[row] for row in rows], of_columns, **options)

    def measured(self, name: str) -> Mask:
        paper, T = self.case.paper, self.dome.Tc * (1 - self.tau)
        return paper.is_measured(name, T) if paper else np.zeros(len(T), bool)

    def spans_of(self, name: str) -> Array:
        return np.vstack([self.spans, self.measured(name)])

    def drift(self, size: float) -> Callable[[Array], Array]:
        return lambda T: size * self.dome.terms_of_T(T)[:, :_DRIFT_TERMS]

    def identities(self) -> Laws:
        table, exact = self.dome.table, partial(self.law, Nature.IDENTITY)
        for x in (letter for letter in "VUHS" if f"d{letter}_vap" in table):
            law = partial(exact, f"{x}_g − {x}_l = Δ{x}", f"{x}_g {x}_l d{x}_vap")
            yield from law(lambda g, f, d: g - f - d, output="dV_vap" if x == "V" else f"{x}_l")
        for x in "lg":
            law = partial(exact, output=f"U_{x}" if x == "g" or "dU_vap" not in table else "")
            yield from law("U = H − PV", f"P V_{x} H_{x} U_{x}", lambda P, V, H, U: H - P * V - U)
            if f"V_{x}" in table:
                yield from exact("ρ·V = 1", f"V_{x} rho_{x}", lambda V, rho: V * rho - 1)
        # The two phases have one Gibbs energy.
        law = partial(exact, trend=self.drift(_DRIFT * self.dome.R), output="dS_vap", subject=1)
        yield from law("ΔH = T·ΔS", "T dH_vap dS_vap", lambda T, dH, dS: dH / T - dS)

    def critical_row(self) -> Laws:
        dome, law = self.dome, partial(self.law, Nature.IDENTITY, where=self.dome.merged)
        for x in "VUHS":
            words = f"{x}_g = {x}_l at the critical point"
            floor = _CRITICAL_DOUBT * dome["V_l"] if x == "V" else 0.0
            yield from law(words, f"{x}_g {x}_l", np.subtract, floor=floor)
        if dome.Tc in dome.hints:
            law = partial(law, where=dome.merged & (dome["T"] != dome.Tc))
            words, floor = "T = Tc where the phases meet", _TC_DIGITS * dome.Tc
            yield from law(words, "T", lambda T: T - dome.Tc, floor=floor)

    def vapour(self, surface: Surface, spread: Array) -> Laws:
        """The saturated vapour lies on the superheated table's surface."""
        dome, R, RT = self.dome, self.dome.R, self.dome.R * self.dome.Tc
        own, reached = isinstance(surface, MartinHouSurface), np.isfinite(spread.sum(axis=0))
        law = partial(self.law, Nature.EQUATION if own else Nature.TREND, where=reached)
        source = f"the superheated table's {'equation' if own else 'surface'}"
        floor = np.maximum(spread, own * _ARITHMETIC * np.array([[1], [RT], [3 * R]]))
        floor[0] += _CRITICAL_DOUBT * np.exp(-self.tau / _NO_VAPOUR)

        def pressure(T: Array, V: Array, P: Array) -> Array:
            return np.log(surface.at_volume(T, V)[0] / P)

        def enthalpy(T: Array, V: Array, H: Array, P: Array | None = None) -> Array:
            own_pressure, computed, _ = surface.at_volume(T, V)
            return H - computed - (0 if P is None else (P - own_pressure) * V)

        def entropy(T: Array, V: Array, S: Array) -> Array:
            return S - surface.at_volume(T, V)[2]

        of_pressure = partial(law, source, "T V_g P", pressure, trend=self.drift(_DRIFT))
        for rows in (self.measured("V_g"), ~self.measured("V_g")):
            yield from of_pressure(where=reached & rows, floor=floor[0])
        # Authors add PV with their equation's pressure or the tabulated one; the rows show which.
        columns = [dome[name] for name in ("T", "V_g", "H_g", "P")]
        without, with_P = (np.nanmedian(np.abs(np.diff(enthalpy(*columns[:n])))) for n in (3, 4))
        names = "T V_g H_g" + " P" * bool(with_P < _CLEARLY_SMOOTHER * without)
        law = partial(law, spans=self.spans[0] + self.spans[1], subject=2)
        trend = self.drift(_DRIFT * RT)
        yield from law(f"H from {source}", names, enthalpy, trend=trend, floor=floor[1])
        trend = self.drift(_DRIFT * R)
        yield from law(f"S from {source}", "T V_g S_g", entropy, trend=trend, floor=floor[2])

    def _smooth(self, name: str) -> Laws:
        dome, R = self.dome, self.dome.R
        size = {"H": R * dome.Tc, "U": R * dome.Tc, "S": R}.get(name.lstrip("d")[0])
        centre = np.nanmedian(dome[name] if size else np.log(dome[name]))

        def shape(_: Array, y: Array) -> Array:
            return (y - centre) / size if size else np.log(y) - centre

        # Heat capacities and the like do not stay finite at Tc, and one phase cannot place it.
        to_the_end = dome.has_both_phases and bool(size or name[:-2] in ("V", "rho"))
        rows = (self.tau > _SLOPE_KNOWN) | to_the_end
        law = partial(self.law, Nature.TREND, f"the smoothness of {name}", where=rows)
        law = partial(law, floor=self.doubt, spans=self.spans_of(name))
        yield from law(f"{dome.index} {name}", shape, trend=lambda x: _SMOOTH_SIZE * dome.terms(x))

    def smoothness(self) -> Laws:
        dome, law = self.dome, partial(self.law, Nature.TREND, "the smoothness of P", "T P")
        law = partial(law, floor=_NO_CUSP * self.doubt, spans=self.spans_of("P"))
        yield from law(lambda T, P: np.log(P), trend=dome.pressure_terms)
        # An identity holds these differences well enough. ΔH is often the measured one.
        held = [f"d{x}_vap" for x in "VUS" if f"{x}_l" in dome.table and f"{x}_g" in dome.table]
        for name in dome.table.columns:
            if name not in ("T", "P", *held):
                yield from self._smooth(name)

    def gas_and_slope(self) -> Laws:
        """Z tends to 1 with P, which holds the coldest rows. Clapeyron's equation ties columns."""
        dome, law = self.dome, partial(self.law, Nature.TREND, where=self.tau > _SLOPE_KNOWN)

        def imperfection(T: Array) -> Array:
            thinness = np.exp(_IMPERFECTION * (dome.ln_pressure(T) - np.log(dome.Pc)))
            other_R = np.full(len(T), _OTHER_R if self.case.knows_R else _LARGEST_LN_Z)
            terms = _LARGEST_LN_Z * thinness[:, None] * dome.terms_of_T(T)
            return np.column_stack([other_R, terms])

        def ln_Z(T: Array, P: Array, V: Array) -> Array:
            return np.log(P * V / (dome.R * T))

        def clapeyron(T: Array, P: Array, V_g: Array, V_l: Array, dH: Array) -> Array:
            return np.log(dome.clapeyron(T, P, V_g, V_l) / dH)

        spans = self.spans_of("V_g")
        yield from law("the gas law", "T P V_g", ln_Z, trend=imperfection, spans=spans)
        law = partial(law, trend=self.drift(_CLAPEYRON_DRIFT), spans=self.spans[:2])
        yield from law("Clapeyron's equation", "T P V_g V_l dH_vap", clapeyron)

    def all(self) -> Laws:
        yield from (*self.identities(), *self.critical_row())
        if vapour := vapour_surface(self.case, self.dome):
            yield from self.vapour(*vapour)
        yield from (*self.smoothness(), *self.gas_and_slope())


@check(Stage.LAWS)
def laws(case: Case) -> list[Law]:
    return [law for dome in case.domes for law in _Laws(case, dome).all()]


def _slipped(case: Case, laws: _Laws, names: list[str]) -> list[Finding]:
    columns = [laws.dome.table.columns[name] for name in names]
    tight = [law for law in laws.all() if law.nature is not Nature.TREND and len(law.rows) > 2]
    curves = [slips.SmoothColumn(law, case.reading) for law in laws.smoothness()]
    found = list(slips.by_relations(case.reading, tight, columns, curves, case.where))
    # A column that a tight law ties to others would have shown its slip there.
    tied = {cell.quantity for law in tight for cell in law.rows[0]} - {"P", "V_l"}
    loose = set(names) - tied - {finding.cell.quantity for finding in found}
    runs = (curve.slipped() for curve in curves if curve.cells[0].quantity in loose)
    return found + [run.finding(case.where) for run in runs if run]


@check(Stage.SLIPS)
def slipped_columns(case: Case) -> Iterator[Finding]:
    for dome in case.domes:
        laws, others = _Laws(case, dome), [n for n in dome.table.columns if n != dome.index]
        # A slip of the index leaves a label twice, and looks like a slip of all other columns.
        repeats = np.any(np.diff(dome[dome.index]) == 0)
        yield from (repeats and _slipped(case, laws, [dome.index])) or _slipped(case, laws, others)
