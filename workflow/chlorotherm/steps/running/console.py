"""What a run prints: its progress, any error whole, and a closing summary."""

import logging
import re
from collections.abc import Iterable
from pathlib import Path

from chlorotherm.project.files import printable, read_records

_PROGRESS_LINES = 10
_WARNINGS_SHOWN = 8  # of a substance
# What Snakemake puts around a stage's own message: the lines of the rule that started the stage.
_RULE_FRAMES = re.compile(r'RuleException:\nWorkflowError in file .*\n|\n  File ".*\.smk", line .*')


class Brief(logging.Filter):
    """Of Snakemake's messages, keep warnings, errors and each tenth of the progress."""

    shown = 0

    def filter(self, record: logging.LogRecord) -> bool:
        done, total = getattr(record, "done", 0), getattr(record, "total", 0)
        if total and (reached := _PROGRESS_LINES * done // total) > self.shown:
            self.shown = reached
            return True
        if isinstance(record.msg, str):
            record.msg = _RULE_FRAMES.sub("", record.msg)
        return record.levelno >= logging.WARNING


def closing_summary(outputs: Iterable[Path]) -> str:
    """The warnings, the open findings and the report, as far as they are among `outputs`."""
    present, lines = sorted(path for path in outputs if path.is_file()), []
    for path in (path for path in present if path.name == "warnings.txt"):
        warnings = path.read_text(encoding="utf-8").splitlines()
        lines += [f"warning: {warning}" for warning in warnings[:_WARNINGS_SHOWN]]
        if len(warnings) > _WARNINGS_SHOWN:
            lines.append(f"warning: {len(warnings) - _WARNINGS_SHOWN} more are in {path}")
    if (findings := Path("results/findings.csv")) in present:
        count = sum(row["status"] == "open" for row in read_records(findings))
        lines.append(f"Open findings: {count}, in {findings}")
        lines.append(f"The report is {findings.with_name('index.html')}")
    return "\n".join(map(printable, lines))
