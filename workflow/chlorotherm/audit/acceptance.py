"""Which open findings `accept` turns into errata."""

from collections.abc import Collection

from chlorotherm.audit.findings import Finding, Kind, Status
from chlorotherm.audit.review import SURE
from chlorotherm.reading.printed import Cell


def choose(
    findings: list[Finding], places: Collection[str], kinds: Collection[str], least: float | None
) -> tuple[list[Finding], list[Finding]]:
    """The open findings that meet every given filter: those to take, and the doubtful repairs.

    A doubtful repair is taken only at a place that is named. A wrong erratum is for its author.
    """

    def is_at(cell: Cell) -> bool:
        place = f"{cell.file.name}:{cell.line}"
        return place in places or f"{place}:{cell.quantity}" in places

    met = [
        finding
        for finding in findings
        if finding.status is Status.OPEN and finding.kind is not Kind.ERRATUM
        if (not places or is_at(finding.cell)) and (not kinds or finding.kind in kinds)
        if least is None or (finding.corrections and finding.confidence >= least)
    ]
    doubtful = [f for f in met if f.corrections and f.confidence < SURE and not places]
    return [finding for finding in met if finding not in doubtful], doubtful
