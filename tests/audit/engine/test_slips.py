import numpy as np
import pytest

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.engine.laws import Law, Nature
from chlorotherm.audit.engine.slips import SmoothColumn, by_relations
from tests.audit.synthetic import printed, repairs, table, where

X = np.arange(20.0)
Y = printed(10 + 3.1 * X + 0.07 * X**2)
SLIPPED = Y[:7] + Y[6:12] + Y[13:]  # rows 6 to 11 stand one row too low, and row 12 is lost


def smooth(texts):
    made = table(x=printed(X, "g"), y=texts)
    rows = made.complete_rows("x", "y")

    def terms(x, y):
        return 100 * np.vander(x / 20, 4, increasing=True)

    law = Law("smoothness", Nature.TREND, rows, lambda x, y: y, terms, labels=(0,))
    return SmoothColumn(law, BestReading.of([made]))


def restored(texts, finding):
    return [repairs(finding).get(("y", row), text) for row, text in enumerate(texts)]


def test_a_law_between_columns_shows_a_slip():
    made = table(copy=Y, y=SLIPPED)
    law = Law("y = copy", Nature.IDENTITY, made.complete_rows("copy", "y"), np.subtract)
    (finding,) = by_relations(BestReading.of([made]), [law], [made.columns["y"]], [], where)
    assert "1 row too low, by y = copy" in finding.evidence
    assert restored(SLIPPED, finding)[:12] == Y[:12]
    assert [cell.line for cell in finding.lost] == [12]


def test_kinks_alone_show_it_too():
    finding = smooth(SLIPPED).slipped().finding(where)
    assert restored(SLIPPED, finding)[:12] == Y[:12]
    assert [cell.line for cell in finding.lost] == [12]


@pytest.mark.parametrize("texts", [Y, [*Y[:9], "47.00", *Y[10:]]])
def test_a_smooth_column_or_one_wrong_cell_is_no_slip(texts):
    assert smooth(texts).slipped() is None
