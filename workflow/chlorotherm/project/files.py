"""Atomic, repeatable output, and reading it back."""

import csv
import hashlib
import json
import math
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

_SIGNED_NUMBER = re.compile(r"[-+][\d .,]*([eE][-+]?\d+)?")


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """Yield a scratch path that replaces `path` only once it is complete."""
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".{os.getpid()}.{path.name}")
    try:
        yield scratch
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with atomic(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="\n")


def write_json(path: Path, content: Any) -> None:
    write_text(path, json.dumps(content, indent=1, ensure_ascii=False, allow_nan=False) + "\n")


def read_json(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))


def _looks_like_formula(text: str) -> bool:
    return text.startswith(("=", "+", "-", "@", "\t", "\r")) and not _SIGNED_NUMBER.fullmatch(text)


def unquote_formula(text: str) -> str:
    """Undo the apostrophe with which `write_csv` keeps text from running in a spreadsheet."""
    return text[1:] if text.startswith("'") and _looks_like_formula(text[1:]) else text


def csv_field(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value + 0.0:.10g}"
    text = str(value)
    return "'" + text if _looks_like_formula(text) else text


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    with atomic(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(map(csv_field, header))
        writer.writerows(map(csv_field, row) for row in rows)


def read_records(path: Path) -> list[dict[str, str]]:
    """Rows of a CSV file that `write_csv` made."""
    with path.open(encoding="utf-8", newline="") as stream:
        return [
            {name: unquote_formula(text) for name, text in row.items()}
            for row in csv.DictReader(stream)
        ]


def printable(line: str) -> str:
    """A user's text must not steer the terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", "?", line)


def file_hash(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        return "unreadable"  # the job that reads it says why
