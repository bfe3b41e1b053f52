import numpy as np
import pytest

from chlorotherm.audit.checks.relations import relations
from chlorotherm.audit.checks.saturated import saturated_laws
from chlorotherm.audit.checks.saturated_slips import slipped_columns
from chlorotherm.audit.checks.saturated_units import saturated_units
from chlorotherm.audit.checks.science_of_saturation import clapeyron
from chlorotherm.audit.engine.laws import Nature
from chlorotherm.reading.printed import TableKind
from tests.audit.synthetic import case, printed, repairs, saturated_columns, table

CLEAN = saturated_columns()


def case_with(**columns):
    return case(table(TableKind.SATURATED, **CLEAN | columns))


def times(name, factor, style):
    return printed(np.array(CLEAN[name], float) * factor, style)


@pytest.mark.parametrize("check", [saturated_units, slipped_columns, clapeyron])
def test_a_clean_table_passes(check):
    assert list(check(case_with())) == []


def test_the_identities_are_those_that_the_columns_allow():
    laws = saturated_laws(case_with())
    identities = [law.statement for law in laws if law.nature is Nature.IDENTITY]
    assert identities == ["H_g − H_l = ΔH", "ΔH = T·ΔS"]


def test_overlapping_laws_name_the_wrong_cell():
    before = case_with(
        dH_vap=[*CLEAN["dH_vap"][:6], "9" + CLEAN["dH_vap"][6][1:], *CLEAN["dH_vap"][7:]]
    )
    with_laws = before.after(saturated_laws(before))
    (finding,) = with_laws.after(relations(with_laws)).findings
    assert repairs(finding) == {("dH_vap", 6): CLEAN["dH_vap"][6]}


def test_litres_under_a_heading_of_cubic_metres():
    (finding,) = saturated_units(case_with(V_g=times("V_g", 1e3, ".5f")))
    assert (finding.cell.quantity, finding.suggested) == ("V_g", "× 0.001")


def test_a_column_that_slipped_by_a_row():
    H = CLEAN["H_l"]
    (finding,) = slipped_columns(case_with(H_l=H[:4] + H[5:11] + H[10:]))
    assert repairs(finding).items() >= {("H_l", row): H[row] for row in range(5, 10)}.items()
    assert [cell.line for cell in finding.lost] == [4]


def test_volumes_that_break_clapeyrons_equation():
    (finding,) = clapeyron(case_with(V_g=times("V_g", 1.15, ".8f")))
    assert finding.kind == "clapeyron" and len(finding.cells) == len(CLEAN["T"])
