"""Keep a copy of a user's text file from running in a spreadsheet, without changing its layout."""

import re

# A spreadsheet splits at these. In a file that has another delimiter, any of them may end a field.
_DELIMITERS = ",;\t"
_QUOTED = r'"(?:[^"]|"")*"'
_FORMULA_START = re.compile(r"""[ "]*(?=[-+=@])""")
# What a table needs to be read again, and a spreadsheet cannot run: dashes for no entry, a rule of
# equals signs, and signed numbers with an exponent or a degree sign.
_HARMLESS = re.compile(
    r"""
    [-+=\s]*
    | [-+=]\s*[\d.,]
      (?: [\d.,'\s] | [eE][-+]?\d | [x×*·]\s*10(?:\^[-+]?\d)? | [⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹] )*
      (?: °?\s*[CF] | °|% )?
    """,
    re.VERBOSE,
)


def _guarded_field(match: re.Match[str]) -> str:
    field = match[0]
    start = _FORMULA_START.match(field)
    if not start or _HARMLESS.fullmatch(field.strip(' "')):
        return field
    return f"{start[0]}'{field[start.end() :]}"


def without_live_formulas(text: str, delimiter: str) -> str:
    """The text with an apostrophe before each field that a spreadsheet would run.

    >>> print(without_live_formulas('-40,-1.5e-3,=1+1,"@a, -b",---', ","))
    -40,-1.5e-3,'=1+1,"'@a, -b",---
    """
    ends = re.escape(delimiter) if delimiter in _DELIMITERS else re.escape(delimiter + _DELIMITERS)
    return re.sub(rf" *{_QUOTED}|[^{ends}\n]+", _guarded_field, text)
