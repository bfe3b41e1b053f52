"""The many spellings of a unit, reduced to one: `kJ/kg·°C` and `KJ kg-1 K-1` are the same."""

import re
from collections import Counter
from typing import NamedTuple

from chlorotherm.reading.text import plain

Powers = tuple[tuple[str, int], ...]
_MAX_LENGTH = 60

# The spelling that pint knows: the others. Letter case is free, except that mPa is not MPa.
_SYNONYMS = {
    "K": "kelvin kelvins degk",
    "degC": "c oc celsius centigrade",
    "degF": "f of fahrenheit",
    "degR": "r rankine",
    "deg": "degree degrees grad",
    "Pa": "pascal pascals",
    "kPa": "kilopascal kilopascals",
    "MPa": "megapascal megapascals",
    "bar": "bars",
    "atm": "atms atmos atmosphere atmospheres",
    "L": "liter liters litre litres",
    "J": "joule joules",
    "cal": "cals calorie calories",
    "mol": "mole moles gmol gmole",
    "kmol": "kmole kgmol kgmole",
    "lbmol": "lbmole",
    "g": "gm gram grams",
    "lb": "lbm lbs pound",
    "ft": "foot feet",
    "s": "sec",
    "%": "percent pct",
    **dict.fromkeys(("hPa", "mbar", "torr", "mmHg", "inHg", "psi", "kJ", "kcal", "Btu"), ""),
    **dict.fromkeys(("kg", "kgf", "lbf", "cm", "dm", "m"), ""),
}
_WORDS = {
    other: word for word, others in _SYNONYMS.items() for other in (word.lower(), *others.split())
} | {"mPa": "mPa"}
_PRESSURES = r"psi|bar|[kM]?Pa|atm|cm\^?2"
_GAUGE = re.compile(rf"(?i)({_PRESSURES})[ _,-]*[(\[]?(?:g|gauge|gage)[)\]]?$")
_ABSOLUTE = re.compile(rf"(?i)({_PRESSURES}|in\.?\^?2|Hg)[ _,-]*[(\[]?(?:a|abs\.?|absolute)[)\]]?$")
_FACTOR = re.compile(r"(?:1?[eE]|10\^|10(?=-))\(?([-+]?\d\d?)\)?[\s*·]*(?=[A-Za-z(]|1?/)")
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in {
        r"(?:°|\bdeg(?:rees?)?)[\s.]*(?=[CFKR]\b|cel|cent|fahr|kel|rank)": " ",
        r"°": " deg ",
        r"\b(mm|in)[\s.]*(?:of\s+)?hg\b": r"\1Hg",
        r"\b(lb|k?g)m?(?:-mole?s?\b|[\s.]*mole?s?\b(?!\s*\^?\(?-\d))": r"\1mol",
        r"\b(mole?|kmol|k?g|lbm?|lbmol)([KCRF])\b(?<!kgf)(?<!lbf)": r"\1 \2",
        r"\bcu(?:bic|\.)?\s*(ft|feet|foot|cm|m)\b": r"\1^3",
        r"\bsq(?:uare|\.)?\s*(in|cm|m)\b": r"\1^2",
        r"\b(?:cc|ml)\b": "cm^3",
        r"^(k|(?-i:M)) (Pa|J)\b": r"\1\2",
        r"\bdm\^?3": "L",
        r"\s+per\s+": "/",
        r"^(?:kg|kp)\s*/\s*cm\^?2$|^ata?$": "kgf/cm^2",
        r"^lb[fs]?\.?\s*/\s*in\.?\^?2$": "psi",
        r"^e\.?\s?u\.?$|^gibbs/mole?$": "cal/mol K",
    }.items()
]
_TERM = re.compile(r"([^\W\d_]+|%)(?:\s*(?:\^|\*\*)\s*[({]?([-+]?\d)[)}]?|(-?\d))?")
_BETWEEN_TERMS = " ()[]{}*·⋅•∙×.-"


class Spelling(NamedTuple):
    powers: Powers
    factor: float = 1.0  # as in 10^-3 m^3/kg
    gauge: bool = False


def _powers(text: str) -> Counter[str] | None:
    """All that follows a slash divides, as in J/mol K."""
    powers: Counter[str] = Counter()
    for index, part in enumerate(text.split("/")):
        if index == 0 and part.strip() == "1":  # as in 1/MPa
            continue
        if _TERM.sub("", part).strip(_BETWEEN_TERMS) or not (terms := _TERM.findall(part)):
            return None
        for word, raised, attached in terms:
            usual = _WORDS.get(word) or _WORDS.get(word.lower(), word)
            powers[usual] += int(raised or attached or 1) * (-1 if index else 1)
    return powers


def spell(text: str) -> Spelling | None:
    """None if the text has not the shape of a unit.

    >>> spell("Btu/lb-°F").powers
    (('Btu', 1), ('degR', -1), ('lb', -1))
    """
    if len(text) > _MAX_LENGTH:
        return None
    text = plain(text)
    if text == "1":
        return Spelling(())
    factor = _FACTOR.match(text)
    if factor:
        text = text[factor.end() :]
        text = f"1{text}" if text.startswith("/") else text  # as in 1e-10/Pa
    text, gauge = _GAUGE.subn(r"\1", _ABSOLUTE.sub(r"\1", text))
    text = re.sub(r"(?i)(deg(?:rees?)?|mm)_", r"\1 ", text.replace("_per_", "/"))
    text = text.replace("_", "/", "/" not in text).replace("_", " ")  # J_mol_K
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    if not (powers := _powers(text)):
        return None
    if len(powers) > 1:  # within a compound unit, a degree is a difference
        vague = "degR" if "Btu" in powers else "K"
        for word, step in (("degC", "K"), ("degF", "degR"), ("deg", vague)):
            powers[step] += powers.pop(word, 0)
    kept = tuple(sorted((word, power) for word, power in powers.items() if power))
    return Spelling(kept, float(f"1e{factor[1]}") if factor else 1.0, bool(gauge)) if kept else None
