import math

import pytest

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.findings import Finding, Kind, Rescale, correcting
from tests.audit.synthetic import table

TABLE = table(H=["1.50", "2 50", "3.50"])
FIRST, UNTIDY, LAST = TABLE.columns["H"]
PRINTED = BestReading.of([TABLE])


def rescaling(factor, shift):
    return Finding(Kind.UNIT, FIRST, "", 1, rescaled={FIRST: Rescale(factor, shift)})


def test_findings_make_a_new_reading_and_leave_the_old():
    lost = Finding(Kind.SLIP, LAST, "", 1, lost=(LAST,))
    reading = PRINTED.after([correcting(Kind.DIGIT, {FIRST: "1.80"}, "", 1), lost])
    assert (reading.value(FIRST), reading.as_read(FIRST)) == (1.8, 1.5)
    assert math.isnan(reading.value(LAST))
    assert list(PRINTED.column(TABLE, "H")) == [1.5, 2.5, 3.5]


def test_rescalings_compose_and_texts_stay_in_the_printed_style():
    reading = PRINTED.after([rescaling(2, 1), rescaling(10, 5)])
    assert reading.value(FIRST) == (1.5 * 2 + 1) * 10 + 5
    assert reading.step(FIRST) == pytest.approx(0.01 * 20)
    assert reading.write(FIRST, 45.0) == "1.50"


def test_the_evidence_for_a_cell_counts_last_digits():
    repair = PRINTED.repair(LAST, 3.571, 0.001)
    finding = PRINTED.wrong_cell(LAST, 3.571, repair, "It is", 0.9)
    assert finding.evidence == "It is 3.571, 7 units of the last digit away; one digit is wrong."
    assert finding.corrections == {LAST: "3.57"}
