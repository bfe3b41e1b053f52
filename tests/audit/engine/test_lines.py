"""A real break cuts a line, and a mistyped number does not."""

import numpy as np
import pytest

from chlorotherm.audit.engine.lines import jumps_apart, runs_of_label


@pytest.mark.parametrize(
    ("labels", "lengths"),
    [
        ([1, 2, 3, 3, 4, 5], [3, 3]),
        ([1, 2, 3, 4, 1, 2, 3], [4, 3]),
        ([6, 5, 4, 3, 2, 1], [6]),
        ([1, 2, 30, 4, 5, 6], [6]),
        ([1, 2, 3, 0.4, 5, 6], [6]),
    ],
)
def test_runs_of_a_label(labels, lengths):
    assert [len(run) for run in runs_of_label(np.array(labels, float))] == lengths


def test_a_jump_cuts_and_a_spike_does_not():
    x = np.arange(10.0)
    rows, steps = list(range(10)), np.full(10, 0.01)
    assert jumps_apart(rows, x, x + 50 * (x > 3), steps) == [rows[:4], rows[4:]]
    assert jumps_apart(rows, x, x + 50 * (x == 3), steps) == [rows]
