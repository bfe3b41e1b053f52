import numpy as np
import pytest

from chlorotherm.sources.handbooks.book_errors import curve_errors
from chlorotherm.sources.handbooks.books import Book
from chlorotherm.sources.handbooks.comparison import Landmarks, compare
from chlorotherm.sources.handbooks.shelf import Entry
from chlorotherm.substance.points import select


def test_copies_count_once(add):
    """Perry, VDI and ChemSep give the same density of carbon tetrachloride within 0.1%."""
    weights = {p.source: p.weight for p in select(add("CCl4")[0].points(), "rho_l")}
    assert len(weights) == 3 and sum(weights.values()) == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize("gap", [0.001, 0.02])
def test_the_spread_of_the_books_sets_the_uncertainty(gap):
    """Two synthetic tables: twice their standard deviation, beside their shared error."""
    entries = [
        Entry("rho_l", book, rows={300.0: 12000 * factor, 330.0: 11500 * factor})
        for book, factor in ((Book.VDI, 1), (Book.PERRY, 1 + gap))
    ]
    learnt = curve_errors("rho_l")
    for entry, judgement in compare(entries, Landmarks(200, 330, 530)).items():
        shared = 2**0.5 * learnt.boiling * learnt.two * learnt.books[entry.label]
        u = np.hypot(shared, learnt.spread * 2 * np.std([0, gap], ddof=1))
        assert judgement.share == 1 and judgement.u[1] == pytest.approx(u, rel=0.02)


def test_a_lone_book_and_a_cold_end_count_for_less():
    """Synthetic tables of one vapour pressure, 0.5% apart."""
    rows = {250.0: 2e3, 290.0: 2e4, 330.0: 101325.0}
    entries = [
        Entry("P", book, rows={T: factor * P for T, P in rows.items()})
        for book, factor in ((Book.WEBBOOK, 1), (Book.VDI, 1.005), (Book.MCGARRY, 0.995))
    ]
    marks = Landmarks(200, 330, 530)
    together = sum(found.u**-2 for found in compare(entries, marks).values()) ** -0.5
    alone = compare(entries[:1], marks)[entries[0]].u
    assert np.all(alone > 3 * together) and alone[0] > 0.2 and together[-1] < 0.03
