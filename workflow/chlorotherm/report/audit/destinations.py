"""Where an audit may write: never over a user's own files."""

from collections.abc import Iterable
from pathlib import Path

from chlorotherm.errors import ChlorothermError
from chlorotherm.project.output_folder import outside_raw_data
from chlorotherm.report.audit.findings_list import holds_only_findings


def protect_csv(csv_file: Path) -> None:
    outside_raw_data(csv_file)
    if csv_file.exists() and not holds_only_findings(csv_file):
        raise ChlorothermError(
            f"{csv_file} exists and is no list of findings, so it is not replaced; "
            "--csv takes the file to write, as in --csv findings.csv"
        )


def protect_inputs(files: Iterable[Path], out: Path) -> None:
    """A copy that is audited in its turn must not be replaced by its own copy."""
    outside_raw_data(out)
    copies = {(out / name).resolve() for name in ("marked", "corrected")}
    for file in files:
        if file.resolve().parent in copies:
            raise ChlorothermError(f"{file} would be overwritten; write the output elsewhere")
