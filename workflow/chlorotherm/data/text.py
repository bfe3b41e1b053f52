"""The one place where bytes become text and text becomes numbers."""

import codecs
import math
import re
import unicodedata
from pathlib import Path

from chlorotherm.errors import refuse

MAX_TABLE_BYTES = 20_000_000
MAX_YAML_BYTES = 1_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DASHES = str.maketrans(dict.fromkeys("−–‐‑‒", "-") | dict.fromkeys("\u200b\ufeff", ""))
_POWER_OF_TEN = re.compile(r"\s*[x×*·]\s*10\s*(?:\^|\*\*)\s*[({]?([-+]?\d+)[)}]?")
_SUPERSCRIPT = re.compile(r"[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?", re.ASCII)


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise refuse(path, 1, "this is not a regular file")
        if path.stat().st_size > limit:
            raise refuse(path, 1, f"the file is larger than the limit of {limit / 1e6:g} MB")
        return path.read_bytes()
    except OSError as error:
        raise refuse(path, 1, f"cannot read the file: {error.strerror}") from None


def _encoding(raw: bytes) -> str:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    head = raw[:400]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        raw.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def read_text(path: Path, limit: int) -> str:
    """Decode a file, whatever saved it, with every line ending as a newline."""
    raw = read_bytes(path, limit)
    try:
        text = raw.decode(_encoding(raw))
    except UnicodeDecodeError as error:
        line = raw[: error.start].count(b"\n") + 1
        raise refuse(path, line, "the text encoding is not known; save the file as UTF-8") from None
    if "\0" in text:
        raise refuse(path, 1, "this is not a text file; save it as CSV, xlsx or YAML")
    text = text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")
    return re.sub(r"(?m)^```\w*$", "", text)  # the fence around text copied from a web page


def plain(text: str) -> str:
    """Spell typographic minus signs, spaces, superscripts and powers of ten in ASCII."""
    if text.isascii() and "10" not in text:
        return text.strip()
    text = _SUPERSCRIPT.sub(lambda match: "^" + match[0], text)
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).translate(_DASHES)
    return _POWER_OF_TEN.sub(r"e\1", text).strip()


def parse_number(text: str) -> float:
    """The value of a well-formed number with a decimal point, else NaN."""
    text = plain(text)
    value = float(text) if NUMBER.fullmatch(text) else math.nan
    return (
        value if value == 0 or 1e-50 < abs(value) < 1e50 else math.nan
    )  # squares must not overflow
