"""What the handbooks say of a compound once they are compared, with their errors and gaps.

The constants are settled first, since every curve is sampled and judged by them. The curves in turn
may unseat a Tc, a Tb or a Pc that does not suit them. Impossible curves are dropped, estimates fill
what a fit cannot do without, and what is left is compared.
"""

import math
from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from chlorotherm.sources.handbooks.books import Book
from chlorotherm.sources.handbooks.comparison import (
    Landmarks,
    compare,
    kind_of,
    logarithms,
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
from chlorotherm.sources.handbooks.theory import Theory, obeys_corresponding_states
from chlorotherm.substance.validation.boiling import BoilingLine, Yardstick
from chlorotherm.thermo.constants import ATM, GAS_CONSTANT, ICE_POINT, Array
from chlorotherm.thermo.correlations.equations import RACKETT_POWER, rackett
from chlorotherm.thermo.corresponding_states import (
    USUAL_REDUCED_TB,
    ambrose_walton,
    rackett_compressibility,
)
from chlorotherm.thermo.quantities import SAMPLED_UP_TO, Locus, description_of, names_at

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
_RACKETT_MISS = 0.4  # in ln ρ; a density further from the estimate is a gas's or a misprint
_SLOPE_MISS = 0.035  # relative; the generalised curve's slope at Tb is good to about 1%
_PC_MISS = 0.2  # in ln ρ; Rackett's equation is good to a few percent
_ZC_MISS = 0.1  # relative; more than this from the usual Zc for its acentric factor is unlikely
_LEAST_OMEGA, _MOST_OMEGA = -0.1, 0.9  # wider than any ordinary fluid's
_HOTTEST_LIQUID = 0.9  # of Tc; nothing melts or boils at 1 atm above it
_HOTTEST_MELTING = 1.2  # of Tb, for substances that sublime
_UNKNOWN_TM = 0.45  # of Tc: where an equation without a range begins, if no melting point is known
_ROOM_T = ICE_POINT + 22.5  # between the two temperatures at which CRC gives densities
# An estimate's least uncertainty, as a multiple of a handbook's.
_DOUBT = {"boiling point": 6.0, "one density": 10.0, "critical point": 40.0, "groups": 10.0}
_JOBACK_RANGE = (273.0, 1000.0)


def shown(name: str, value: float) -> str:
    _, unit, scale = CONSTANTS[name]
    return f"{value / scale:.6g} {unit}"


class Survey:
    def __init__(self, compound: Compound, without: Collection[Book] = ()) -> None:
        self.compound = compound
        self._shelf = Shelf(compound)
        self._without = without
        self.errors: list[str] = []  # in the handbooks
        self.constants: dict[str, Consensus] = {}
        for name in CONSTANTS:
            if name != "Vc":
                self._settle(name)
        self._reconsider_Tc(self._entries())
        self._settle("Vc")
        self._drop_unlikely_volume()

        entries = self._possible(self._entries())
        curves = self._curves([entry for entry in entries if not entry.last_resort])
        entries = [entry for entry in entries if not (entry.last_resort and entry.of in curves)]
        entries += self._estimates(curves)
        self._drop_unlikely_pressure(entries)
        self.judgements = compare(entries, self.marks, self._theory(entries))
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
        return Landmarks(self._known("Tm", 0.0), self._known("Tb", USUAL_REDUCED_TB * Tc), Tc, u_Tb)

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

    def _acentric_factor(self, Tc: float | None = None) -> float | None:
        Tc = Tc or self._known("Tc")
        Pc = self._known("Pc")
        Tb = self._known("Tb")

        def miss(omega: float) -> float:
            return math.log(float(ambrose_walton(Tc, Pc, omega)(Tb)) / ATM)

        if math.inf in (Tc, Pc, Tb) or Tb >= Tc or miss(_LEAST_OMEGA) * miss(_MOST_OMEGA) > 0:
            return None
        return float(brentq(miss, _LEAST_OMEGA, _MOST_OMEGA))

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

    def _drop_unlikely_pressure(self, entries: list[Entry]) -> None:
        """A Pc that may be an estimate yields to the liquid's density, which gives a better one."""
        Pc = self.constants.get("Pc")
        omega = self._acentric_factor()
        marks = self.marks
        logs = [logarithms(x, np.array([marks.Tb]))[0] for x in entries if x.of == "rho_l"]
        if not Pc or Pc.verified or omega is None or not np.isfinite(logs).any():
            return
        reduced_volume = rackett(marks.Tb, marks.Tc, rackett_compressibility(omega))
        usual = Pc.value / (GAS_CONSTANT * marks.Tc * reduced_volume)
        if abs(np.nanmedian(logs) - math.log(usual)) > _PC_MISS:
            self._reject("Pc", Pc.chosen, "does not suit the liquid's density")
            del self.constants["Pc"]
            self.constants.pop("Vc", None)  # it was made to suit that Pc

    def _reject(self, name: str, value: Value, fault: str) -> None:
        what = f"{value.book.label}'s {CONSTANTS[name][0]}"
        self.errors.append(f"{what}, {shown(name, value.value)}, {fault}")

    def _report(self, entry: Entry, fault: str) -> None:
        self.errors.append(f"{entry.label}'s {QUANTITIES[kind_of(entry)]} {fault}")

    def _settle(self, name: str) -> None:
        values = [value for value in self._shelf.values(name) if value.book not in self._without]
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

    def _own_compressibility(self, volume: Value) -> float:
        """With the same book's Tc and Pc, where it has them."""
        Tc, Pc = (
            next((x for x in found.sound if x.book is volume.book), found.chosen).value
            for found in (self.constants["Tc"], self.constants["Pc"])
        )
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

    def _curves(self, entries: list[Entry]) -> set[str]:
        return {entry.of for entry in entries if len(temperatures(entry, self.marks)) > 1}

    def _estimates(self, curves: set[str]) -> Iterator[Entry]:
        """For each quantity that a fit needs, and that no book gives as a curve."""
        if self.marks.Tc > 0 and "Cp_ideal" not in curves and Book.JOBACK not in self._without:
            for entry in self._shelf.joback(*_JOBACK_RANGE):
                yield replace(entry, estimate=Book.JOBACK.citation, doubt=_DOUBT["groups"])
        if (omega := self._acentric_factor()) is None:
            return
        Tc, Pc, Tb = map(self._known, ("Tc", "Pc", "Tb"))
        if "P" not in curves:
            found = ambrose_walton(Tc, Pc, omega).constants
            constants = {name.upper(): round(found[name], 5) for name in "abcd"}
            low = round(max(self._lowest, 0.75 * Tb))
            equation = self._shelf.equation(
                "wagner", "P", "Pa", constants | {"Tc": Tc, "Pc": Pc}, low, Tc
            )
            how = "Ambrose and Walton's generalised curve, through the boiling point"
            yield Entry("P", None, equation, estimate=how, doubt=_DOUBT["boiling point"])
        if "rho_l" not in curves:
            yield self._rackett(rackett_compressibility(omega), Tc, Pc)

    def _theory(self, entries: list[Entry]) -> Theory | None:
        omega = self._acentric_factor()
        unsuited = self._slope_miss(entries, self.marks.Tc) > _SLOPE_MISS
        if omega is None or unsuited or not obeys_corresponding_states(self.compound.formula):
            return None
        gases = [entry for entry in entries if entry.of == "Cp_ideal"]

        def ideal_Cp(T: Array) -> Array:
            unknown = np.full_like(T, np.nan)
            return np.exp(np.nanmedian([unknown, *(logarithms(x, T) for x in gases)], axis=0))

        Tb, Tc, Pc = map(self._known, ("Tb", "Tc", "Pc"))
        return Theory(Tb, Tc, Pc, omega, rackett_compressibility(omega), ideal_Cp)

    def _rackett(self, Z: float, Tc: float, Pc: float) -> Entry:
        if (Vc := self.constants.get("Vc")) and Vc.verified:
            Z = compressibility(Vc.value, Tc, Pc)
        scale = Pc / (GAS_CONSTANT * Tc)
        basis = "critical point"
        how = "Rackett's equation, from the critical point"
        density = None if Book.CRC in self._without else self._shelf.room_density()
        if density and self.marks.Tm < _ROOM_T < self.marks.Tb:
            through = density * rackett(_ROOM_T, Tc, Z)
            if abs(math.log(through / scale)) < _RACKETT_MISS:
                scale = through
                basis = "one density"
                how = f"Rackett's equation, through the density in {Book.CRC.citation}"
        constants = {"A": round(scale, 2), "B": round(Z, 5), "C": Tc, "D": round(RACKETT_POWER, 5)}
        equation = self._shelf.equation(
            "dippr_105", "rho_l", "mol/m^3", constants, self._lowest, Tc
        )
        return Entry("rho_l", None, equation, estimate=how, doubt=_DOUBT[basis])

    def gaps(self) -> list[str]:
        """What no book gives."""
        given = {kind_of(entry) for entry in self.judgements if not entry.estimate}
        constants = [text for name, (text, *_) in CONSTANTS.items() if name not in self.constants]
        curves = [text for name, text in QUANTITIES.items() if name not in given]
        return constants + curves
