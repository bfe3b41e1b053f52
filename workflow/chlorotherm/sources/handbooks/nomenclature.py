"""What the words of a chemical name say by themselves."""

import re
from collections import Counter

from chlorotherm.reading.text import typewritten

_GREEK = {"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ω": "omega"}
_POSITIONS = {"ortho": "o", "meta": "m", "para": "p"}
_GEOMETRY = r"cis|trans|\d*[ez]"
_MARK = re.compile(
    rf"(?<![a-z\d])(?:{_GEOMETRY}|\d+'*|[omp]|alpha|beta|gamma|delta|omega)(?![a-z\d])"
)
_MULTIPLIERS = ("mono", "di", "tri", "tetra", "penta", "hexa", "hepta", "octa", "nona", "deca")
_HALOGEN_STEMS = {"F": "fluor", "Cl": "chlor", "Br": "brom", "I": "iod"}
# The parts of systematic names, and of the older ones that are built in the same way.
_PARTS = """
    mon di tri tetr pent hex hept oct non dec undec dodec cos icos eicos cont hen un do
    bi bis tris tetrakis per hemi iso neo sec tert sym unsym asym cyclo spiro
    meth eth prop but amyl vinyl allyl phen benz tolu tolyl xyl styr naphthal naphth cres anis
    acet form propion butyr valer capro capr laur myrist palmit stear acr croton oxal malon succin
    phthal glyc lact fur thio thi pyrid pyrrol piperid morphol anil quinol mesit cum cym
    fluor chlor brom iod hydr ox nitr cyan am im az sulf sulph phosph sil bor carb mercapt
    germ stann ars selen titan tin keton ket aldehyde alcohol acid ether ester anhydride
    an ane en ene yn yne yl ylidene idene ylene ol ole al one on ide id ate at ite ic ous
    ile il oyl oxy y ir et ogen ium us ur a e o
    amine amino imine azine pyridine piperidine pyrrolidine aniline toluidine quinoline morpholine
    phosphine arsine hydrin
"""


def spelt_out(name: str) -> str:
    """In lower case and ASCII, and in the spoken order: 'Ethane, 1,2-dibromo-' is turned round."""
    text = typewritten(name).lower().replace("_", " ").strip()
    if not text.isascii():
        text = "".join(_GREEK.get(letter, letter) for letter in text)
    text = re.sub(r"\.([a-z]+)\.", r"\1", text)  # an index writes γ as .gamma.
    text = re.sub(r"\b(ortho|meta|para)(?=[- ])", lambda word: _POSITIONS[word[0]], text)
    parent, *prefixes = text.split(", ")
    if prefixes and all(prefix.endswith("-") for prefix in prefixes):
        return "".join([*reversed(prefixes), parent])
    return text


def key_of(name: str) -> str:
    """Equal for names that differ only in case, order, spaces and punctuation."""
    return " ".join(re.findall(r"[a-z]+|\d+'*|\+", re.sub(r"[- ()\[\]]", "", spelt_out(name))))


def marks_of(name: str) -> Counter[str]:
    """The locants and the like, which choose among isomers."""
    return Counter(_MARK.findall(spelt_out(name)))


def stem_of(name: str) -> str:
    """Without its marks, and so the same for 1,1- and 1,2-dichloroethane."""
    return re.sub(r"[^a-z]", "", _MARK.sub("", spelt_out(name)))


def geometry_of(name: str) -> set[str]:
    """Which of cis, trans, e and z the name says."""
    return {mark.lstrip("0123456789") for mark in marks_of(name) if re.fullmatch(_GEOMETRY, mark)}


def _is_made_of_parts(word: str) -> bool:
    parts = _PARTS.split()
    ends = {0}
    for start in range(len(word)):
        if start in ends:
            ends |= {start + len(part) for part in parts if word.startswith(part, start)}
    return len(word) in ends


def is_systematic(name: str) -> bool:
    """Whether it is put together from the parts of chemical names, as no trade name is."""
    text = spelt_out(name)
    words = re.findall(r"[a-z]{2,}", _MARK.sub(" ", text))  # without the likes of n- and t-
    is_plural = bool(re.search(r"(?:ane|ene|ol)s\b", text))
    has_number = bool(re.search(r"[- ]\d+$|\d{3}", text))
    has_root = bool(re.search(r"[a-z]{5}", text))
    return has_root and not (is_plural or has_number) and all(map(_is_made_of_parts, words))


def contradicts(name: str, atoms: dict[str, int]) -> bool:
    """Whether the name counts halogens that the formula does not have."""
    text = spelt_out(name)
    for symbol, stem in _HALOGEN_STEMS.items():
        counts = re.findall(rf"({'|'.join(_MULTIPLIERS)})?{stem}(?:o|ide)", text)
        least = sum(_MULTIPLIERS.index(count or "mono") + 1 for count in counts)
        if least > atoms.get(symbol, 0):
            return True
    return False
