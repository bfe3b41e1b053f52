"""A text file as a grid, whatever separates its fields.

The head of the file is split at each possible delimiter in turn. The one wins that gives the best
header, by the caller's measure; between equals, the one that leaves most numbers alone in their
fields. Comments are set aside first, and split afterwards, since they may hold the header.
"""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from chlorotherm.errors import InputError, refuse
from chlorotherm.reading.formats.file_format import FileFormat, GridOptions
from chlorotherm.reading.formats.spaced_text import is_aligned, spaced_comment, spaced_rows
from chlorotherm.reading.grid import Grid, Row, is_comment, trimmed
from chlorotherm.reading.numbers import is_no_entry, looks_numeric
from chlorotherm.reading.text import decode
from chlorotherm.reading.units import familiar_unit

_DELIMITERS = ",;\t|_ "  # a tie goes to the earlier
_SAMPLED_LINES = 300
_SAMPLED_CHARACTERS = 5000  # of each line
# Spaces also split where tabs do, and labels such as 10 kPa besides, so they count for less.
_SPACED_HEADER_WEIGHT = 0.5
_SPACED_NUMBER_WEIGHT = 0.8
# A delimiter that meets an error beats those that find no header, so that the error is shown.
_HEADER_SCORE_OF_ERROR = 0.1

_COMMENT = re.compile(r"(?m)^#[ #].*$")
_RULE = re.compile(r"(?m)^(?=.*[-=_]{3})[-=_+|: \t]*$")  # drawn under a header
_EXCEL_HINT = re.compile(r"(?m)\Asep=.$")
_LEADING_BAR = re.compile(r"(?m)^ *\|")  # of a row in Markdown
_ONE_NUMBER = re.compile(
    r"[-+−–]?(\d{1,3}([ \xa0\u202f]\d{3})+([.,]\d*)?|[\d.,]*\d[.]?([eE][-+]?\d+)?)"
)


def _delimited_rows(path: Path, text: str, delimiter: str) -> Iterator[Row]:
    if delimiter == "|":
        text = _LEADING_BAR.sub("", text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    has_unpaired_quote = text.count('"') % 2 == 1
    line = 1
    try:
        for fields in reader:
            if reader.line_num > line and has_unpaired_quote:
                raise refuse(path, line, "a quotation mark is opened and not closed")
            yield line, fields
            line = reader.line_num + 1
    except csv.Error as error:
        raise refuse(path, line, f"the row cannot be read: {error}") from None


def _split(path: Path, text: str, delimiter: str) -> list[Row]:
    rows = spaced_rows(text) if delimiter == " " else _delimited_rows(path, text, delimiter)
    return list(trimmed(path, rows))


def _is_number_with_unit(text: str) -> bool:
    number, _, unit = text.partition(" ")
    return bool(unit and _ONE_NUMBER.fullmatch(number) and familiar_unit(unit))


def _numbers_set_apart(rows: list[Row]) -> int:
    """How many more of the numeric fields hold exactly one number than do not."""
    balance = 0
    for _, fields in rows:
        for text in fields:
            if _is_number_with_unit(text):
                balance += 1
            elif text and (looks_numeric(text) or is_no_entry(text)):
                balance += 1 if _ONE_NUMBER.fullmatch(text) else -1
    return balance


def _find_delimiter(path: Path, text: str, options: GridOptions) -> str:
    lines = text.split("\n", _SAMPLED_LINES)[:_SAMPLED_LINES]
    head = "\n".join(line[:_SAMPLED_CHARACTERS] for line in lines)

    def score(delimiter: str) -> tuple[float, float]:
        try:
            rows = _split(path, head, delimiter)
        except InputError:
            return _HEADER_SCORE_OF_ERROR, 0
        header = options.header_score(rows)
        numbers = _numbers_set_apart(rows)
        if delimiter == " ":
            return header * _SPACED_HEADER_WEIGHT, numbers * _SPACED_NUMBER_WEIGHT
        if delimiter == "_":  # in a header it joins words
            return 0, numbers
        return header, numbers

    return max(_DELIMITERS, key=score)


def _comment_fields(line: str, delimiter: str, width: int) -> list[str]:
    """Programs often write the header as a comment."""
    line = line.lstrip("# ")
    if delimiter == " ":
        return spaced_comment(line, width)
    return [text.strip() for text in line.split(delimiter)]


def _read(path: Path, raw: bytes, options: GridOptions) -> list[Grid]:
    text, notes = decode(path, raw)
    comments = [(n, line) for n, line in enumerate(text.split("\n"), 1) if _COMMENT.match(line)]
    # Comments go before splitting, so that a quotation mark in one opens no field.
    for pattern in (_COMMENT, _RULE, _EXCEL_HINT):
        text = pattern.sub("", text)
    delimiter = _find_delimiter(path, text, options)
    rows = _split(path, text, delimiter)
    comments += [(line, delimiter.join(fields)) for line, fields in rows if is_comment(fields)]
    width = max((len(fields) for _, fields in rows), default=0)
    grid = Grid(
        path,
        [row for row in rows if not is_comment(row[1])],
        delimiter=delimiter,
        aligned=delimiter == " " and is_aligned(text),
        comments=[(n, _comment_fields(line, delimiter, width)) for n, line in sorted(comments)],
        notes=notes,
    )
    return [grid]


FORMAT = FileFormat(
    suffixes=(".csv", ".tsv", ".txt", ".dat"),
    recognises=None,
    read=_read,
    sure_suffixes=(".csv",),
    rank=4,
)
