"""Which findings `accept` takes."""

from pathlib import Path

from chlorotherm.audit.acceptance import choose
from chlorotherm.audit.findings import Finding, Kind, correcting
from chlorotherm.reading.printed import Cell
from chlorotherm.reading.units import NO_UNIT


def test_a_doubtful_repair_is_accepted_only_by_name_or_by_a_stated_threshold():
    one, other, third = (Cell(Path("t.csv"), line, "V", "1", NO_UNIT) for line in (0, 1, 2))
    sure, doubtful = (
        correcting(Kind.DIGIT, {c: "7"}, "", p) for c, p in ((one, 0.95), (other, 0.8))
    )
    note = Finding(Kind.CONFLICT, third, "", 0.5)
    assert choose([sure, doubtful, note], [], [], None) == ([sure, note], [doubtful])
    assert choose([sure, doubtful, note], [], [], 0.1) == ([sure, doubtful], [])
    assert choose([sure, doubtful, note], [], [], 0.85) == ([sure], [])
    assert choose([sure, doubtful, note], ["t.csv:1:V"], [], None) == ([doubtful], [])
