"""Numbers in the notations of different countries.

`1,250` may be 1250 or 1.25, and proves nothing. `1,25` and `1.250,5` can be read in one way only,
and so prove that their file has decimal commas.
"""

import math
import re
from collections.abc import Iterable

from chlorotherm.reading.text import NUMBER, parse_number, plain

_OTHER_MARK = {".": ",", ",": "."}
_UNGROUPED = re.compile(r"-?\d{5,}")
_NO_ENTRY = re.compile(
    r"[-–—−_.*…\s]*|#?n[./]?[ad]\.?|nan|null|none|undefined|[-+]?(?:infinite|inf|∞)",
    re.IGNORECASE,
)


def is_no_entry(text: str) -> bool:
    """An empty field, or one of the ways to say that there is no value."""
    return bool(_NO_ENTRY.fullmatch(text))


def looks_numeric(text: str) -> bool:
    """A number, though perhaps a damaged one such as `C.08818` or `16 65`."""
    if NUMBER.fullmatch(text):
        return True
    digits = sum(map(str.isdigit, text))
    letters = sum(map(str.isalpha, text))
    return digits > letters and "=" not in text


def _is_grouped(text: str, separators: str, mark: str) -> bool:
    """Whether one of the separators sets off the thousands, as in 12,345.6."""
    return bool(re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}([{separators}]\d{{3}})+([{mark}]\d*)?", text))


def read_number(text: str, mark: str) -> float:
    """A number with this decimal mark, whose thousands may be grouped; else NaN."""
    text = plain(text).removeprefix("'")  # a spreadsheet's sign for text
    separators = " '’" + _OTHER_MARK[mark]
    if _is_grouped(text, separators, mark):
        text = re.sub(f"[{separators}]", "", text)
    elif mark == "," and "." in text:
        return math.nan
    return parse_number(text.replace(mark, "."))


def _proves(text: str, mark: str) -> bool:
    if mark not in text or _is_grouped(text, separators=mark, mark=_OTHER_MARK[mark]):
        return False
    return not math.isnan(read_number(text, mark))


def _proved_marks(texts: Iterable[str]) -> list[str]:
    return [mark for text in map(plain, texts) for mark in ".," if _proves(text, mark)]


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark that a file's numbers prove, or None if they prove none or both."""
    proved = set(_proved_marks(texts))
    return proved.pop() if len(proved) == 1 else None


def has_decimal_commas(texts: Iterable[str], delimiter: str = "") -> bool:
    """Whether most of a printed table's numbers have them. The others are then damaged.

    Where every comma could set off thousands, semicolons between the fields speak for decimals,
    and so do large numbers that are not set off.
    """
    texts = list(texts)
    if not any("," in text for text in texts):
        return False
    proved = _proved_marks(texts)
    if not proved:
        return delimiter == ";" or any(map(_UNGROUPED.fullmatch, texts))
    return proved.count(",") > len(proved) / 2


def without_percent_sign(text: str, unit: str) -> str:
    """A cell may repeat its column's percent sign, and a spreadsheet's percent format does."""
    return text.removesuffix("%").strip() if unit.strip() in ("%", "percent") else text
