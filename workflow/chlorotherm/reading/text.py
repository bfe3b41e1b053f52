"""The one place where bytes become text and text becomes numbers."""

import codecs
import math
import re
import unicodedata
from pathlib import Path

from chlorotherm.errors import Problem, refuse

MAX_TABLE_BYTES = 20_000_000
MAX_YAML_BYTES = 1_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1251", "koi8_r", "cp866", "cp1253", "cp932", "gb18030", "cp950", "cp949")
# In a table, a degree sign is the best evidence of the code page.
_DEGREE_SIGNS = (
    ("gb18030", rb"\xa1\xe3[CFKR]|[ (\[/]\xa1\xe6"),
    ("cp932", rb"\x81\x8b[CFKR]|[ (\[/]\x81\x8e"),
    ("cp949", rb"\xa1\xc6[CFKR]|[ (\[/]\xa1\xc9"),
    ("cp850", rb"\xf8[CFKR]\b"),
    ("mac_roman", rb"\xa1[CFKR]\b"),
)
_SAMPLED_LINES = 200
_DASHES = str.maketrans(dict.fromkeys("−–‐‑‒", "-") | dict.fromkeys("\u200b\ufeff", ""))
_POWER_OF_TEN = re.compile(r"\s?[x×*·]\s*10\s*(?:\^|\*\*)\s*[({]?([-+]?\d+)[)}]?")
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


def _legacy_encoding(raw: bytes) -> str:
    """Windows-1252, unless whole words are spelt in bytes above ASCII, as in Cyrillic or CJK."""
    lines = [line for line in raw.splitlines() if not line.isascii()]
    sample = b"\n".join(lines[:_SAMPLED_LINES])
    for encoding, degree_sign in _DEGREE_SIGNS:
        if re.search(degree_sign, sample):
            return encoding
    if not re.search(rb"[\x80-\xff]{4}|(?:[\x81-\x9f][\x40-\xfc]){2}", sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(_CODE_PAGES)).best()
    return best.encoding if best else "utf-8"


def _encoding(raw: bytes) -> str:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    head = raw[:400]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    as_utf8 = raw.decode("utf-8", "replace")
    stray = as_utf8.count("\ufffd") - raw.count("\ufffd".encode())
    sound = len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) - stray
    # Other encodings form valid UTF-8 only by chance, so this much of it marks a damaged file.
    return "utf-8" if sound >= stray else _legacy_encoding(raw)


def decode(path: Path, raw: bytes) -> tuple[str, list[Problem]]:
    """The text with every line ending as a newline, and a note if its encoding was a guess."""
    encoding = _encoding(raw)
    if b"\0" in raw and not encoding.startswith(("utf-16", "utf-32")):
        raise refuse(path, 1, "this is not a text file; save it as CSV, xlsx or YAML")
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError as error:
        line = raw[: error.start].count(b"\n") + 1
        cause = f"the byte 0x{raw[error.start]:02X} is not {encoding.upper()} text"
        raise refuse(path, line, f"{cause}; retype it, or save the file as UTF-8") from None
    if "\0" in text:
        raise refuse(path, 1, "this is not a text file; save it as CSV, xlsx or YAML")
    text = text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")
    text = re.sub(r"(?m)^```\w*$", "", text)  # the fence around text copied from a web page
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
    text = _SUPERSCRIPT.sub(lambda match: "^" + match[0], text)
    return unicodedata.normalize("NFKC", re.sub("[º˚]", "°", text)).translate(_DASHES).strip()


def plain(text: str) -> str:
    """Typewritten text, with powers of ten as exponents."""
    text = typewritten(text)
    return _POWER_OF_TEN.sub(r"e\1", text) if "10" in text else text


def parse_number(text: str) -> float:
    """The value of a well-formed number with a decimal point, else NaN."""
    text = plain(text)
    value = float(text) if NUMBER.fullmatch(text) else math.nan
    return (
        value if value == 0 or 1e-50 < abs(value) < 1e50 else math.nan
    )  # squares must not overflow
