"""The words and symbols by which headers name a property and a phase.

A text is cut into words, and fillers such as "specific" are dropped. Each word that is left names
a property (the *base*), a phase, or both, as `hf` does. Any other word makes the text *foreign*:
"Pressure drop" is no pressure. So does a second property.
"""

import re
from typing import NamedTuple

LIQUID = "l"
VAPOUR = "g"
CHANGE = "vap"  # on vaporization

_PROPERTIES = {
    "T": r"t|boiling|te?mp|temperat\w+|θ|ts|tsat|температура",
    "P": r"p|pres|press|pressure|presi[oó]n|press[aã]o|pressione?|druck|psat|ps|pabs|давление",
    "V": r"v|sv|ν|υ|vol|volum\w*|spvol|specvol",
    "rho": r"rho|ρ|d|dens|densi\w+|dichte",
    "U": r"u|e|energy|energ[ií][ae]|inteng",
    "H": r"h|i|enth|enth?alp\w+",
    "S": r"s|entr|entrop\w+",
    "Cp": r"cp",
    "Cs": r"cs|csat",
    "w": r"w|sound",
}
BASES = tuple(_PROPERTIES)
_PHASES = {
    LIQUID: r"f|l|liq|l[ií]quid[oe]?|fluid|water|flüssig\w*|'",
    VAPOUR: r"g|v|vap|vapou?re?|vapeur|gas|steam|dampf|''",
    CHANGE: r"fg|gf|lv|vl|lg|evap\w*|vapou?ri[sz]\w+|latent\w*|Δ|delta",
}
_FILLERS = re.compile(
    r"sat|satd|satur\w+|sp|spec|specific|espec[ií]fic[oa]|molar|mass|abs|absolut\w*|int|intern\w+"
    r"|of|in|de|the|dry|spd|speed|velocity|heat|calore?|point|superheated|total|phase|ga(?:u)?ge"
)
_SYMBOL_WITH_PHASE = re.compile(
    r"(?P<delta>d|Δ|delta)?(?P<symbol>rho|ρ|cp|[vνυuhsw])"
    r"(?P<subscript>fg|lv|lg|liq|liquid|vap|vapou?r|gas|[flgv])"
)
_SYMBOL_OF_CHANGE = re.compile("d[vuhs]")
_SYMBOLS_OF_LATENT_HEAT = ("r", "L", "λ")
WORD = re.compile(r"''|'|Δ|[^\W\d_Δ]+|\d+")
# Where the words of SpecificVolume and of CoolProp's Hmass meet.
_SEAM = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=\b[DUHS])(?=mass|molar)")
_LOOKALIKES = str.maketrans({"∆": "Δ", "′": "'", "’": "'", '"': "''"})
_HEAT = re.compile("(?i)heat|calor")
_V_AS_PHASE = re.compile(r"\(\s*v\s*,|_v")  # Volume (v, m3/kg) and V_v
_LONGEST_SYMBOL = 2  # letters


class Meaning(NamedTuple):
    base: str = ""
    phase: str = ""
    foreign: bool = False


def _look_up(word: str, vocabulary: dict[str, str]) -> str:
    return next((key for key, pattern in vocabulary.items() if re.fullmatch(pattern, word)), "")


def base_named(word: str) -> str:
    return _look_up(word, _PROPERTIES)


def phase_named(word: str) -> str:
    return _look_up(word, _PHASES)


def _word_meaning(word: str, v_is_vapour: bool) -> Meaning:
    if match := _SYMBOL_WITH_PHASE.fullmatch(word):
        phase = CHANGE if match["delta"] else phase_named(match["subscript"])
        return Meaning(base_named(match["symbol"]), phase)
    if _SYMBOL_OF_CHANGE.fullmatch(word):
        return Meaning(word[1].upper(), CHANGE)
    base = base_named(word)
    phase = phase_named(word)
    if base and phase:  # only v is both
        return Meaning(phase=phase) if v_is_vapour else Meaning(base=base)
    return Meaning(base, phase, foreign=not (base or phase))


def _word_meanings(words: list[str]) -> list[Meaning]:
    # Beside a full word or after a symbol, v is the vapour; before a subscript, it is the volume.
    spelt_out = any(len(word) > _LONGEST_SYMBOL and base_named(word) for word in words)
    meanings: list[Meaning] = []
    for word in words:
        follows_property = any(meaning.base for meaning in meanings)
        meanings.append(_word_meaning(word, v_is_vapour=spelt_out or follows_property))
    return meanings


def meaning_of(text: str) -> Meaning:
    """The property and phase that a text without a unit names."""
    text = _SEAM.sub(" ", text).translate(_LOOKALIKES)
    if text.strip(" ,/()[]") in _SYMBOLS_OF_LATENT_HEAT:
        return Meaning("H", CHANGE)
    words = [word if word == "Δ" else word.lower() for word in WORD.findall(text)]
    words = [word for word in words if not _FILLERS.fullmatch(word)]
    meanings = _word_meanings(words)
    bases = [meaning.base for meaning in meanings if meaning.base]
    phases = [meaning.phase for meaning in meanings if meaning.phase]

    if not bases and CHANGE in phases and _HEAT.search(text):  # latent heat
        bases = ["H"]
    if bases == ["V"] and phases and words[-1] == "v" and not _V_AS_PHASE.search(text):
        phases.pop()  # in "volume (v)", it is the symbol
    is_difference = len(bases) == 2 and set(phases) == {LIQUID, VAPOUR}  # hg − hf
    if is_difference or CHANGE in phases:
        phases = [CHANGE]
    foreign = any(meaning.foreign for meaning in meanings) or len(set(bases)) > 1
    return Meaning(bases[0] if bases else "", phases[-1] if phases else "", foreign)
