"""What the audit of some tables gives to Python, and to the command."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from markupsafe import Markup

from chlorotherm.audit.findings import Audit
from chlorotherm.errors import Problem
from chlorotherm.reading.table_reader import TableReading
from chlorotherm.report.audit import copies, text
from chlorotherm.report.audit.findings_list import COLUMNS, finding_rows, write_findings
from chlorotherm.report.audit.page import write_audit_page
from chlorotherm.report.audit.record import Record, Tally, has_gaps, summary, tallies

if TYPE_CHECKING:  # pandas is slow to import, and the command does without it
    import pandas as pd

    from chlorotherm.reading.frames import FrameGrid

_SHOWN = 25  # findings of each table
_IN_A_NOTEBOOK = [
    *("sheet", "line", "column", "quantity", "printed", "suggested"),
    *("kind", "confidence", "evidence"),
]


@dataclass(frozen=True, repr=False, eq=False)
class AuditResult:
    """The result of `chlorotherm.audit_tables`. It prints as the command does."""

    _reading: TableReading
    _audits: list[Audit]
    _formula: str
    _top: int | None
    _frame: "tuple[pd.DataFrame, FrameGrid] | None"  # if that was the source

    @cached_property
    def findings(self) -> "pd.DataFrame":
        """One row for each cause, the gravest first, with the columns of findings.csv."""
        import pandas as pd

        return pd.DataFrame(finding_rows(self.records), columns=list(COLUMNS))

    @cached_property
    def corrected(self) -> "pd.DataFrame":
        """With every suggested repair made: a DataFrame in its own shape, and files as states."""
        from chlorotherm.report.audit.frames import corrected_frame, corrected_states

        repairs = copies.suggestions(each for audit in self._audits for each in audit.findings)
        if self._frame:
            return corrected_frame(*self._frame, repairs)
        return corrected_states([t for audit in self._audits for t in audit.tables], repairs)

    @property
    def counts(self) -> dict[Path, Tally]:
        """How many numbers of each file are `checked`, `unchecked` and `left_out`."""
        return tallies(self._audits, self._reading.left_out)

    @property
    def errors(self) -> list[Problem]:
        """Of the files that gave no table."""
        return self._reading.errors

    @property
    def not_audited(self) -> list[str]:
        """What was left out or is under no check, and why."""
        unread = [str(problem) for problem in (*self.errors, *self._reading.unread)]
        return unread + [line for record in self.records for line in record["not_audited"]]

    @property
    def has_gaps(self) -> bool:
        """Whether something was not audited that should have been."""
        return self._reading.has_gaps or any(map(has_gaps, self._audits))

    @property
    def clean(self) -> bool:
        """Whether it would pass --strict."""
        has_findings = any(audit.findings for audit in self._audits)
        return not (has_findings or self.has_gaps or self.errors)

    @cached_property
    def records(self) -> list[Record]:
        return [summary(audit, self._formula) for audit in self._audits]

    def lines(self, top: int | None = None) -> Iterator[str]:
        """How each table was read, and at most `top` of its findings."""
        reading = self._reading
        for tables in reading.sets:
            yield from text.understanding(tables.tables)
            yield f"  {text.molar_mass_line(tables)}"
        if len(reading.sets) > 1:
            yield "Each sheet is audited alone; name several with --sheet to compare them."
        yield from text.warning_lines(reading.notes, reading.unread)
        for audit, record in zip(self._audits, self.records, strict=True):
            yield ""
            yield from text.tables_summary(audit, record, _SHOWN if top is None else top)
            yield from text.warning_lines((), record["not_audited"])
        yield from (text.tally_line(path, tally) for path, tally in self.counts.items())

    def write_into(self, staging: Path, out: Path, with_suggestions: bool) -> None:
        """The page, the findings and the copies of files, which are then to move to `out`."""
        if not self._frame:
            copies.write_marked(self._audits, staging / "marked")
            if with_suggestions:
                copies.write_repaired(self._audits, staging / "corrected")
        write_findings(self.records, staging / "findings.csv")
        notes, unread = self._reading.notes, self._reading.unread
        write_audit_page(
            self._audits, self.records, staging / "audit.html", None, notes, unread, out
        )

    def __repr__(self) -> str:
        return "\n".join([*self.lines(self._top), *map(str, self.errors)])

    def _repr_html_(self) -> str:
        account = Markup("<pre>{}</pre>").format(
            "\n".join([*self.lines(0), *map(str, self.errors)])
        )
        if self.findings.empty:
            return str(account)
        import pandas as pd

        shown = self.findings[_IN_A_NOTEBOOK]
        with pd.option_context("display.max_colwidth", None):
            table = shown.to_html(index=False, max_rows=self._top or 4 * _SHOWN)
        return str(account) + table
