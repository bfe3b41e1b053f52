from chlorotherm.audit.case import FittedTable
from chlorotherm.audit.checks.single_phase import identities, single_phase
from chlorotherm.audit.checks.single_phase_units import single_phase_units
from chlorotherm.reading.printed import TableKind
from tests.audit.synthetic import case, gas_columns, printed, repairs, table


def case_of(columns):
    return case(table(TableKind.SINGLE_PHASE, **columns))


def test_the_units_of_a_clean_table_stand():
    assert list(single_phase_units(case_of(gas_columns()))) == []


def test_calories_under_a_heading_of_joules():
    columns = gas_columns()
    columns["H"] = printed(float(text) / 4.184 for text in columns["H"])
    (finding,) = single_phase_units(case_of(columns))
    assert (finding.cell.quantity, finding.suggested) == ("H", "× 4.184")


def test_celsius_under_a_heading_of_kelvin():
    columns = gas_columns()
    columns["T"] = printed(float(text) - 273.15 for text in columns["T"])
    (finding,) = single_phase_units(case_of(columns))
    assert finding.evidence == "The temperatures are in °C where the heading has K."


def test_a_misprint_and_a_row_of_zeros():
    columns = gas_columns()
    right = columns["S"][20]
    columns["S"][20] = "9" + right[1:]
    for name in "VHS":
        columns[name][47] = "0"
    before = case_of(columns)
    after = before.after(single_phase(before))
    zeros, misprint = after.findings
    assert zeros.kind == "block" and {cell.line for cell in zeros.cells} == {47}
    assert repairs(misprint) == {("S", 20): right}
    assert [len(fitted.table) for fitted in after.known(FittedTable)] == [47]


def test_a_density_beside_a_volume_gives_a_law():
    columns = {"T": ["300"], "P": ["1"], "V": ["0.25"], "rho": ["4.0"]}
    before = case_of(columns)
    (law,) = (law for law in identities(before) if law.rows)
    assert law.statement == "ρ·V = 1" and law.gap(*law.values(before.reading)) == 0
