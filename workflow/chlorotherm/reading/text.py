"""The one place where bytes become text and text becomes numbers."""

import math
import re
import unicodedata
from pathlib import Path

from chlorotherm.errors import Problem, refuse
from chlorotherm.reading.encodings import guess_encoding

MAX_TABLE_BYTES = 20_000_000
MAX_YAML_BYTES = 1_000_000
NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?", re.ASCII)

# Within these, the products and squares of numbers neither overflow nor vanish.
_SMALLEST = 1e-50
_LARGEST = 1e50
_NOT_TEXT = "this is not a text file; save it as CSV, xlsx or YAML"
_DOS_END_OF_FILE = "\x1a"
_CODE_FENCE = re.compile(r"(?m)^```\w*$")  # around text copied from a web page
_FALSE_DEGREE_SIGN = re.compile("[º˚]")
_DASHES = str.maketrans(dict.fromkeys("−–‐‑‒", "-") | dict.fromkeys("\u200b\ufeff", ""))
_POWER_OF_TEN = re.compile(r"\s?[x×*·]\s*10\s*(?:\^|\*\*)\s*[({]?([-+]?\d+)[)}]?")
_SUPERSCRIPT = re.compile(r"[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise refuse(path, 1, "this is not a regular file")
        if path.stat().st_size > limit:
            raise refuse(path, 1, f"the file is larger than the limit of {limit / 1e6:g} MB")
        return path.read_bytes()
    except OSError as error:
        raise refuse(path, 1, f"cannot read the file: {error.strerror}") from None


def _decoded(path: Path, raw: bytes, encoding: str) -> str:
    if b"\0" in raw and not encoding.startswith(("utf-16", "utf-32")):
        raise refuse(path, 1, _NOT_TEXT)
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError as error:
        line = raw[: error.start].count(b"\n") + 1
        cause = f"the byte 0x{raw[error.start]:02X} is not {encoding.upper()} text"
        raise refuse(path, line, f"{cause}; retype it, or save the file as UTF-8") from None
    if "\0" in text:
        raise refuse(path, 1, _NOT_TEXT)
    return text


def decode(path: Path, raw: bytes) -> tuple[str, list[Problem]]:
    """The text with every line ending as a newline, and a note if its encoding was a guess."""
    encoding = guess_encoding(raw)
    text = _decoded(path, raw, encoding)
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = text.lstrip("\ufeff").rstrip(_DOS_END_OF_FILE)
    text = _CODE_FENCE.sub("", text)
    if encoding.startswith("utf") or encoding == "cp1252":
        return text, []
    cause = f"the text was taken to be in the code page {encoding}; saving it as UTF-8 is safer"
    return text, [Problem(path, 1, cause)]


def read_text(path: Path, limit: int) -> str:
    """Decode a file, whatever saved it."""
    return decode(path, read_bytes(path, limit))[0]


def typewritten(text: str) -> str:
    """Spell typographic minus signs, spaces and superscripts in ASCII."""
    if text.isascii():
        return text.strip()
    text = _SUPERSCRIPT.sub(r"^\g<0>", text)
    text = _FALSE_DEGREE_SIGN.sub("°", text)
    return unicodedata.normalize("NFKC", text).translate(_DASHES).strip()


def plain(text: str) -> str:
    """Typewritten text, with powers of ten as exponents."""
    text = typewritten(text)
    return _POWER_OF_TEN.sub(r"e\1", text) if "10" in text else text


def parse_number(text: str) -> float:
    """The value of a well-formed number with a decimal point, else NaN."""
    text = plain(text)
    if not NUMBER.fullmatch(text):
        return math.nan
    value = float(text)
    return value if value == 0 or _SMALLEST < abs(value) < _LARGEST else math.nan
