"""A text file as a grid: its delimiter is found, or its columns are told by their alignment."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from chlorotherm.errors import InputError, refuse
from chlorotherm.reading.captions import read_caption
from chlorotherm.reading.grid import Grid, Row, is_comment, trimmed
from chlorotherm.reading.labels import LABEL
from chlorotherm.reading.numbers import is_no_entry, looks_numeric
from chlorotherm.reading.text import decode, parse_number
from chlorotherm.reading.units import familiar_unit

Span = tuple[int, int]
_SAMPLED_LINES = 300
_COMMENT = re.compile(r"(?m)^#[ #].*$")
_RULE = re.compile(r"(?m)^(?=.*[-=_]{3})[-=_+|: \t]*$")  # drawn under a header
_WORD = re.compile(r"(?:[^\s[(]|\[[^\]]{0,60}\]|\([^)]{0,60}\)|[(\[])+")
_PHRASE = re.compile(r"\S+(?: \S+)*")
_ONE_NUMBER = re.compile(r"[-+−–]?[\d.,]*\d[.]?([eE][-+]?\d+)?")


def _separated(path: Path, text: str, delimiter: str) -> Iterator[Row]:
    if delimiter == "|":  # Markdown
        text = re.sub(r"(?m)^ *\|", "", text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line, unpaired = 1, text.count('"') % 2
    try:
        for fields in reader:
            if reader.line_num > line and unpaired:
                raise refuse(path, line, "a quotation mark is opened and not closed")
            yield line, fields
            line = reader.line_num + 1
    except csv.Error as error:
        raise refuse(path, line, f"the row cannot be read: {error}") from None


def _words(line: str) -> list[Span]:
    """Words, with a bracket joined to the word before it, and a label such as P = 1 bar whole."""
    labels = [match.span() for match in LABEL.finditer(line)] if "=" in line else []
    spans: list[Span] = []
    for match in _WORD.finditer(line):
        start, end = match.span()
        if spans and (
            any(low < spans[-1][1] and start < high for low, high in labels)
            or (match[0][0] in "[(" and line[spans[-1][1] - 1] not in "])")
            or re.fullmatch(r"(?i)sat\S* (liq|vap)\S*", line[spans[-1][0] : end])
        ):
            start = spans.pop()[0]
        spans.append((start, end))
    return spans


def _with_units_joined(line: str, words: list[Span]) -> list[Span]:
    joined: list[Span] = []
    for start, end in words:
        if joined and familiar_unit(line[start:end]):
            start = joined.pop()[0]
        joined.append((start, end))
    return joined


def _is_numbers(line: str, words: list[Span]) -> bool:
    return 2 * sum(looks_numeric(line[a:b]) for a, b in words) > len(words)


def _is_values(line: str, words: list[Span]) -> bool:
    """The head of a matrix is numbers too, after a corner of any number of words."""
    return _is_numbers(line, words) and not line.lstrip().startswith(("T", "t", "P", "p"))


def _aligned_columns(rows: list[list[Span]]) -> list[Span]:
    """The stretch that each column's numbers fill, if the columns never overlap."""
    columns = [
        (min(start for start, _ in spans), max(end for _, end in spans))
        for spans in zip(*rows, strict=True)
    ]
    apart = all(left[1] < right[0] for left, right in zip(columns, columns[1:], strict=False))
    return columns if apart else []


def _by_position(line: str, spans: list[Span], columns: list[Span]) -> list[str]:
    fields = [""] * len(columns)
    for start, end in spans:
        overlaps = [min(end, high) - max(start, low) for low, high in columns]
        index = overlaps.index(max(overlaps))
        fields[index] += " " + line[start:end]
    return fields


def _measure(lines: list[tuple[str, list[Span]]]) -> tuple[int, list[Span]]:
    """The number of columns, and their stretches if padding has set them in line."""
    numeric = [words for line, words in lines if _is_values(line, words)]
    counts = Counter(map(len, numeric))
    # The fullest rows show the columns. One stray row with a number split in two does not.
    width = max((n for n, rows in counts.items() if 50 * rows > len(numeric) + 50), default=0)
    width = width or max(counts, key=counts.__getitem__, default=0)
    padded = any("  " in line for line, words in lines if _is_numbers(line, words))
    full = [words for words in numeric if len(words) == width]
    if not (padded and (columns := _aligned_columns(full))):
        return width, []
    # A label in a row of its own has a column that no full row shows.
    for start, end in (words[0] for words in numeric if len(words) == 1):
        if end < columns[0][0]:
            columns.insert(0, (start, end))
    return len(columns), columns


def _word_spans(text: str) -> list[tuple[str, list[Span]]]:
    return [(line, _words(line)) for line in text.expandtabs().split("\n")]


def _header_spans(line: str, words: list[Span], width: int, aligned: bool) -> list[Span]:
    """Split text into one piece a column if it reads as a header, and keep a title whole."""
    phrases = [match.span() for match in _PHRASE.finditer(line)]
    if len(phrases) == width:
        return phrases
    for spans in (words, _with_units_joined(line, words)):
        captions = (read_caption(line[start:end]) for start, end in spans)
        known = sum(bool(k.base or k.unit) or "[" in k.text for k in captions)
        if len(spans) == width and 2 * known > width:
            return spans
    is_title = not any(read_caption(line[start:end]).base for start, end in words[:1])
    return phrases if aligned or (is_title and len(words) != width) else words


def _lacks_its_label(fields: list[str], above: list[str]) -> bool:
    """Whether a row that is one field short lines up with the row above from the right."""

    def distance(others: list[str]) -> float:
        pairs = ((parse_number(a), parse_number(b)) for a, b in zip(fields, others, strict=True))
        return sum(abs(a - b) / (abs(a) + abs(b)) for a, b in pairs if abs(a) + abs(b) > 0)

    return len(fields) == len(above) - 1 > 2 and 2 * distance(above[1:]) < distance(above[:-1])


def _spaced(text: str) -> Iterator[Row]:
    lines = _word_spans(text)
    width, columns = _measure(lines)
    above: list[str] = []
    for number, (line, spans) in enumerate(lines, start=1):
        if line.lstrip().startswith("#") and len(spans) != width:
            yield number, [line]
            continue
        if is_text := not _is_numbers(line, spans):
            spans = _header_spans(line, spans, width, bool(columns))
        if columns and not (is_text and len(spans) == width):
            yield number, _by_position(line, spans, columns)
        else:
            fields = [line[start:end] for start, end in spans]
            above = [""] * (len(above) == width and _lacks_its_label(fields, above)) + fields
            yield number, above


def _split(path: Path, text: str, delimiter: str) -> Iterator[Row]:
    return trimmed(path, _spaced(text) if delimiter == " " else _separated(path, text, delimiter))


def _numbers_set_apart(rows: list[Row]) -> float:
    """The right delimiter leaves numbers alone in their fields."""
    fields = [text for _, row in rows for text in row if looks_numeric(text) or is_no_entry(text)]
    return sum(1 if _ONE_NUMBER.fullmatch(text) else -1 for text in fields if text)


def text_grid(path: Path, raw: bytes, header_score: Callable[[list[Row]], float]) -> Grid:
    text, notes = decode(path, raw)
    comments = [(n, line) for n, line in enumerate(text.split("\n"), 1) if _COMMENT.match(line)]
    text = _RULE.sub("", _COMMENT.sub("", text))  # a quotation mark in a comment opens no field
    text = re.sub(r"\Asep=.$", "", text, flags=re.MULTILINE)  # Excel's hint
    head = "\n".join(line[:5000] for line in text.split("\n", _SAMPLED_LINES)[:_SAMPLED_LINES])

    def score(delimiter: str) -> tuple[float, float]:
        try:
            rows = list(_split(path, head, delimiter))
        except InputError:
            return 0.1, 0
        numbers = _numbers_set_apart(rows)
        if delimiter != " ":
            return header_score(rows), numbers
        # Spaces also split where tabs do, and labels such as 10 kPa besides.
        return header_score(rows) / 2, numbers * 0.8

    delimiter = max(",;\t| ", key=score)
    rows = list(_split(path, text, delimiter))
    comments += [(line, delimiter.join(fields)) for line, fields in rows if is_comment(fields)]
    width = max((len(fields) for _, fields in rows), default=0)
    return Grid(
        path,
        [row for row in rows if not is_comment(row[1])],
        delimiter=delimiter,
        aligned=delimiter == " " and bool(_measure(_word_spans(text))[1]),
        comments=[(n, _comment_fields(line, delimiter, width)) for n, line in sorted(comments)],
        notes=notes,
    )


def _comment_fields(line: str, delimiter: str, width: int) -> list[str]:
    """Programs often write the header as a comment."""
    line = line.lstrip("# ")
    if delimiter != " ":
        return [text.strip() for text in line.split(delimiter)]
    words = _words(line)
    for spans in (words, _with_units_joined(line, words)):
        if len(spans) == width:
            return [line[start:end] for start, end in spans]
    return _PHRASE.findall(line)
