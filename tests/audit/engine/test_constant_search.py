"""The search for wrong constants, and its findings, on the curve a + b·x + c·exp(x)."""

from pathlib import Path

import numpy as np
import pytest

from chlorotherm.audit.engine.constant_findings import (
    foreign_constants,
    lone_constant,
    wrong_constants,
)
from chlorotherm.audit.engine.constant_search import ConstantSearch
from chlorotherm.audit.engine.unknowns import Unknown, in_style
from chlorotherm.reading.printed import Constants
from tests.audit.synthetic import column

TRUE = {"a": "1.2345", "b": "-6.7891", "c": "0.31416"}
X = np.linspace(0, 4, 25)


def curve(constants):
    a, b, c = (float(constants[name]) for name in "abc")
    return a + b * X + c * np.exp(X)


def searched(**misprints):
    cells = [column([text], name)[0] for name, text in (TRUE | misprints).items() if text]
    group = Constants(Path("t.csv"), 0, cells)
    unknowns = [Unknown(name, 0.0, 5.0, cell=group.get(name)) for name in TRUE]
    return ConstantSearch(unknowns, lambda c: (curve(c) - curve(TRUE)) / 1e-4, cells), group


def findings(**misprints):
    search, group = searched(**misprints)
    return list(wrong_constants(search.diagnose(), group, "the curve"))


def test_right_constants_are_left_alone_and_held_tightly():
    search, group = searched()
    diagnosis = search.diagnose()
    assert diagnosis.explained and diagnosis.changes == []
    for cell, (expected, tolerance) in search.expectations(diagnosis).items():
        assert expected == pytest.approx(cell.value, abs=1e-5) and tolerance < 1e-3
    assert list(search.expectations(diagnosis)) == group.cells


@pytest.mark.parametrize(
    "misprints", [{"a": "1.2845"}, {"b": "6.7891"}, {"a": "12.345", "c": "0.34116"}]
)
def test_the_smallest_set_of_slips_is_undone(misprints):
    found = {finding.cell.quantity: finding.suggested for finding in findings(**misprints)}
    assert found == {name: TRUE[name] for name in misprints}


def test_constants_that_traded_places_are_one_finding():
    (finding,) = findings(a=TRUE["c"], c=TRUE["a"])
    assert finding.kind == "constant_label"
    assert set(finding.corrections.values()) == {"a = 1.2345", "c = 0.31416"}


def test_a_missing_constant_is_supplied():
    (finding,) = findings(b="")
    assert "not printed" in finding.evidence
    assert float(finding.suggested) == pytest.approx(-6.7891, abs=1e-4)


def test_the_constants_of_another_curve_are_replaced_as_a_whole():
    search, group = searched(a="8.0617", b="-2.4453", c="0.97702")
    assert search.diagnose().is_wholesale(3)
    recovered = foreign_constants(search, group, "").corrections.values()
    assert list(map(float, recovered)) == pytest.approx(list(map(float, TRUE.values())), rel=1e-5)


def test_a_lone_constant_is_a_finding_only_beyond_its_tolerance():
    right, wrong = column(["84.93", "34.93"], "M")
    assert list(lone_constant(right, 84.94, 0.03, "it")) == [{right: (84.94, 0.03)}]
    _, finding = lone_constant(wrong, 84.94, 0.03, "it")
    assert finding.corrections == {wrong: "84.93"}


def test_an_estimate_has_the_digits_it_deserves_and_the_notation_of_the_print():
    assert in_style(123.456789, 0.01, "120.0") == "123.457"
    assert in_style(123.456789, 0.01, "1.2e2") == "1.23457e2"
