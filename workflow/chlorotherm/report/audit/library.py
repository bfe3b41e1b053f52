"""`chlorotherm.audit_tables`, which `chlorotherm audit` wraps."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, TypeGuard

from chlorotherm.audit import run
from chlorotherm.errors import ChlorothermError, InputError
from chlorotherm.project.output_folder import output_folder
from chlorotherm.reading.grid import Grid
from chlorotherm.reading.table_reader import read_tables
from chlorotherm.report.audit.destinations import protect_csv, protect_inputs
from chlorotherm.report.audit.findings_list import write_findings
from chlorotherm.report.audit.result import AuditResult

if TYPE_CHECKING:
    import pandas as pd

PathName = str | os.PathLike[str]


def _is_frame(source: object) -> "TypeGuard[pd.DataFrame]":
    pandas = sys.modules.get("pandas")  # whoever has a DataFrame has imported it
    return pandas is not None and isinstance(source, pandas.DataFrame)


def _files(source: object) -> list[Path]:
    names = (
        list(source) if isinstance(source, Iterable) and not isinstance(source, str) else [source]
    )
    paths = [Path(name) for name in names if isinstance(name, str | os.PathLike)]
    if not paths or len(paths) < len(names):
        raise ChlorothermError("give a path, several paths, or one pandas DataFrame")
    for path in paths:
        if path.is_dir():
            raise ChlorothermError(f"{path} is a folder; name the files of its tables")
    return list({path.resolve(): path for path in paths}.values())


def audit_tables(
    source: "PathName | Iterable[PathName] | pd.DataFrame",
    *,
    formula: str | None = None,
    sheets: str | Iterable[str] = (),
    columns: str | Iterable[str] | None = None,
    csv: PathName | None = None,
    out: PathName | None = None,
    with_suggestions: bool = False,
    top: int | None = None,
    strict: bool = False,
    progress: run.Progress | None = None,
) -> AuditResult:
    """Find errors in printed property tables of one fluid, in files or in a DataFrame.

    The options are those of `chlorotherm audit`. With `strict`, a result that is not clean raises
    ChlorothermError, once any output is written. InputError is raised if no table is found.
    `progress` is called with the work done, the whole, and what is being done.

    >>> import pandas as pd
    >>> T = pd.Series(range(300, 420, 10))
    >>> table = pd.DataFrame({"T [K]": T, "h [J/mol]": 20.786 * T, "u [J/mol]": 12.472 * T}).round()
    >>> table.loc[5, "u [J/mol]"] += 300
    >>> audit_tables(table).findings[["line", "printed", "suggested"]].values.tolist()
    [[7, '4665.0', '4365']]
    """
    files: list[Path] = []
    frame = None
    sources: list[Path | Grid]
    if _is_frame(source):
        from chlorotherm.reading.frames import grid_of

        frame = source.copy(), grid_of(source)
        sources = [frame[1].grid]
    else:
        files = _files(source)
        sources = list(files)
    if csv:
        protect_csv(Path(csv))
    if out:
        protect_inputs(files, Path(out))

    names = [sheets] if isinstance(sheets, str) else list(sheets)
    headings = columns if columns is None or isinstance(columns, str) else ",".join(columns)
    reading = read_tables(sources, names, formula, headings)
    if not reading.sets:
        raise InputError(*reading.errors)
    audits = [run.audit_tables(tables, progress) for tables in reading.sets]
    result = AuditResult(reading, audits, formula or "", top, frame)

    if out:
        with output_folder(Path(out)) as staging:
            result.write_into(staging, Path(out), with_suggestions)
    if csv:
        write_findings(result.records, Path(csv))
    if strict and not result.clean:
        raise ChlorothermError(f"the tables are not clean:\n{result}")
    return result
