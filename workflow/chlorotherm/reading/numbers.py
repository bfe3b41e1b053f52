"""Numbers in the notations of different countries and publishers."""

import math
import re
from collections.abc import Iterable

from chlorotherm.reading.text import NUMBER, parse_number, plain

_GROUPED = r"[-+]?[1-9]\d{0,2}(%s\d{3})+(%s\d*)?"
_DIGIT = re.compile(r"\d")
_NO_ENTRY = re.compile(
    r"[-–—−_.*…\s]*|#?n[./]?[ad]\.?|nan|null|none|undefined|infinite|inf|∞", re.IGNORECASE
)


def is_no_entry(text: str) -> bool:
    """An empty field, or one of the ways to say that there is no value."""
    return bool(_NO_ENTRY.fullmatch(text))


def looks_numeric(text: str) -> bool:
    """A number, though perhaps a damaged one such as `C.08818` or `16 65`."""
    if NUMBER.fullmatch(text):
        return True
    digits, letters = sum(map(str.isdigit, text)), sum(map(str.isalpha, text))
    return digits > letters and "=" not in text


def read_number(text: str, mark: str) -> float:
    """A number with this decimal mark, whose thousands may be grouped; else NaN."""
    text = plain(text).removeprefix("'")
    separators = "[ '’%s]" % ("," if mark == "." else ".")
    if re.fullmatch(_GROUPED % (separators, re.escape(mark)), text):
        text = re.sub(separators, "", text)
    elif mark == "," and "." in text:
        return math.nan
    return parse_number(text.replace(mark, "."))


def _proved_marks(texts: Iterable[str]) -> list[str]:
    return [
        mark
        for text in map(plain, texts)
        for mark, other in ((".", ","), (",", "."))
        if mark in text and not re.fullmatch(_GROUPED % (re.escape(mark), re.escape(other)), text)
        if not math.isnan(read_number(text, mark))
    ]


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark that a file's numbers prove, or None if they prove none or both."""
    proved = set(_proved_marks(texts))
    return proved.pop() if len(proved) == 1 else None


def has_decimal_commas(texts: Iterable[str]) -> bool:
    """Whether most of a printed table's numbers have them. The others are then damaged."""
    texts = list(texts)
    proved = _proved_marks(texts) if any("," in text for text in texts) else []
    return 2 * proved.count(",") > len(proved)


def without_percent_sign(text: str, unit: str) -> str:
    """A cell may repeat its column's percent sign, and a spreadsheet's percent format does."""
    return text.removesuffix("%").strip() if unit.strip() in ("%", "percent") else text


def without_house_style(texts: list[str], decimal_comma: bool) -> list[str]:
    """Undo a notation that a whole column keeps to. In a few cells only, it would be damage."""
    if not decimal_comma and all(map(NUMBER.fullmatch, texts)):
        return texts
    texts = [
        plain(text) if _DIGIT.search(text) and re.search("[\xa0\u202f]", text) else text
        for text in texts
    ]
    for pattern in (r"\(([\d., ]+)\)", r"([\d., ]+)-", r"[-−–] ([\d., ]+)"):
        negative = [match for text in texts if (match := re.fullmatch(pattern, text))]
        if len(negative) > 2 and not any(re.match(r"-[\d.,]", plain(text)) for text in texts):
            texts = [re.sub(f"^{pattern}$", r"-\1", text) for text in texts]
    for separator in ". '" if decimal_comma else ", '":
        grouped = re.compile(rf"-?[1-9]\d{{0,2}}({re.escape(separator)}\d{{3}})+([.,]\d+)?")
        count = sum(bool(grouped.fullmatch(plain(text))) for text in texts)
        others = sum(
            bool(re.fullmatch(r"-?(\d{5,}[.,]?\d*|\d\d?[.,]\d{3})", t)) and not grouped.fullmatch(t)
            for t in texts
        )
        if count > 2 and count > 10 * others:
            texts = [t.replace(separator, "") if grouped.fullmatch(plain(t)) else t for t in texts]
    spaced_decimals = re.compile(r"-?\d+[.,]\d{3}( \d{3})*( \d{1,3})")  # 0.001 002
    long_decimals = re.compile(r"-?\d+[.,]\d{5,}")
    count = sum(bool(spaced_decimals.fullmatch(text)) for text in texts)
    if count > 2 and count > sum(bool(long_decimals.fullmatch(text)) for text in texts):
        texts = [t.replace(" ", "") if spaced_decimals.fullmatch(t) else t for t in texts]
    return [text.replace(",", ".") for text in texts] if decimal_comma else texts


def zeros_were_lost(columns: Iterable[list[str]]) -> bool:
    """One decimal in ten ends in zero, unless a spreadsheet or a program has dropped the zeros."""
    counts, ragged = [], False
    for texts in columns:
        matches = (re.fullmatch(r"\D?\d*(?:\.(\d+))?(?:[eE].*)?", text) for text in texts if text)
        decimals = [match[1] or "" for match in matches if match]
        ragged |= len(set(map(len, decimals))) > 1
        several = [digits for digits in decimals if len(digits) > 1]  # Python keeps 12.0
        counts.append((sum(digits.endswith("0") for digits in several), len(several)))
    too_many_for_chance = 70  # 0.9^70 is under 1 in 1,000
    bare = [total for zeros, total in counts if not zeros]
    return ragged and (len(bare) == len(counts) or max(bare, default=0) >= too_many_for_chance)
