"""Findings that any table can have: a wrong cell, a run of cells, a column in another unit."""

import math

import numpy as np

from chlorotherm.audit.findings import Finding, Ledger, shown
from chlorotherm.audit.repairs import Layout, Repair, describe, suggest, written
from chlorotherm.data.printed import Cell, Table, tidy
from chlorotherm.thermo.constants import ATM, BAR, CALORIE, ICE_POINT, Array


class Reader:
    """Turns expected SI values into text in the style of each cell's column."""

    def __init__(self, ledger: Ledger, tables: list[Table]) -> None:
        self.ledger = ledger
        self._layout: dict[Cell, Layout] = {}
        self._resolution: dict[Cell, float] = {}
        for column in (column for table in tables for column in table.columns.values()):
            layout = Layout(column)
            self._layout |= dict.fromkeys(column, layout)
            self._resolution |= zip(column, layout.resolutions().tolist(), strict=True)

    def _number(self, cell: Cell, value: float) -> float:
        """What the cell would show for this value, in its column's true unit."""
        factor, shift = self.ledger.scale_of(cell)
        return float(cell.unit.from_si((value - shift) / factor))

    def _step(self, cell: Cell) -> float:
        return abs(cell.unit.scale * self.ledger.scale_of(cell)[0])

    def resolution(self, cell: Cell, value: float | None = None) -> float:
        """A unit of the last digit in SI: as printed, or as `value` would be printed."""
        if value is None:
            return self._resolution[cell] * abs(self.ledger.scale_of(cell)[0])
        if not math.isfinite(value):
            return math.nan
        return 10.0 ** -self._layout[cell].decimals(self._number(cell, value)) * self._step(cell)

    def write(self, cell: Cell, value: float) -> str:
        number = self._number(cell, value)
        return written(number, self._layout[cell].decimals(number))

    def value_of(self, cell: Cell, text: str) -> float:
        factor, shift = self.ledger.scale_of(cell)
        return float(cell.unit.to_si(float(text))) * factor + shift

    def repair(self, cell: Cell, expected: float, spread: float, is_label: bool = False) -> Repair:
        number = self._number(cell, expected)
        return suggest(
            cell.text,
            number,
            spread / self._step(cell),
            self._layout[cell].decimals(number),
            is_label,
        )

    def wrong_cell(
        self,
        cell: Cell,
        expected: float,
        spread: float,
        where: str,
        basis: str,
        repair: Repair | None = None,
    ) -> Finding:
        """Report one cell, and mend it in the ledger."""
        repair = repair or self.repair(cell, expected, spread)
        kind, slip = describe(repair.text, cell.text)
        number, off = (
            self._number(cell, expected),
            abs(abs(self.ledger.value(cell)) - abs(expected)),
        )
        units = off / self.resolution(cell, expected)
        distance = (
            f", {units:.0f} units of the last digit away"
            if kind in ("digit", "value") and 0 < units < 1e4
            else ""
        )
        evidence = f"{where}: {basis} {number:.7g}{distance}; {slip}.{repair.note}"
        self.ledger.mended[cell] = self.value_of(cell, repair.text)
        size = off / max(abs(expected), off) if off > 0 else 0.0
        corrections = {cell: repair.text}
        finding = Finding(
            kind, cell, evidence, f"{number:.7g}", repair.text, repair.confidence, corrections
        )
        finding.size = size
        return self.ledger.add(finding)

    def run(
        self, kind: str, corrections: dict[Cell, str], evidence: str, confidence: float = 0.95
    ) -> Finding:
        """Report cells that are wrong together, and mend them in the ledger."""
        first = min(corrections, key=lambda cell: cell.line)
        self.ledger.mended |= {
            cell: self.value_of(cell, text) for cell, text in corrections.items()
        }
        text = corrections[first]
        finding = Finding(
            kind, first, evidence, text, text, confidence, corrections, size=len(corrections)
        )
        return self.ledger.add(finding)


def report_malformed(ledger: Ledger, cells: list[Cell]) -> None:
    """Damaged text that no check has already corrected."""
    reported = {cell for finding in ledger.findings for cell in finding.corrections}
    for cell in cells:
        if cell in reported or cell.blank or not math.isnan(cell.number):
            continue
        if math.isnan(cell.guess):
            ledger.add(
                Finding(
                    "character", cell, "Not a number, and no check gives its value.", confidence=0.0
                )
            )
            continue
        text, pin = tidy(cell.text), ledger.pins.get(cell)
        support = (
            f"the checks expect {shown(cell, pin.expected, 7)}" if pin else "no check covers it"
        )
        evidence = f"Its punctuation is damaged; {support}."
        ledger.add(
            Finding("punctuation", cell, evidence, text, text, 0.99 if pin else 0.7, {cell: text})
        )


def named_factor(factor: float, tolerance: float, molar_mass: float) -> tuple[float, str] | None:
    """The conversion factor that this one is, if any."""
    grams = 1e3 * molar_mass
    names = {10.0**power: "a power of ten" for power in (1, 2, 3, 6)} | {
        grams: "per gram against per mole",
        molar_mass: "per kilogram against per mole",
        CALORIE: "joules against calories",
        CALORIE / grams: "joules per gram against calories per mole",
        ATM / BAR: "bar against atm",
        ATM / 1e3: "kPa against atm",
        ATM / 1e6: "MPa against atm",
        ATM: "Pa against atm",
        760.0: "mmHg against atm",
        76.0: "cmHg against atm",
        14.6959: "psi against atm",
        1.03323: "kgf/cm² against atm",
        1.8: "Btu/lb against cal/g, or °R against K",
    }
    options = names | {1 / value: name for value, name in names.items()} | {-1.0: "a lost sign"}
    best = min(options, key=lambda value: abs(value / factor - 1))
    return (best, options[best]) if abs(best / factor - 1) <= tolerance else None


def _rescale(
    ledger: Ledger, cells: list[Cell], kind: str, change: tuple[float, float], evidence: str
) -> None:
    """Apply value·factor + shift to a column. Columns that change alike share a finding."""
    factor, shift = change
    cells = [cell for cell in cells if not cell.blank]
    alike = (
        finding
        for finding, other_factor, other_shift in ledger.rescaled.values()
        if finding.cell.file == cells[0].file
        and math.isclose(other_factor, factor, rel_tol=0.01)
        and math.isclose(other_shift, shift, rel_tol=0.02)
    )
    if finding := next(alike, None):
        finding.evidence += f" The same holds for {cells[0].quantity}."
    else:
        by = (
            f"× {factor:.6g}"
            if kind == "unit" and not shift
            else f"{shift / cells[0].unit.scale:+.6g}"
        )
        finding = ledger.add(Finding(kind, cells[0], evidence, by, by, size=len(cells)))
    for cell in cells:
        ledger.mended[cell] = cell.guess * factor + shift
        ledger.rescaled[cell] = (finding, factor, shift)
    finding.marks += cells


def convert_rescaled(ledger: Ledger) -> None:
    """Give each rescaled cell a correction in the unit of its header, after any other repair."""
    repairs = {cell: finding for finding in ledger.findings for cell in finding.corrections}
    for cell, (finding, factor, _) in ledger.rescaled.items():
        if math.isfinite(value := ledger.value(cell)):
            step = cell.resolution / cell.unit.scale * abs(factor)
            decimals = math.ceil(-math.log10(step) - 0.2) if step > 0 else 4
            repairs.get(cell, finding).corrections[cell] = written(
                cell.unit.from_si(value), decimals
            )


def _centre_and_scatter(values: Array) -> tuple[float, float]:
    values = values[np.isfinite(values)]
    if len(values) < 3:
        return math.nan, math.nan
    centre = float(np.median(values))
    return centre, float(np.median(np.abs(values - centre)))


def check_factor(
    ledger: Ledger,
    cells: list[Cell],
    ratios: Array,
    tolerance: float,
    against: str,
    molar_mass: float,
) -> bool:
    """Report a column whose `ratios`, expected over printed, agree on a factor other than 1."""
    factor, scatter = _centre_and_scatter(ratios)
    if not (
        abs(factor - 1) > max(tolerance, 4 * scatter)
        or (factor > 0 and scatter < 0.1 * factor and abs(math.log(factor)) > 0.5)
    ):
        return False
    if factor == 0 or scatter > 0.2 * abs(factor):
        return False
    factor, name = named_factor(factor, tolerance, molar_mass) or (factor, "no usual conversion")
    evidence = (
        f"The column {cells[0].quantity} must be multiplied by {factor:.6g} ({name}) to agree "
        f"with {against}."
    )
    _rescale(ledger, cells, "unit", (factor, 0.0), evidence)
    return True


def check_offset(ledger: Ledger, cells: list[Cell], gaps: Array, against: str) -> bool:
    """Report a column whose `gaps`, expected less printed, agree on a shift."""
    shift, scatter = _centre_and_scatter(gaps)
    step = _centre_and_scatter(np.array([cell.resolution for cell in cells]))[0]
    if not abs(shift) > max(12 * scatter, 3 * step):
        return False
    amount = f"{-shift / cells[0].unit.scale:+.5g} {cells[0].unit.text}"
    evidence = f"Every {cells[0].quantity} lies {amount} from {against}: another reference state."
    _rescale(ledger, cells, "offset", (1.0, shift), evidence)
    return True


def check_celsius(ledger: Ledger, cells: list[Cell], gaps: Array) -> None:
    """Report temperatures whose `gaps`, expected less printed, show °C under a heading of K."""
    shift, scatter = _centre_and_scatter(gaps)
    if abs(abs(shift) - ICE_POINT) < 40 and scatter < 12:
        evidence = "The temperatures are in °C where the heading has K, or the reverse."
        _rescale(ledger, cells, "unit", (1.0, math.copysign(ICE_POINT, shift)), evidence)
