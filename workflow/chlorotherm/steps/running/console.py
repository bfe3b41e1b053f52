"""What a run prints: its progress, any error whole, and a closing summary."""

import logging
import re
from collections.abc import Iterable
from pathlib import Path

from chlorotherm.project.files import printable, read_records
from chlorotherm.project.paths import RESULTS

_PROGRESS_LINES = 10
_WARNINGS_SHOWN = 8  # of a substance
_FINDINGS = RESULTS / "findings.csv"
# What Snakemake puts around a step's own message: the lines of the rule that started the step.
_RULE_FRAMES = re.compile(r'RuleException:\nWorkflowError in file .*\n|\n  File ".*\.smk", line .*')


class Brief(logging.Filter):
    """Of Snakemake's messages, keep warnings, errors and each tenth of the progress."""

    shown = 0

    def filter(self, record: logging.LogRecord) -> bool:
        if total := getattr(record, "total", 0):
            reached = _PROGRESS_LINES * getattr(record, "done", 0) // total
            if reached > self.shown:
                self.shown = reached
                return True
        if isinstance(record.msg, str):
            record.msg = _RULE_FRAMES.sub("", record.msg)
        return record.levelno >= logging.WARNING


def closing_summary(outputs: Iterable[Path]) -> str:
    """The warnings, the open findings and the report, as far as they are among `outputs`."""
    present = sorted(path for path in outputs if path.is_file())
    lines = []
    for path in (path for path in present if path.name == "warnings.txt"):
        warnings = path.read_text(encoding="utf-8").splitlines()
        lines += [f"warning: {warning}" for warning in warnings[:_WARNINGS_SHOWN]]
        if len(warnings) > _WARNINGS_SHOWN:
            lines.append(f"warning: {len(warnings) - _WARNINGS_SHOWN} more are in {path}")
    if _FINDINGS in present:
        count = sum(row["status"] == "open" for row in read_records(_FINDINGS))
        lines.append(f"Open findings: {count}, in {_FINDINGS}")
        lines.append(f"The report is {RESULTS / 'index.html'}")
    return "\n".join(map(printable, lines))


def _written_at(path: Path) -> int | None:
    return path.stat().st_mtime_ns if path.exists() else None


class Summary:
    """Made before a run, to tell afterwards which of the files that it sums up are new."""

    def __init__(self, warnings: Iterable[str]) -> None:
        self._before = {path: _written_at(path) for path in (*map(Path, warnings), _FINDINGS)}

    def text(self) -> str:
        """A run that made the report sums up every substance, and any other those that it did."""
        new = [path for path, before in self._before.items() if _written_at(path) != before]
        is_whole = _FINDINGS in new and _FINDINGS.exists()
        return closing_summary(self._before if is_whole else new)
