"""Which open findings `accept` turns into errata."""

from collections.abc import Collection

from chlorotherm.audit.findings import Finding, Kind, Status
from chlorotherm.audit.review import SURE


def _is_at(finding: Finding, places: Collection[str]) -> bool:
    cell = finding.cell
    place = f"{cell.file.name}:{cell.line}"
    return place in places or f"{place}:{cell.quantity}" in places


def choose(
    findings: list[Finding], places: Collection[str], kinds: Collection[str], least: float | None
) -> tuple[list[Finding], list[Finding]]:
    """The open findings that meet every given filter: those to take, and the doubtful repairs.

    A doubtful repair is taken only if the user names its place, or states a confidence that it has.
    """
    # A wrong erratum is for its author to mend.
    met = [f for f in findings if f.status is Status.OPEN and f.kind is not Kind.ERRATUM]
    if places:
        met = [f for f in met if _is_at(f, places)]
    if kinds:
        met = [f for f in met if f.kind in kinds]
    if least is not None:
        met = [f for f in met if f.corrections and f.confidence >= least]
    if places or least is not None:
        return met, []
    doubtful = [f for f in met if f.corrections and f.confidence < SURE]
    return [f for f in met if f not in doubtful], doubtful
