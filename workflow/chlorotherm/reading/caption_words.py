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
IDEAL = "ideal"  # the ideal gas, or another standard state

_PROPERTIES = {
    "T": r"t|boiling|te?mp|temperat\w+|θ|ts|tsat|температура",
    "P": r"p|pres|press|pressure|presi[oó]n|press[aã]o|pressione?|druck|psat|ps|pabs|давление",
    "V": r"v|sv|ν|υ|vol|volum\w*|spvol|specvol",
    "rho": r"rho|ρ|d|dens|densi\w+|dichte",
    "U": r"u|e|energy|energ[ií][ae]|inteng",
    "H": r"h|i|enth|enth?alp\w+",
    "S": r"s|entr|entrop\w+",
    "Cp": r"cp",
    "Cv": r"cv",
    "Cs": r"cs|csat",
    "w": r"w|sound",
}
BASES = tuple(_PROPERTIES)
# The symbols of thermochemical tables, in lower case and without spaces. Each is read as a whole.
_STANDARD = r"[_^]?[°o0*]"
_FORMATION = r"(?:δ|d|delta)[-_]?(?:f[-_]?{0}{1}?|{0}{1}?[-_]?f{1}?)"
_AT_REFERENCE = rf"h(?:{_STANDARD})?[_(]?(?:t_?r(?:ef)?|ref|298(?:\.15)?k?|0k?)\)?"
_OF_T = rf"(?:{_STANDARD})?(?:\(t\))?"
_THERMOCHEMICAL = {
    ("H", IDEAL): rf"h{_STANDARD}|h{_OF_T}-{_AT_REFERENCE}",
    ("U", IDEAL): rf"u{_STANDARD}",
    ("S", IDEAL): rf"s{_STANDARD}(?:_?t|\(t\))?",
    ("Cp", IDEAL): rf"c_?p{_STANDARD}",
    ("Cv", IDEAL): rf"c_?v{_STANDARD}",
    ("Pr", ""): r"p_?r|rel(?:ative|\.)?pressure",
    ("Vr", ""): r"v_?r|rel(?:ative|\.)?(?:specific)?volume",
    ("gef", ""): rf"gef|-[\[(]g{_OF_T}-{_AT_REFERENCE}[\])]/t",
    ("dH_f", ""): _FORMATION.format("h", f"(?:{_STANDARD})"),
    ("dG_f", ""): _FORMATION.format("g", f"(?:{_STANDARD})"),
    ("log_Kf", ""): r"log(?:10)?_?\(?k_?[fp]?\)?",
}
# Properties that tables often carry, and that no law of thermodynamics ties to the others.
_UNCHECKED = re.compile(
    r"(?i)visco|viskos|conductiv|therm\.? ?cond|leitf|surf\w*\.? ?tension|joule.?thomson"
    r"|prandtl|diffusiv"
)
_PHASES = {
    LIQUID: r"f|l|liq|l[ií]quid[oe]?|fluid|water|flüssig\w*|'",
    VAPOUR: r"g|v|vap|vapou?re?|vapeur|gas|steam|dampf|''",
    CHANGE: r"fg|gf|lv|vl|lg|evap\w*|vapou?ri[sz]\w+|latent\w*|Δ|delta",
    IDEAL: r"ideal|ig",
}
_FILLERS = re.compile(
    r"sat|satd|satur\w+|sp|spec|specific|espec[ií]fic[oa]|molar|mass|abs|absolut\w*|int|intern\w+"
    r"|of|in|de|the|dry|spd|speed|velocity|heat|calore?|point|superheated|total|phase|ga(?:u)?ge"
)
_SYMBOL_WITH_PHASE = re.compile(
    r"(?P<delta>d|Δ|delta)?(?P<symbol>rho|ρ|c[pv]|[vνυuhsw])"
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


def is_unchecked_property(text: str) -> bool:
    return bool(_UNCHECKED.search(text))


def thermochemical_symbol(text: str) -> Meaning | None:
    symbol = re.sub(r"\s|[(\[]\s*[)\]]|[,/(\[]\s*$", "", text.lower())
    for (base, phase), pattern in _THERMOCHEMICAL.items():
        if re.fullmatch(pattern, symbol):
            return Meaning(base, phase)
    return None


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
    if meaning := thermochemical_symbol(text):
        return meaning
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
    elif IDEAL in phases:  # in "ideal gas", the gas is no saturated vapour
        phases = [IDEAL]
    foreign = any(meaning.foreign for meaning in meanings) or len(set(bases)) > 1
    return Meaning(bases[0] if bases else "", phases[-1] if phases else "", foreign)
