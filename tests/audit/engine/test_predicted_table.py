"""A table beside its true values, and the three kinds of cause among its suspects."""

import pytest

from chlorotherm.audit.engine.blocks import blocks
from chlorotherm.audit.engine.lone_cells import lone_cells
from chlorotherm.audit.engine.predicted_table import CellPrediction
from chlorotherm.audit.engine.slipped_lines import slipped_lines
from tests.audit.synthetic import predicted, repairs


def shifted(rows, amount, **options):
    def damage(values):
        values[rows] += amount

    return predicted(damage, **options)


def true_texts(table, rows):
    return {("H", row): f"{table.expected[0, row]:.2f}" for row in rows}


def test_one_last_digit_is_no_suspect_and_two_are():
    assert shifted([3, 12], [0.01, 0.02]).suspects == {(0, 12)}


def test_lines_run_along_both_axes():
    table = shifted([], 0)
    lines = [(axis.line, rows) for axis, rows in table.lines]
    assert ("isobar", list(range(8, 16))) in lines and ("isotherm", [2, 10, 18]) in lines
    assert len(lines) == 3 + 8 and len(table.expectations()) == 24


def test_a_lone_cell_is_repaired():
    table = shifted([12], 0.5)
    (finding,) = lone_cells(table, table.suspects)
    assert repairs(finding) == true_texts(table, [12]) and finding.confidence > 0.99


def test_a_rival_with_the_likelier_misprint_is_named_instead():
    # Row 1 reads 1002.37. If the suspect is right, that has one wrong digit and is far off.
    table = shifted([0], 0.03, rival=lambda spot: CellPrediction((0, 1), 1002.87, 1e-3))
    (finding,) = lone_cells(table, table.suspects)
    assert repairs(finding) == {("H", 1): "1002.87"}


def test_a_slipped_run_is_one_finding():
    def damage(values):
        values[9:13] = values[10:14]

    table = predicted(damage)
    (finding,) = slipped_lines(table)
    assert repairs(finding) == true_texts(table, range(9, 13))
    assert "along the isobar" in finding.evidence and "towards higher T" in finding.evidence


def test_neighbours_that_are_off_alike_are_a_block():
    table = shifted([9, 10, 11], 7.0)
    (finding,) = blocks(table, table.suspects, [True])
    assert finding.kind == "block" and repairs(finding) == true_texts(table, [9, 10, 11])
    assert list(slipped_lines(table)) == []


@pytest.mark.parametrize(("arbitrary_zero", "kind"), [(True, "offset"), (False, "block")])
def test_a_whole_isobar_has_another_reference_state_if_it_can(arbitrary_zero, kind):
    table = shifted(slice(8, 16), 7.0)
    (finding,) = blocks(table, table.suspects, [arbitrary_zero])
    assert finding.kind == kind
    assert table.reading.after([finding]).values(table.columns[0]) == pytest.approx(
        table.expected[0]
    )
