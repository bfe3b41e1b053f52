"""The network of laws, the proposals of its cells, and the search among them."""

import numpy as np
import pytest

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.culprits import CulpritSearch
from chlorotherm.audit.engine.laws import Law, Nature
from chlorotherm.audit.engine.network import Network
from chlorotherm.audit.engine.proposals import Suspect
from tests.audit.synthetic import printed, repairs, table, where

A = np.round(11.11 + 3.17 * np.arange(12), 2)
B = np.round(5.03 + 1.41 * np.arange(12), 2)


def network_with(*errors):
    """Columns a, b, their sum and their difference; each error is (column, row, amount)."""
    values = {"a": A.copy(), "b": B.copy(), "sum": A + B, "difference": A - B}
    for name, row, amount in errors:
        values[name][row] += amount
    made = table(**{name: printed(column) for name, column in values.items()})
    gaps = {"sum": lambda a, b, c: a + b - c, "difference": lambda a, b, c: a - b - c}
    laws = [Law(n, Nature.IDENTITY, made.complete_rows("a", "b", n), gaps[n]) for n in gaps]
    return Network(BestReading.of([made]), laws), made.columns


def findings(*errors):
    return CulpritSearch(network_with(*errors)[0], [], where).run()[0]


def test_only_the_relations_of_a_wrong_cell_fail_and_each_gives_its_value():
    network, columns = network_with(("b", 4, 3.0))
    failing = network.failing()
    assert {(law.statement, row) for law, row in failing} == {("sum", 4), ("difference", 4)}
    for relation in failing:
        value, _ = network.solve(relation, columns["b"][4], np.array([1.0]))
        assert value == pytest.approx(B[4])


def test_the_cell_that_resolves_both_relations_gains_most():
    network, columns = network_with(("b", 4, 3.0))
    proposals = {
        name: Suspect(network, cells[4]).best_proposal() for name, cells in columns.items()
    }
    best = proposals.pop("b")
    assert best.repair.text == "10.67" and len(best.resolves) == 2
    assert all(other is None or other.gain < best.gain for other in proposals.values())


def test_a_clean_table_has_no_culprit_and_every_cell_is_held_to_its_rounding():
    network, columns = network_with()
    found, expectations = CulpritSearch(network, [], where).run()
    assert found == []
    for cell in (cell for cells in columns.values() for cell in cells):
        assert expectations[cell] == pytest.approx((cell.value, 0.015), rel=2e-3)


def test_each_wrong_cell_is_named_and_repaired():
    found = findings(("a", 2, 0.5), ("difference", 9, -10))
    assert [repairs(each) for each in found] == [{("a", 2): "17.45"}, {("difference", 9): "21.92"}]
    assert min(each.confidence for each in found) > 0.9


def test_a_run_that_is_off_by_one_amount_is_one_block():
    (block,) = findings(*(("a", row, 2.0) for row in range(3, 7)))
    assert block.kind == "block" and "a is off by +2" in block.evidence
    assert repairs(block) == {("a", row): f"{A[row]:.2f}" for row in range(3, 7)}
