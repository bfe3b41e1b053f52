"""Fields that only spaces set apart.

Each line is cut into words, with brackets and labels kept whole. The fullest rows of numbers tell
how many columns there are. If padding has set them in line, every word goes to the column that it
overlaps most, so that a gap is an empty field. Otherwise the words are the fields, from the left.
A line of text is cut into one piece a column if it reads as a header, and stays whole as a title.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from chlorotherm.reading.captions import read_caption
from chlorotherm.reading.grid import Row
from chlorotherm.reading.labels import LABEL
from chlorotherm.reading.numbers import looks_numeric
from chlorotherm.reading.text import parse_number
from chlorotherm.reading.units import familiar_unit

Span = tuple[int, int]  # start and end within a line
_WORD = re.compile(r"(?:[^\s[(]|\[[^\]]{0,60}\]|\([^)]{0,60}\)|[(\[])+")  # spaces in brackets too
_PHRASE = re.compile(r"\S+(?: \S+)*")  # words with single spaces between them
_SATURATED_PHASE = re.compile(r"(?i)sat\S* (liq|vap)\S*")
_COMMA_AFTER_DECIMAL = re.compile(r"(\.\d+) *, *")
_COMMA_BETWEEN_DECIMALS = re.compile(r"\.\d+ *, *-?\d*\.\d")
_ROWS_PER_STRAY = 50  # one row, and one more in so many, may have a number split in two
_FEWEST_TO_COMPARE = 3  # fields, to tell how a short row lines up


def _texts(line: str, spans: list[Span]) -> list[str]:
    return [line[start:end] for start, end in spans]


def _belongs_to(line: str, before: Span, word: Span, labels: list[Span]) -> bool:
    if any(low < before[1] and word[0] < high for low, high in labels):
        return True
    if line[word[0]] in "[(" and line[before[1] - 1] not in "])":
        return True
    return bool(_SATURATED_PHASE.fullmatch(line[before[0] : word[1]]))


def _words(line: str) -> list[Span]:
    """Words, with a bracket joined to the word before it, and a label such as P = 1 bar whole."""
    labels = [match.span() for match in LABEL.finditer(line)] if "=" in line else []
    spans: list[Span] = []
    for match in _WORD.finditer(line):
        start, end = match.span()
        if spans and _belongs_to(line, spans[-1], (start, end), labels):
            start = spans.pop()[0]
        spans.append((start, end))
    return spans


def _lines_with_words(text: str) -> list[tuple[str, list[Span]]]:
    if len(_COMMA_BETWEEN_DECIMALS.findall(text)) >= _FEWEST_TO_COMPARE:
        text = _COMMA_AFTER_DECIMAL.sub(r"\1 ", text)  # a file may have commas as well as spaces
    return [(line, _words(line)) for line in text.expandtabs().split("\n")]


def _with_units_joined(line: str, words: list[Span]) -> list[Span]:
    joined: list[Span] = []
    for start, end in words:
        if joined and familiar_unit(line[start:end]):
            start = joined.pop()[0]
        joined.append((start, end))
    return joined


def _is_numbers(line: str, words: list[Span]) -> bool:
    return sum(map(looks_numeric, _texts(line, words))) > len(words) / 2


def _is_values(line: str, words: list[Span]) -> bool:
    """The head of a matrix is numbers too, after a corner of any number of words."""
    return _is_numbers(line, words) and not line.lstrip().startswith(("T", "t", "P", "p"))


def _column_count(rows: list[list[Span]]) -> int:
    """The width of the fullest rows that are too many to be strays, or else the commonest."""
    counts = Counter(map(len, rows))
    most_strays = 1 + len(rows) / _ROWS_PER_STRAY
    widths = [width for width, count in counts.items() if count > most_strays]
    if widths:
        return max(widths)
    return max(counts, key=lambda width: counts[width], default=0)


def _aligned_columns(rows: list[list[Span]]) -> list[Span]:
    """The stretch that each column's numbers fill, if the columns never overlap."""
    columns = []
    for spans in zip(*rows, strict=True):
        starts, ends = zip(*spans, strict=True)
        columns.append((min(starts), max(ends)))
    apart = all(left[1] < right[0] for left, right in pairwise(columns))
    return columns if apart else []


def _find_columns(lines: list[tuple[str, list[Span]]]) -> tuple[int, list[Span]]:
    """The number of columns, and their stretches if padding has set them in line."""
    rows = [words for line, words in lines if _is_values(line, words)]
    width = _column_count(rows)
    padded = any("  " in line for line, words in lines if _is_numbers(line, words))
    columns = _aligned_columns([words for words in rows if len(words) == width])
    if not (padded and columns):
        return width, []
    # A label in a row of its own has a column that no full row shows.
    for words in rows:
        if len(words) == 1 and words[0][1] < columns[0][0]:
            columns.insert(0, words[0])
    return len(columns), columns


def _by_position(line: str, spans: list[Span], columns: list[Span]) -> list[str]:
    fields = [""] * len(columns)
    for start, end in spans:
        overlaps = [min(end, high) - max(start, low) for low, high in columns]
        index = overlaps.index(max(overlaps))
        fields[index] += " " + line[start:end]
    return fields


def _is_caption(text: str) -> bool:
    caption = read_caption(text)
    return bool(caption.base or caption.unit) or "[" in text


def _text_spans(line: str, words: list[Span], width: int, aligned: bool) -> list[Span]:
    """Split text into one piece a column if it reads as a header, and keep a title whole."""
    phrases = [match.span() for match in _PHRASE.finditer(line)]
    if len(phrases) == width:
        return phrases
    for spans in (words, _with_units_joined(line, words)):
        if len(spans) == width and sum(map(_is_caption, _texts(line, spans))) > width / 2:
            return spans
    opens_with_property = any(read_caption(text).base for text in _texts(line, words[:1]))
    is_title = not opens_with_property and len(words) != width
    return phrases if aligned or is_title else words


def _distance(fields: list[str], others: list[str]) -> float:
    """The sum of the relative differences between two rows of numbers."""
    pairs = zip(map(parse_number, fields), map(parse_number, others), strict=True)
    return sum(abs(a - b) / (abs(a) + abs(b)) for a, b in pairs if abs(a) + abs(b) > 0)


def _lacks_its_label(fields: list[str], above: list[str]) -> bool:
    """Whether a row that is one field short lines up with the row above from the right."""
    if len(fields) != len(above) - 1 or len(fields) < _FEWEST_TO_COMPARE:
        return False
    return _distance(fields, above[1:]) < _distance(fields, above[:-1]) / 2


def spaced_rows(text: str) -> Iterator[Row]:
    lines = _lines_with_words(text)
    width, columns = _find_columns(lines)
    above: list[str] = []
    for number, (line, spans) in enumerate(lines, start=1):
        if line.lstrip().startswith("#") and len(spans) != width:
            yield number, [line]
            continue
        is_text = not _is_numbers(line, spans)
        if is_text:
            spans = _text_spans(line, spans, width, aligned=bool(columns))
        is_full_header = is_text and len(spans) == width
        if columns and not is_full_header:
            yield number, _by_position(line, spans, columns)
            continue
        fields = _texts(line, spans)
        if len(above) == width and _lacks_its_label(fields, above):
            fields.insert(0, "")
        yield number, fields
        above = fields


def is_aligned(text: str) -> bool:
    _, columns = _find_columns(_lines_with_words(text))
    return bool(columns)


def spaced_comment(line: str, width: int) -> list[str]:
    """A comment as `width` fields if it can be a header, and else as phrases."""
    words = _words(line)
    for spans in (words, _with_units_joined(line, words)):
        if len(spans) == width:
            return _texts(line, spans)
    return _PHRASE.findall(line)
