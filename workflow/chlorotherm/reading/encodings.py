"""Which encoding a text file is in.

A byte-order mark settles it, and many zero bytes mean UTF-16. Text that is mostly valid UTF-8 is
UTF-8. Otherwise a degree sign may give the code page away. Failing that, scattered bytes above
ASCII are Windows-1252, and whole words of them are left to charset-normalizer.
"""

import codecs
import re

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
_WORD_ABOVE_ASCII = re.compile(rb"[\x80-\xff]{4}|(?:[\x81-\x9f][\x40-\xfc]){2}")  # or in Shift JIS
_SAMPLED_LINES = 200
_SAMPLED_BYTES = 400
_ZEROS_IN_UTF16 = 0.25  # half of the bytes are zero where the text is ASCII


def _legacy_encoding(raw: bytes) -> str:
    lines = [line for line in raw.splitlines() if not line.isascii()]
    sample = b"\n".join(lines[:_SAMPLED_LINES])
    for encoding, degree_sign in _DEGREE_SIGNS:
        if re.search(degree_sign, sample):
            return encoding
    if not _WORD_ABOVE_ASCII.search(sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(_CODE_PAGES)).best()
    return best.encoding if best else "utf-8"


def _is_mostly_utf8(raw: bytes) -> bool:
    """Other encodings form valid UTF-8 only by chance, so this much of it marks a damaged file."""
    text = raw.decode("utf-8", "replace")
    stray = text.count("\ufffd") - raw.count("\ufffd".encode())
    above_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return above_ascii - stray >= stray


def guess_encoding(raw: bytes) -> str:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    head = raw[:_SAMPLED_BYTES]
    if head.count(0) > _ZEROS_IN_UTF16 * len(head):
        zeros_come_second = head[1::2].count(0) > head[::2].count(0)
        return "utf-16-le" if zeros_come_second else "utf-16-be"
    return "utf-8" if _is_mostly_utf8(raw) else _legacy_encoding(raw)
