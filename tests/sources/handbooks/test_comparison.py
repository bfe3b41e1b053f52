import pytest

from chlorotherm.sources.handbooks.books import Book
from chlorotherm.sources.handbooks.comparison import Landmarks, compare
from chlorotherm.sources.handbooks.shelf import Entry
from chlorotherm.substance.points import select


def test_copies_count_once(add):
    """Perry, VDI and ChemSep give the same density of carbon tetrachloride within 0.1%."""
    weights = {p.source: p.weight for p in select(add("CCl4")[0].points(), "rho_l")}
    assert len(weights) == 3 and sum(weights.values()) == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize(("gap", "u"), [(0.001, 0.0045), (0.02, 0.028)])
def test_the_spread_of_the_books_sets_the_uncertainty(gap, u):
    """Two synthetic tables: twice their standard deviation, beside their shared error."""
    entries = [
        Entry("rho_l", book, rows={300.0: 12000 * factor, 330.0: 11500 * factor})
        for book, factor in ((Book.VDI, 1), (Book.PERRY, 1 + gap))
    ]
    for judgement in compare(entries, Landmarks(200, 330, 530)).values():
        assert judgement.share == 1 and judgement.u[1] == pytest.approx(u, rel=0.05)
