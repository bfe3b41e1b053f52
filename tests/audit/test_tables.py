"""The audit of tables that come alone, on synthetic ones from reference equations."""

from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from benchmarks import reference_tables
from benchmarks.audit import excerpt_trials
from benchmarks.faults import restyled
from chlorotherm.audit.findings import Kind
from chlorotherm.audit.run import audit_tables
from chlorotherm.reading.table_reader import read_tables

TABLES = {
    "vapour": lambda: reference_tables.single_phase("Ammonia", 5, False, density=0.6),
    "both phases": lambda: reference_tables.single_phase("Water", 5, True, "VUHS", density=0.5),
    "by T": lambda: reference_tables.saturated("R134a", 5, False, differences=False),
    "water": lambda: reference_tables.saturated("Water", 4, True, "VUHS"),
    "helium": lambda: reference_tables.saturated("Helium", 4, False, differences=False),
    "by P": lambda: reference_tables.saturated("R134a", 4, True, "VUHS"),
}
made = cache(lambda name: TABLES[name]())


class Table:
    """A clean table to damage. Rows count from 0, below the header."""

    def __init__(self, name, path):
        self.header, *self.rows = (list(row) for row in made(name))
        self.names, self.path = [heading.split()[0] for heading in self.header], path

    def __getitem__(self, place):
        return self.rows[place[0]][self.names.index(place[1])]

    def __setitem__(self, place, text):
        self.rows[place[0]][self.names.index(place[1])] = text

    def shift(self, row, name, amount):
        self[row, name] = restyled(self[row, name], float(self[row, name]) + amount)

    def where(self, name, text):
        return [row for row in range(len(self.rows)) if self[row, name] == text]

    def audit(self, progress=None):
        self.path.write_text("\n".join(map(",".join, [self.header, *self.rows])), encoding="utf-8")
        return audit_tables(read_tables([self.path]).sets[0], progress)

    def repairs(self):
        findings = self.audit().findings
        return [(f.kind, f.cell.line - 2, f.cell.quantity, f.suggested) for f in findings]


@pytest.fixture
def table(tmp_path):
    return lambda name: Table(name, tmp_path / "table.csv")


@pytest.mark.parametrize("name", ["both phases", "by T", "by P", "helium"])
def test_a_clean_table_is_checked_and_nothing_is_accused(name, table):
    steps = []
    audit = table(name).audit(lambda done, total, _: steps.append(done / total))
    assert audit.findings == [] and audit.unaudited == []
    assert sum(cell in audit.expectations for cell in audit.cells) >= 0.99 * len(audit.cells)
    assert steps == sorted(steps) and (steps[0], steps[-1]) == (0, 1)


@pytest.mark.parametrize("phase", "lg")
def test_one_phase_alone_is_not_accused_at_its_critical_point(phase, table):
    sheet = table("water")
    kept = [n for n, name in enumerate(sheet.names) if n < 2 or name.endswith(f"_{phase}")]
    sheet.header, *sheet.rows = ([row[n] for n in kept] for row in [sheet.header, *sheet.rows])
    assert sheet.audit().findings == []


@pytest.mark.pipeline
@pytest.mark.parametrize("fluid", ["Water", "CarbonDioxide", "Nitrogen"])
def test_clean_excerpts_get_no_sure_finding(fluid, tmp_path):
    options = SimpleNamespace(fluids=[fluid], rounds=1, seed=4)
    scores = [score for _, _, score in excerpt_trials(options, tmp_path)]
    assert sum(score.numbers - score.unchecked for score in scores) > 3000
    assert [f.evidence for score in scores for f in score.strays if f.confidence >= 0.9] == []


def test_slips_in_liquid_and_in_internal_energy(table):
    sheet = table("both phases")
    liquid, vapour = sheet.where("P", "10000")[1], sheet.where("P", "1000")[-3]
    V, U = sheet[liquid, "V"], sheet[vapour, "U"]
    sheet[liquid, "V"] = V.replace("0.00", "0.0")
    sheet.shift(vapour, "U", 0.7)
    assert {repair[1:] for repair in sheet.repairs()} == {(liquid, "V", V), (vapour, "U", U)}


def test_another_reference_state_is_one_finding_and_hides_no_slip(table):
    sheet = table("vapour")
    rows = [
        row
        for P in list(dict.fromkeys(row[1] for row in sheet.rows))[3:5]
        for row in sheet.where("P", P)
    ]
    right = {(row + 2, name): float(sheet[row, name]) for row in rows for name in "HS"}
    for row in rows:
        sheet.shift(row, "H", 143.2)
        sheet.shift(row, "S", 0.5653)
    sheet.shift(rows[3], "H", 10)
    offset, slip = sheet.audit().findings
    assert (offset.kind, slip.cell.line) == (Kind.OFFSET, rows[3] + 2)
    repaired = {**offset.corrections, **slip.corrections}
    assert {(c.line, c.quantity): float(t) for c, t in repaired.items()} == pytest.approx(
        right, rel=1e-4
    )


@pytest.mark.pipeline
def test_a_wrong_label_on_the_last_isotherm_is_one_finding(table):
    sheet = table("vapour")
    hottest = sheet[len(sheet.rows) - 1, "T"]
    for row in (rows := sheet.where("T", hottest)):
        sheet.shift(row, "T", 7)
    assert sheet.repairs() == [(Kind.LABEL, rows[0], "T", hottest)]


@pytest.mark.pipeline
def test_a_wrong_label_on_the_coldest_isotherm_covers_its_liquid_rows(table):
    sheet = table("both phases")
    sheet.header, *sheet.rows = reference_tables.single_phase("R143a", 5, True)
    for row in (rows := sheet.where("T", "-60")):
        sheet.shift(row, "T", 7)
    (finding,) = sheet.audit().findings
    assert {(c.line - 2, text) for c, text in finding.corrections.items()} == {
        (r, "-60") for r in rows
    }


@pytest.mark.parametrize(
    ("name", "column"), [("vapour", "V"), ("by T", "V_l"), ("water", "V_l"), ("by P", "V_g")]
)
def test_a_wrong_unit_is_one_finding_though_the_molar_mass_is_unknown(name, column, table):
    sheet = table(name)
    for row in range(len(sheet.rows)):
        sheet[row, column] = reference_tables.figures(
            1e3 * float(sheet[row, column]), len(sheet[row, column].replace(".", "").lstrip("0"))
        )
    assert sheet.repairs() == [(Kind.UNIT, 0, column, "× 0.001")]


@pytest.mark.parametrize(("column", "amount"), [("H_l", 600), ("S_g", 0.002), ("V_l", 2e-7)])
def test_without_differences_a_cell_is_held_by_gibbs_energy_or_smoothness(column, amount, table):
    sheet = table("by T")
    right = sheet[12, column]
    sheet.shift(12, column, amount)
    assert [repair[1:] for repair in sheet.repairs()] == [(12, column, right)]


def test_half_a_row_typed_twice_is_one_finding_that_blames_no_author(table):
    sheet = table("by P")
    for name in ("H_l", "dH_vap", "H_g", "S_l", "dS_vap", "S_g"):
        sheet[15, name] = sheet[16, name]
    (finding,) = sheet.audit().findings
    assert (finding.kind, finding.cell.line) == (Kind.SLIP, 17)


def test_a_row_of_zeros_is_no_state_and_a_lost_point_is_found(table):
    sheet = table("vapour")
    sheet.rows, right = sheet.rows[:40], sheet[20, "S"]
    sheet.rows[7][2:] = ["0", "0", "0"]
    sheet[20, "S"] = right.replace(".", "")
    assert sheet.repairs() == [(Kind.BLOCK, 7, "V", ""), (Kind.POINT, 20, "S", right)]


def test_rows_whose_brackets_became_minus_signs_are_one_finding(table):
    sheet = table("vapour")
    boiling = [row for row in range(len(sheet.rows)) if "." in sheet[row, "T"]][2:]
    right = {(row + 2, name): sheet[row, name] for row in boiling for name in "VHS"}
    for row in boiling:
        sheet.rows[row][2:] = [f"-{text}" for text in sheet.rows[row][2:]]
    (finding,) = sheet.audit().findings
    assert finding.kind is Kind.SIGN
    assert {(c.line, c.quantity): text for c, text in finding.corrections.items()} == right


def test_cells_that_slipped_sideways_are_one_finding(table):
    sheet = table("by P")
    right = sheet.rows[12][5:9]
    sheet.rows[12][5:8] = right[1:]
    (finding,) = sheet.audit().findings
    assert finding.kind is Kind.SLIP and set(finding.corrections.values()) == set(right[:3])


@pytest.mark.parametrize("column", ["V_g", "H_g", "V_l"])
@pytest.mark.parametrize("first", [3, 11, 20])
def test_a_slipped_run_is_found_to_its_ends(column, first, table):
    sheet = table("by T")
    for row in range(first, first + 4):
        sheet[row, column] = sheet[row + 1, column]
    (finding,) = sheet.audit().findings
    assert sorted(cell.line - 2 for cell in finding.cells) == list(range(first, first + 4))


def test_two_lone_errors_are_no_slip_of_the_whole_column(table):
    sheet = table("by T")
    sheet.header, *sheet.rows = reference_tables.saturated("Oxygen", 5, False, differences=False)
    sheet[25, "V_g"], sheet[36, "V_g"], sheet[38, "V_l"] = "-0.015310", "0.004242", "0.00233423"
    assert Kind.SLIP not in {finding.kind for finding in sheet.audit().findings}


def test_a_slip_of_the_pressures_that_index_a_table_blames_no_other_column(table):
    sheet = table("by P")
    right = [sheet[row, "P"] for row in range(10, 15)]
    for row in range(10, 15):
        sheet[row, "P"] = sheet[row + 1, "P"]
    (finding,) = sheet.audit().findings
    corrected = sorted(finding.corrections.items(), key=lambda item: item[0].line)
    assert finding.kind is Kind.SLIP and [text for _, text in corrected] == right


def test_most_of_an_isobar_is_a_block_and_its_sound_cells_stay(table):
    sheet = table("vapour")
    rows = sheet.where("P", "1500")[2:]
    for row in rows:
        sheet.shift(row, "S", 0.01)
    (finding,) = sheet.audit().findings
    assert (finding.kind, [cell.line - 2 for cell in finding.cells]) == (Kind.BLOCK, rows)


def test_saturated_rows_are_checked_though_their_temperature_is_not_printed(table):
    sheet = table("vapour")
    for row in sheet.rows:  # the others lie at the edge, where T is needed
        row[0] = "Sat." if "." in row[0] and 150 < float(row[1]) < 8000 else row[0]
    audit = sheet.audit()
    assert audit.findings == [] and all(cell in audit.expectations for cell in audit.cells)


def test_a_lost_zero_and_point_is_one_slip(table):
    sheet = table("by T")
    right = sheet[10, "V_g"]
    sheet[10, "V_g"] = right.lstrip("0.")
    assert [repair[1:] for repair in sheet.repairs()] == [(10, "V_g", right)]


def test_entropies_are_checked_without_volumes_or_a_molar_mass(table):
    sheet = table("vapour")
    sheet.header, *sheet.rows = (row[:2] + row[3:] for row in [sheet.header, *sheet.rows])
    sheet.names, right = list("TPHS"), sheet.rows[30][3]
    sheet.shift(30, "S", 0.02)
    assert (Kind.DIGIT, 30, "S", right) in sheet.repairs()


def test_a_liquid_isobar_of_ten_figures_is_checked(table):
    sheet, rows = table("vapour"), []
    for T in np.linspace(70, 84, 20):
        rho, H, S = (PropsSI(name, "T", T, "P", 4e6, "Nitrogen") for name in "DHS")
        rows.append([f"{x:#.10g}" for x in (T - 273.15, 4e3, 1 / rho, H / 1e3, S / 1e3)])
    sheet.rows = rows
    sheet.shift(9, "H", 0.1)
    assert [repair[1:3] for repair in sheet.repairs()] == [(9, "H")]


def test_a_column_of_something_else_is_no_other_reference_state(table):
    sheet = table("both phases")
    for row in range(len(sheet.rows)):
        sheet[row, "U"] = f"{-50000 - 3 * row:.1f}"
    assert Kind.OFFSET not in {finding.kind for finding in sheet.audit().findings}


def test_a_column_without_a_check_is_said_to_be_so(table):
    sheet = table("vapour")
    sheet.header.append("w [m/s]")
    sheet.rows = [[*row, "412.5" if n < 3 else ""] for n, row in enumerate(sheet.rows[:25])]
    assert [name for _, name in sheet.audit().unaudited] == ["w"]
