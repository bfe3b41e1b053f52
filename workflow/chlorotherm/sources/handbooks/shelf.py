"""Everything that the package `chemicals` holds on one compound, as it stands there."""

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from typing import Any

from chemicals import (
    critical,
    heat_capacity,
    miscdata,
    phase_change,
    reaction,
    triple,
    vapor_pressure,
    volume,
)
from defusedxml import ElementTree

from chlorotherm.reading.units import parse_unit
from chlorotherm.sources.handbooks.books import Book
from chlorotherm.sources.handbooks.identity import Compound
from chlorotherm.substance.datasets.correlation import StatedCorrelation, value_unit
from chlorotherm.thermo.constants import STANDARD_T
from chlorotherm.thermo.correlations.forms import STATED_FORMS


@dataclass(frozen=True)
class Value:
    """A constant in molar SI, with the uncertainty that its book states."""

    book: Book
    value: float
    u: float = 0.0


@dataclass(eq=False)
class Entry:
    """One book's account of one quantity: an equation, or else rows of T and value in molar SI."""

    of: str
    book: Book | None  # None for an estimate made here
    equation: StatedCorrelation | None = None
    rows: Mapping[float, float] = field(default_factory=dict)
    note: str = ""
    estimate: str = ""  # how it was estimated, if it was
    last_resort: bool = False  # taken only if no other book gives the quantity as a curve
    basis: str = ""  # of a generalised curve: the name of its errors in book_errors.json
    through: float = 0.0  # the temperature of the one datum on which such a curve rests

    @property
    def label(self) -> str:
        return self.book.label if self.book else "the estimate"


_CONSTANTS = {
    "Tc": (critical.Tc, critical.Tc_methods),
    "Pc": (critical.Pc, critical.Pc_methods),
    "Vc": (critical.Vc, critical.Vc_methods),
    "Tb": (phase_change.Tb, phase_change.Tb_methods),
    "Tm": (phase_change.Tm, phase_change.Tm_methods),
    "dH_f": (reaction.Hfg, reaction.Hfg_methods),
    "S": (reaction.S0g, reaction.S0g_methods),
}
# The package's other methods are group contributions, or Wikidata.
_BOOK_OF_METHOD = {
    "HEOS": Book.REFPROP,
    "ATCT_G": Book.ATCT,
    **dict.fromkeys(("CRC", "CRC_ORG", "CRC_INORG"), Book.CRC),
    "IUPAC": Book.IUPAC,
    "MATTHEWS": Book.MATHEWS,
    "JANAF": Book.JANAF,
    "WEBBOOK": Book.WEBBOOK,
    "PINAMARTINES": Book.PINA_MARTINEZ,
    "PSRK": Book.PSRK,
    "PD": Book.PASSUT,
    "COMMON_CHEMISTRY": Book.CAS,
    "OPEN_NTBKM": Book.BRADLEY,
    "YAWS": Book.YAWS,
}
_CHEMSEP_CONSTANTS = {
    "Tc": ("CriticalTemperature", 1),
    "Pc": ("CriticalPressure", 1),
    "Vc": ("CriticalVolume", 1e-3),
    "Tb": ("NormalBoilingPointTemperature", 1),
    "Tm": ("NormalMeltingPointTemperature", 1),
    "dH_f": ("HeatOfFormation", 1e-3),
    "S": ("AbsEntropy", 1e-3),
}
# Its second virial coefficients are left out: for chloroform they are under half the measured ones.
_CHEMSEP_CURVES = {
    "P": ("VaporPressure", "Pa"),
    "rho_l": ("LiquidDensity", "kmol/m^3"),
    "dH_vap": ("HeatOfVaporization", "J/kmol"),
    "Cp_l": ("LiquidHeatCapacityCp", "J/(kmol K)"),
    "Cp_ideal": ("IdealGasHeatCapacityCp", "J/(kmol K)"),
}
_CHEMSEP_FORMS = {
    **dict.fromkeys(("1", "2", "3", "4", "100"), "polynomial"),
    "10": "antoine_ln",
    "16": "chemsep_16",
    **{number: f"dippr_{number}" for number in ("101", "105", "106")},
}
_VIRIAL_SPAN = 80.0  # K
_NO_RANGE = "the source's range is not in the package"
# One constant is fitted to the substance, and the shape is that of hydrocarbons.
_GENERALISED: dict[str, Any] = {"note": _NO_RANGE, "last_resort": True, "basis": "COSTALD"}
_HOTTEST_ROW = 1500.0  # K, of JANAF's 6000


@cache
def _chemsep() -> dict[str, Any]:
    root = ElementTree.fromstring((files("chemicals") / "Misc/ChemSep8.32.xml").read_bytes())
    return {cas.get("value"): node for node in root if (cas := node.find("CAS")) is not None}


@cache
def _stored(name: str) -> Any:
    return json.loads((files("chemicals") / name).read_bytes())


class Shelf:
    def __init__(self, compound: Compound) -> None:
        self.compound = compound
        self.cas = compound.cas

    def _row(self, table: Any) -> dict[str, float]:
        """The compound's numbers in one of the package's tables, which may have none."""
        key = self.cas if isinstance(table.index[0], str) else int(self.cas.replace("-", ""))
        if key not in table.index:
            return {}
        row = table.loc[[key]].iloc[0].items()
        # Twelve digits drop the tails that conversions inside the package left.
        return {
            n: float(f"{x:.12g}") for n, x in row if not isinstance(x, str) and math.isfinite(x)
        }

    def _in_chemsep(self, tag: str) -> Any:
        return _chemsep()[self.cas].find(tag) if self.cas in _chemsep() else None

    def values(self, name: str) -> list[Value]:
        """Tc, Pc, Vc, Tb, Tm, or the ideal gas's dH_f or S at 298.15 K."""
        function, methods = _CONSTANTS[name]
        stated = self._row(critical.critical_data_CRC).get(f"{name}_error", 0.0)
        found = []
        for method in methods(self.cas):
            if book := _BOOK_OF_METHOD.get(method):
                u = stated if book is Book.CRC else 0.0
                found.append(Value(book, float(function(self.cas, method=method)), u))
        tag, scale = _CHEMSEP_CONSTANTS[name]
        if (node := self._in_chemsep(tag)) is not None:
            found.append(Value(Book.CHEMSEP, scale * float(node.get("value"))))
        if name in (vdi := self._row(vapor_pressure.Psat_data_VDI_PPDS_3)):
            found.append(Value(Book.VDI, vdi[name]))
        if name == "Vc" and (vdi := self._row(volume.rho_data_VDI_PPDS_2)):
            found.append(Value(Book.VDI, self.compound.molar_mass / vdi["rhoc"]))
        if name == "Tm" and "Tt" in (row := self._row(triple.triple_data_Staveley)):
            found.append(Value(Book.STAVELEY, row["Tt"]))
        return sorted(found, key=lambda value: list(Book).index(value.book))

    def room_density(self) -> float | None:
        """CRC's density in mol/m³. The package omits its temperature, which is mostly 20 °C."""
        row = self._row(miscdata.CRC_organic_data) or self._row(miscdata.CRC_inorganic_data)
        return row["rho"] / self.compound.molar_mass if "rho" in row else None

    def equation(
        self, form: str, of: str, unit: str, constants: Mapping[str, float], low: float, high: float
    ) -> StatedCorrelation:
        measure = value_unit(unit, of, self.compound.molar_mass)
        return StatedCorrelation(form, of, constants, measure, parse_unit("K"), low, high)

    def _entry(
        self,
        book: Book,
        form: str,
        unit: str,
        row: Mapping[str, float],
        columns: str = "",
        of: str = "",
        **remarks: Any,
    ) -> Iterator[Entry]:
        """`columns` names the row's constants in the form's order, if they have other names."""
        shape = STATED_FORMS[form]
        names = dict(zip(shape.names, columns.split() or shape.names, strict=False))
        constants = {name: row[column] for name, column in names.items() if column in row}
        low, high = row.get("Tmin", math.nan), row.get("Tmax", row.get("Tc", math.nan))
        if set(shape.required.split()) <= set(constants) and 0 < low <= high:
            constants = {n: x for n, x in constants.items() if x or n in shape.required.split()}
            of = of or shape.of or ""
            yield Entry(of, book, self.equation(form, of, unit, constants, low, high), **remarks)

    def _vapour_pressures(self, liquid: dict[str, float]) -> Iterator[Entry]:
        data = vapor_pressure
        entry = self._entry
        row = self._row
        yield from entry(Book.POLING, "antoine", "Pa", row(data.Psat_data_AntoinePoling))
        extended = row(data.Psat_data_AntoineExtended)
        yield from entry(Book.POLING, "antoine_extended", "Pa", extended, "A B C Tc to n E F")
        yield from entry(Book.POLING, "wagner", "Pa", liquid | row(data.Psat_data_WagnerPoling))
        yield from entry(Book.LANDOLT, "antoine_ln", "Pa", row(data.Psat_data_Landolt_Antoine))
        perry = row(data.Psat_data_Perrys2_8)
        yield from entry(Book.PERRY, "dippr_101", "Pa", perry, "C1 C2 C3 C4 C5")
        vdi = row(data.Psat_data_VDI_PPDS_3)
        yield from entry(Book.VDI, "wagner", "Pa", vdi | {"Tmin": vdi.get("Tm", liquid["Tmin"])})
        yield from entry(Book.MCGARRY, "wagner_36", "Pa", row(data.Psat_data_WagnerMcGarry))
        webbook = {
            name.removeprefix("Antoine"): number
            for name, number in row(miscdata.webbook_data).items()
            if name.startswith("Antoine")
        }
        yield from entry(Book.WEBBOOK, "antoine_ln", "Pa", webbook)

    def _densities_and_heats(self, liquid: dict[str, float], Tc: float) -> Iterator[Entry]:
        entry, row = self._entry, self._row
        perry = row(volume.rho_data_Perry_8E_105_l)
        yield from entry(Book.PERRY, "dippr_105", "mol/m^3", perry, "C1 C2 C3 C4")
        vdi = liquid | row(volume.rho_data_VDI_PPDS_2)
        yield from entry(Book.VDI, "ppds_density", "kg/m^3", vdi, "A B C D Tc rhoc", note=_NO_RANGE)
        costald = liquid | row(volume.rho_data_COSTALD) | {"Tc": Tc}
        yield from entry(
            Book.COSTALD, "costald", "mol/m^3", costald, "Vchar omega_SRK Tc", **_GENERALISED
        )
        perry = row(phase_change.phase_change_data_Perrys2_150)
        yield from entry(Book.PERRY, "dippr_106", "J/mol", perry, "C1 C2 Tc C3 C4")
        vdi = liquid | row(phase_change.phase_change_data_VDI_PPDS_4)
        yield from entry(Book.VDI, "ppds_vaporization", "R", vdi, note=_NO_RANGE)

    def _heat_capacities(self, Tc: float) -> Iterator[Entry]:
        data = heat_capacity
        entry = self._entry
        row = self._row
        perry = row(data.Cp_data_Perry_Table_153_100)
        yield from entry(Book.PERRY, "dippr_100", "J/(kmol K)", perry, of="Cp_l")
        perry = row(data.Cp_data_Perry_Table_153_114) | {"Tc": Tc}
        yield from entry(Book.PERRY, "dippr_114", "J/(kmol K)", perry)
        splines: Any
        for of, splines in (
            ("Cp_l", data.zabransky_dict_iso_s),
            ("Cs_l", data.zabransky_dict_sat_s),
            ("Cp_l", data.zabransky_dict_const_s),
        ):
            if self.cas in splines:  # the three are one evaluation, and its other fits too
                for piece in splines[self.cas].models:
                    numbers = dict(zip("ABCD", piece.coeffs, strict=True))
                    numbers |= {"Tmin": piece.Tmin, "Tmax": piece.Tmax}
                    yield from entry(Book.ZABRANSKY, "zabransky", "R", numbers, of=of)
                break

        yield from entry(Book.TRC, "trc_gas_cp", "R", row(data.TRC_gas_data))
        poling = row(data.Cp_data_Poling)
        yield from entry(Book.POLING, "polynomial", "R", poling, "a0 a1 a2 a3 a4", "Cp_ideal")
        T, Cp = _stored("Heat Capacity/JANAF_1998_gas_Cp.json").get(self.cas, ([], []))
        if rows := {t: value for t, value in zip(T, Cp, strict=True) if 0 < t <= _HOTTEST_ROW}:
            yield Entry("Cp_ideal", Book.JANAF, rows=rows)
            return  # the WebBook's Shomate equations are fits of these tables
        phases = _stored("Heat Capacity/webbook_shomate_coefficients.json").get(self.cas, [None])
        for low, high, *numbers in (phases[-1] or [])[:1]:
            # The package has rewritten them for T in place of T/1000.
            scaled = zip("ABCDE", numbers, (0, 1, 2, 3, -2), strict=True)
            shomate = {name: number * 1e3**power for name, number, power in scaled}
            yield from entry(
                Book.WEBBOOK, "shomate", "J/(mol K)", shomate | {"Tmin": low, "Tmax": high}
            )

    def _rows(self) -> Iterator[Entry]:
        heats = self._row(phase_change.Hvap_data_CRC)
        crc = self._row(heat_capacity.CRC_standard_data)
        poling = self._row(heat_capacity.Cp_data_Poling)
        gharagheizi = self._row(phase_change.Hvap_data_Gharagheizi)
        for of, book, T, value in (
            ("dH_vap", Book.CRC, STANDARD_T, heats.get("Hvap298")),
            ("dH_vap", Book.CRC, heats.get("Tb"), heats.get("HvapTb")),
            ("dH_vap", Book.GHARAGHEIZI, STANDARD_T, gharagheizi.get("Hvap298")),
            ("Cp_l", Book.CRC, STANDARD_T, crc.get("Cpl")),
            ("Cp_l", Book.POLING, STANDARD_T, poling.get("Cpl")),
            ("Cp_ideal", Book.CRC, STANDARD_T, crc.get("Cpg")),
        ):
            if T and value:
                yield Entry(of, book, rows={T: value})
        table: Any = miscdata.VDI_saturation_dict.get(self.cas, {})
        if table and math.isclose(table["MW"], 1e3 * self.compound.molar_mass, rel_tol=1e-3):
            for of, column, scale in (
                ("P", "P", 1.0),
                ("rho_l", "Density (l)", 1 / self.compound.molar_mass),
                ("dH_vap", "Hvap", 1.0),
                ("Cp_l", "Cp (l)", 1.0),
            ):
                pairs = zip(table["T"], table[column], strict=True)
                yield Entry(of, Book.VDI, rows={T: scale * x for T, x in pairs if x})

    def _chemsep_equations(self) -> Iterator[Entry]:
        for of, (tag, unit) in _CHEMSEP_CURVES.items():
            node = self._in_chemsep(tag)
            if node is not None and (form := _CHEMSEP_FORMS.get(node.find("eqno").get("value"))):
                row = {child.tag: float(child.get("value")) for child in node}
                row["Tc"] = float(self._in_chemsep("CriticalTemperature").get("value"))
                yield from self._entry(Book.CHEMSEP, form, unit, row, of=of)

    def entries(self, Tm: float, Tb: float, Tc: float) -> list[Entry]:
        """The three temperatures give a range to the equations that the package stores without."""
        liquid = {"Tmin": Tm}
        # The polynomial is centred on 298.15 K, and vapour is measured above the boiling point.
        low = round(max(Tb, STANDARD_T))
        virial = self._row(volume.rho_data_CRC_virial) | {"Tmin": low, "Tmax": low + _VIRIAL_SPAN}
        return [
            *self._vapour_pressures(liquid),
            *self._densities_and_heats(liquid, Tc),
            *self._heat_capacities(Tc),
            *self._chemsep_equations(),
            *self._entry(
                Book.CRC, "crc_virial", "cm^3/mol", virial, "a1 a2 a3 a4 a5", note=_NO_RANGE
            ),
            *self._rows(),
        ]

    def joback(self, low: float, high: float) -> Iterator[Entry]:
        row = self._row(miscdata.joback_predictions) | {"Tmin": low, "Tmax": high}
        columns = "Cpg0 Cpg1 Cpg2 Cpg3"
        yield from self._entry(Book.JOBACK, "polynomial", "J/(mol K)", row, columns, "Cp_ideal")
