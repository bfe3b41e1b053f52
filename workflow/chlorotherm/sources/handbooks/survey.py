"""What the handbooks say of a compound once they are compared, with their errors and gaps.

The constants are settled first, since every curve is sampled and judged by them. The curves in turn
may unseat a Tc, a Tb or a Pc that does not suit them. Impossible curves are dropped, estimates fill
what a fit cannot do without, and what is left is compared.
"""

import math
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.optimize import brentq

from chlorotherm.reading.formula import elements
from chlorotherm.sources.handbooks.book_errors import Standing, curve_errors
from chlorotherm.sources.handbooks.books import Book
from chlorotherm.sources.handbooks.comparison import (
    Landmarks,
    compare,
    kind_of,
    logarithms,
    median_logarithms,
    temperatures,
)
from chlorotherm.sources.handbooks.consensus import (
    Consensus,
    compressibility,
    consensus,
    unlikely_volumes,
)
from chlorotherm.sources.handbooks.identity import Compound
from chlorotherm.sources.handbooks.shelf import Entry, Shelf, Value
from chlorotherm.sources.handbooks.sound import LiquidConsensus
from chlorotherm.sources.handbooks.theory import Theory, obeys_corresponding_states
from chlorotherm.substance.validation.boiling import BoilingLine, Yardstick, usual_slope
from chlorotherm.thermo.constants import ATM, GAS_CONSTANT, ICE_POINT, Array
from chlorotherm.thermo.correlations.equations import RACKETT_POWER, rackett
from chlorotherm.thermo.corresponding_states import (
    USUAL_REDUCED_TB,
    USUAL_ZC,
    ambrose_walton,
    rackett_compressibility,
)
from chlorotherm.thermo.curves import Curve
from chlorotherm.thermo.quantities import CRITICAL, SAMPLED_UP_TO, Locus, description_of, names_at

# What the books give as curves, each with its description.
QUANTITIES = {
    name: description_of(name) for name in ("P", "rho_l", "dH_vap", "Cp_l", "Cp_ideal", "B")
}
# name: (what it is, the unit in which it is written, that unit in SI)
CONSTANTS = {
    "Tc": ("critical temperature", "K", 1.0),
    "Pc": ("critical pressure", "MPa", 1e6),
    "Vc": ("critical volume", "cm^3/mol", 1e-6),
    "Tb": ("boiling point", "K", 1.0),
    "Tm": ("melting point", "K", 1.0),
    "dH_f": ("formation enthalpy", "kJ/mol", 1e3),
    "S": ("entropy", "J/(mol K)", 1.0),
}
_LIGHTEST_LIQUID, _HEAVIEST_LIQUID = 500.0, 4000.0  # kg/m³; else it is a gas's, or a misprint
_SLOPE_MISS = 0.035  # relative; the generalised curve's slope at Tb is good to about 1%
_PC_MISS = 0.2  # in ln ρ; Rackett's equation is good to a few percent
_ZC_MISS = 0.1  # relative; more than this from the usual Zc for its acentric factor is unlikely
_LEAST_OMEGA, _MOST_OMEGA = -0.1, 0.9  # wider than any ordinary fluid's
_HOTTEST_LIQUID = 0.9  # of Tc; nothing melts or boils at 1 atm above it
_HOTTEST_MELTING = 1.2  # of Tb, for substances that sublime
_UNKNOWN_TM = 0.45  # of Tc: where an equation without a range begins, if no melting point is known
_ROOM_T = ICE_POINT + 20
# A critical constant that may be an estimate is as unsure as an estimate made from the curves.
_ESTIMATED_CRITICAL = {"Tc": 0.04, "Pc": 0.2, "Vc": 0.2}
_ROUND_T = 10.0  # K
_JOBACK_RANGE = (273.0, 1000.0)


def shown(name: str, value: float) -> str:
    _, unit, scale = CONSTANTS[name]
    return f"{value / scale:.6g} {unit}"


class Survey:
    def __init__(self, compound: Compound, without: Collection[Book] = ()) -> None:
        self.compound = compound
        self._shelf = Shelf(compound)
        self._without = without
        self._discredited: set[Book] = set()  # whose critical point is wrong
        self.errors: list[str] = []  # in the handbooks
        self.constants: dict[str, Consensus] = {}
        for name in CONSTANTS:
            if name != "Vc":
                self._settle(name)
        self._room_density = self._listed_density()
        self._reconsider_Pc(self._entries())
        self._reconsider_Tc(self._entries())
        if "Pc" in self.constants or not self._discredited:
            self._settle("Vc")
            self._drop_unlikely_volume()

        entries = self._possible(self._entries())
        curves = self._curves([entry for entry in entries if not entry.last_resort])
        entries = [entry for entry in entries if not (entry.last_resort and entry.of in curves)]
        entries += self._estimates(curves)
        theory = self._theory(entries)
        entries = [self._without_wild_end(entry, theory) for entry in entries]
        self.judgements = compare(entries, self.marks, theory)
        for entry, judgement in self.judgements.items():
            if judgement.fault:
                self._report(entry, judgement.fault)

    def _known(self, name: str, otherwise: float = math.inf) -> float:
        return self.constants[name].value if name in self.constants else otherwise

    @property
    def marks(self) -> Landmarks:
        """Tb and Tc stand in for each other, and are NaN if no book has either."""
        Tc = self._known("Tc", self._known("Tb", math.nan) / USUAL_REDUCED_TB)
        boiling = self.constants.get("Tb")
        u_Tb = boiling.u if boiling and boiling.verified else math.inf
        Pc = self.constants.get("Pc")
        reference_Pc = Pc.value if Pc and Pc.chosen.book is Book.REFPROP else math.nan
        Tb = self._known("Tb", USUAL_REDUCED_TB * Tc)
        return Landmarks(self._known("Tm", 0.0), Tb, Tc, u_Tb, reference_Pc)

    @property
    def _lowest(self) -> float:
        return self.marks.Tm or round(_UNKNOWN_TM * self.marks.Tc)

    def _entries(self) -> list[Entry]:
        """Without the solid's values, and those too near the critical point."""
        if math.isnan(self.marks.Tc):
            return []
        found = self._shelf.entries(self._lowest, self.marks.Tb, self.marks.Tc)
        liquid = (self._of_the_liquid(entry) for entry in found if entry.book not in self._without)
        return [entry for entry in liquid if entry.equation or entry.rows]

    def _acentric_factor(self, Tc: float | None = None, Pc: float | None = None) -> float | None:
        Tc = Tc or self._known("Tc")
        Pc = Pc or self._known("Pc")
        Tb = self._known("Tb")

        def miss(omega: float) -> float:
            return math.log(float(ambrose_walton(Tc, Pc, omega)(Tb)) / ATM)

        if math.inf in (Tc, Pc, Tb) or Tb >= Tc or miss(_LEAST_OMEGA) * miss(_MOST_OMEGA) > 0:
            return None
        return float(brentq(miss, _LEAST_OMEGA, _MOST_OMEGA))

    def generalised_pressure(self) -> Curve | None:
        """Ambrose and Walton's curve through the boiling and the critical point."""
        if (omega := self._acentric_factor()) is None:
            return None
        return ambrose_walton(self._known("Tc"), self._known("Pc"), omega)

    def _slope_miss(self, entries: list[Entry], Tc: float) -> float:
        """How far the books' slope of ln P at Tb lies from that which leads to this Tc and Pc."""
        T = self.marks.Tb * np.array([0.97, 1.0])
        slopes = np.array([np.diff(logarithms(x, T))[0] for x in entries if x.of == "P"])
        if (omega := self._acentric_factor(Tc)) is None or not np.isfinite(slopes).any():
            return math.nan
        usual = np.diff(np.log(ambrose_walton(Tc, self._known("Pc"), omega)(T)))[0]
        return abs(float(np.nanmedian(slopes) / usual) - 1)

    def _reconsider_Tc(self, entries: list[Entry]) -> None:
        """A Tc from one book and a Pc from another must suit each other, as well as the curves."""
        Tc, Pc = self.constants.get("Tc"), self.constants.get("Pc")
        if not Tc or not Pc or Pc.verified:
            return
        misses = {value: self._slope_miss(entries, value.value) for value in Tc.sound}
        if misses[Tc.chosen] > _SLOPE_MISS > 2 * min(misses.values()):
            unsuited = [value for value, miss in misses.items() if miss >= misses[Tc.chosen]]
            for value in unsuited:
                self._reject("Tc", value, "does not suit Pc and the vapour pressures")
            if found := consensus("Tc", [value for value in Tc.sound if value not in unsuited]):
                self.constants["Tc"] = replace(found, u=max(found.u, Tc.u / 2))

    def _drop_unlikely_volume(self) -> None:
        """A Vc is worse than none unless it suits the rest. A measured one has twice the room."""
        Vc = self.constants.get("Vc")
        omega = self._acentric_factor()
        if Vc and omega is not None:
            Zc = compressibility(Vc.value, self._known("Tc"), self._known("Pc"))
            allowed = 2 * _ZC_MISS if Vc.verified else _ZC_MISS
            if abs(Zc / rackett_compressibility(omega) - 1) > allowed:
                self._reject("Vc", Vc.chosen, f"gives Zc = {Zc:.3f} with the Tc and Pc taken here")
                del self.constants["Vc"]

    def _listed_density(self) -> float | None:
        """CRC's, if the substance is a liquid at room temperature."""
        density = None if Book.CRC in self._without else self._shelf.room_density()
        if not density or not self.marks.Tm < _ROOM_T < self.marks.Tb:
            return None
        by_mass = density * self.compound.molar_mass
        if _LIGHTEST_LIQUID < by_mass < _HEAVIEST_LIQUID:
            return density
        self.errors.append(f"CRC's density, {by_mass:.4g} kg/m^3, is no ordinary liquid's")
        return None

    def _known_density(self, entries: list[Entry]) -> tuple[float, float] | None:
        """A temperature, and the liquid's density there."""
        Tb = self.marks.Tb
        curves = [x for x in entries if x.of == "rho_l" and not x.last_resort]
        logs = [logarithms(curve, np.array([Tb]))[0] for curve in curves]
        if np.isfinite(logs).any():
            return Tb, math.exp(np.nanmedian(logs))
        return (_ROOM_T, self._room_density) if self._room_density else None

    def _density_miss(self, Pc: Value, T: float, density: float) -> float:
        """How far the density lies from that which follows from Pc; with its book's own Tc."""
        Tc = self._same_book("Tc", Pc.book)
        omega = self._acentric_factor(Tc, Pc.value)
        Z = USUAL_ZC if omega is None else rackett_compressibility(omega)
        usual = Pc.value / (GAS_CONSTANT * Tc * rackett(min(T, Tc), Tc, Z))
        return abs(math.log(density / usual))

    def _reconsider_Pc(self, entries: list[Entry]) -> None:
        """The liquid's density is easily measured, so a critical point that it contradicts yields.

        A measured one yields only to one that suits well, since a very polar liquid suits none.
        """
        Pc = self.constants.get("Pc")
        known = self._known_density(entries)
        if not Pc or not known or "Tc" not in self.constants:
            return
        misses = {value: self._density_miss(value, *known) for value in Pc.sound}
        unsuited = [value for value, miss in misses.items() if miss > _PC_MISS]
        has_better = min(misses.values()) < _PC_MISS / 2
        if Pc.chosen not in unsuited or (Pc.verified and not has_better):
            return
        for value in unsuited:
            self._reject("Pc", value, "does not suit the liquid's density")
        del self.constants["Pc"]
        # A book's Tc and Vc were found together with its Pc, or made to suit it.
        self._discredited = {value.book for value in unsuited}
        for name, values in (("Tc", self.constants["Tc"].sound), ("Pc", Pc.sound)):
            if found := consensus(name, [x for x in values if x.book not in self._discredited]):
                self.constants[name] = found

    def _reject(self, name: str, value: Value, fault: str) -> None:
        what = f"{value.book.label}'s {CONSTANTS[name][0]}"
        self.errors.append(f"{what}, {shown(name, value.value)}, {fault}")

    def _report(self, entry: Entry, fault: str) -> None:
        self.errors.append(f"{entry.label}'s {QUANTITIES[kind_of(entry)]} {fault}")

    def _settle(self, name: str) -> None:
        left_out = {*self._without, *(self._discredited if name in CRITICAL else ())}
        values = [value for value in self._shelf.values(name) if value.book not in left_out]
        Tc, Pc, Tb = map(self._known, ("Tc", "Pc", "Tb"))
        faults = {}
        if name == "Vc" and Tc < math.inf and Pc < math.inf:
            Zc = {value: self._own_compressibility(value) for value in values}
            faults = {value: f"gives Zc = {Zc[value]:.3f}" for value in unlikely_volumes(Zc)}
        elif name in ("Tb", "Tm"):
            limit = _HOTTEST_LIQUID * Tc
            if name == "Tm":
                limit = min(limit, _HOTTEST_MELTING * Tb)
            faults = {value: "is impossibly high" for value in values if value.value > limit}
        if found := consensus(name, [value for value in values if value not in faults]):
            self.constants[name] = found
            faults |= dict.fromkeys(found.wrong, f"is far from {shown(name, found.value)}")
        for value, fault in faults.items():
            self._reject(name, value, fault)

    def _same_book(self, name: str, book: Book) -> float:
        """The book's own value of a constant, or else the consensus."""
        found = self.constants[name]
        return next((x for x in found.sound if x.book is book), found.chosen).value

    def _own_compressibility(self, volume: Value) -> float:
        Tc, Pc = (self._same_book(name, volume.book) for name in ("Tc", "Pc"))
        return compressibility(volume.value, Tc, Pc)

    def _line(self, entry: Entry) -> BoilingLine | None:
        T = temperatures(entry, self.marks)
        P = entry.equation(T) if entry.equation else np.array([entry.rows[t] for t in T])
        return BoilingLine.through(T, P)

    def _possible(self, entries: list[Entry]) -> list[Entry]:
        """Without those that no fit could be given."""
        lines = {entry: self._line(entry) for entry in entries if entry.of == "P"}
        yardstick = Yardstick(*map(self._known, ("Tc", "Pc", "Tb")))
        boiling = self.constants.get("Tb")
        if (
            boiling
            and not boiling.verified
            and all(yardstick.misfit(x) > 1 for x in lines.values())
        ):
            yardstick = replace(yardstick, Tb=math.inf)
            if any(yardstick.misfit(line) <= 1 for line in lines.values()):
                self._reject("Tb", boiling.chosen, "contradicts the vapour pressures")
                del self.constants["Tb"]
        kept = []
        for entry in entries:
            values = entry.equation(temperatures(entry, self.marks)) if entry.equation else [1.0]
            if entry in lines and yardstick.misfit(lines[entry]) > 1:
                self._report(entry, f"has constants that {yardstick.complaint(lines[entry])}")
            elif entry.of != "B" and not np.all(np.isfinite(values) & np.greater(values, 0)):
                self._report(entry, "is not positive throughout its range")
            else:
                kept.append(entry)
        return kept

    def _of_the_liquid(self, entry: Entry) -> Entry:
        if entry.of in names_at(Locus.DILUTE_GAS):
            return entry
        low, high = self.marks.Tm, SAMPLED_UP_TO[entry.of] * self.marks.Tc
        if entry.equation and (entry.equation.high < low or entry.equation.low > high):
            return replace(entry, equation=None)
        return replace(entry, rows={T: x for T, x in entry.rows.items() if low <= T <= high})

    def _without_wild_end(self, entry: Entry, theory: Theory | None) -> Entry:
        """A liquid's Cp was mostly measured below its boiling point. Above, a fit may run away."""
        equation = entry.equation
        if not (theory and equation and kind_of(entry) == "Cp_l"):
            return entry
        T = temperatures(entry, self.marks)
        gaps, allowed = theory.gaps("Cp_l", T, logarithms(entry, T))
        end = _ROUND_T * math.floor(self.marks.Tb / _ROUND_T)
        if not (T[0] < end < self.marks.Tb < T[-1] and abs(gaps[-1]) > 2 * allowed[-1]):
            return entry
        note = f"at its stated end, {equation.high:g} K, it is far from theory"
        return replace(entry, equation=replace(equation, high=end), note=note)

    def _curves(self, entries: list[Entry]) -> set[str]:
        return {entry.of for entry in entries if len(temperatures(entry, self.marks)) > 1}

    def _estimates(self, curves: set[str]) -> Iterator[Entry]:
        """For each quantity that a fit needs, and that no book gives as a curve."""
        if self.marks.Tc > 0 and "Cp_ideal" not in curves and Book.JOBACK not in self._without:
            for entry in self._shelf.joback(*_JOBACK_RANGE):
                yield replace(entry, estimate=Book.JOBACK.citation, basis="Cp_ideal from groups")
        if "rho_l" not in curves:
            yield from self._rackett()
        if "P" not in curves and (curve := self.generalised_pressure()):
            Tc, Pc, Tb = map(self._known, ("Tc", "Pc", "Tb"))
            found = curve.constants
            constants = {name.upper(): round(found[name], 5) for name in "abcd"}
            low = round(max(self._lowest, 0.75 * Tb))
            equation = self._shelf.equation(
                "wagner", "P", "Pa", constants | {"Tc": Tc, "Pc": Pc}, low, Tc
            )
            how = "Ambrose and Walton's generalised curve, through the boiling point"
            yield Entry("P", None, equation, estimate=how, basis="P through the boiling point")

    def _theory(self, entries: list[Entry]) -> Theory | None:
        omega = self._acentric_factor()
        unsuited = self._slope_miss(entries, self.marks.Tc) > _SLOPE_MISS
        if omega is None or unsuited or not obeys_corresponding_states(self.compound.formula):
            return None
        gases = [entry for entry in entries if entry.of == "Cp_ideal"]

        def ideal_Cp(T: Array) -> Array:
            return np.exp(median_logarithms(gases, T))

        Tb, Tc, Pc = map(self._known, ("Tb", "Tc", "Pc"))
        return Theory(Tb, Tc, Pc, omega, rackett_compressibility(omega), ideal_Cp)

    def _rackett(self) -> Iterator[Entry]:
        omega = self._acentric_factor()
        Tc, Pc = self.marks.Tc, self._known("Pc")
        Z = USUAL_ZC if omega is None else rackett_compressibility(omega)
        if (Vc := self.constants.get("Vc")) and Vc.verified and omega is not None:
            Z = compressibility(Vc.value, Tc, Pc)
        if self._room_density:
            scale = self._room_density * rackett(_ROOM_T, Tc, Z)
            how = f"Rackett's equation, through the density in {Book.CRC.citation}"
            basis = "rho_l through one density"
        elif omega is not None:
            scale = Pc / (GAS_CONSTANT * Tc)
            how = "Rackett's equation, from the critical point"
            basis = "rho_l from the critical point"
        else:
            return
        constants = {"A": round(scale, 2), "B": round(Z, 5), "C": Tc, "D": round(RACKETT_POWER, 5)}
        equation = self._shelf.equation(
            "dippr_105", "rho_l", "mol/m^3", constants, self._lowest, Tc
        )
        through = _ROOM_T if self._room_density else 0.0
        yield Entry("rho_l", None, equation, estimate=how, basis=basis, through=through)

    def agreed(self, of: str, T: Array) -> Array:
        """The logarithm of the sound entries' median, and NaN where none speaks."""
        sound = [x for x, found in self.judgements.items() if x.of == of and found.share]
        return median_logarithms(sound, T)

    @property
    def boiling_source(self) -> str:
        """The books copy one another's boiling points, so only a reference equation stands out."""
        book = self.constants["Tb"].chosen.book
        return book.label if book is Book.REFPROP else "any other"

    def boiling_standing(self) -> Standing:
        """Of the boiling point as a vapour pressure. It is as well studied as the curves are."""
        boiling = self.constants["Tb"]
        curves = [found for x, found in self.judgements.items() if x.of == "P" and not x.estimate]
        gap = self.agreed("P", np.array([boiling.value])) - math.log(ATM)
        return Standing(
            books=np.array([max((found.standing.books[0] for found in curves), default=0)]),
            voices=np.ones(1),
            cold=np.zeros(1),
            hot=np.zeros(1),
            spread=np.array([usual_slope(boiling.value) * boiling.u]),
            unexplained=2 * np.nan_to_num(np.abs(gap)),
        )

    def uncertainty(self, name: str) -> float:
        """Of a constant, relative."""
        found = self.constants[name]
        if name in _ESTIMATED_CRITICAL and not found.verified:
            return max(found.u, _ESTIMATED_CRITICAL[name])
        if name != "Tb":
            return found.u
        errors = curve_errors("boiling point")
        factor = errors.books.get(self.boiling_source, 1.0)
        of_pressure = errors.half_widths(self.boiling_standing(), factor)
        return float(of_pressure[0]) / usual_slope(found.value)

    @property
    def liquid(self) -> LiquidConsensus:
        marks = self.marks
        return LiquidConsensus(
            self.compound.molar_mass,
            elements(self.compound.formula),
            marks.Tm,
            marks.Tb,
            marks.Tc,
            density=partial(self.agreed, "rho_l"),
            ideal_Cp=partial(self.agreed, "Cp_ideal"),
        )

    def gaps(self) -> list[str]:
        """What no book gives."""
        given = {kind_of(entry) for entry in self.judgements if not entry.estimate}
        constants = [text for name, (text, *_) in CONSTANTS.items() if name not in self.constants]
        curves = [text for name, text in QUANTITIES.items() if name not in given]
        return constants + curves
