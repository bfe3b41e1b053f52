"""All data made in this file are synthetic."""

from pathlib import Path

from chlorotherm.fit.multiparameter.selection import with_reasons
from chlorotherm.substance.points import Point


def reasons(*rows):
    points = [Point(name, 300.0, x, Path("a.csv"), 2, *origin) for name, x, *origin in rows]
    return [reason for _, reason in with_reasons(points, 500.0, set())]


def test_a_value_that_recurs_in_another_paper_counts_once():
    rows = [("P", 1e4, "A", "measured"), ("P", 1e4, "B", "measured"), ("P", 1.1e4, "C", "measured")]
    assert reasons(*rows) == ["", "it repeats another source", ""]


def test_a_measurement_outranks_an_estimate():
    estimate = ("w_l", 1000.0, "a rule", "estimated")
    assert reasons(estimate) == [""]
    assert reasons(estimate, ("w", 1100.0, "A", "measured"))[0].startswith("an estimate")
