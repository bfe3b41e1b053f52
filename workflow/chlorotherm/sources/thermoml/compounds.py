"""Which of a report's compounds is the substance, and which are only its isomers."""

import re
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from chlorotherm.reading.formula import elements, has_isomers
from chlorotherm.sources.handbooks.identity import look_up
from chlorotherm.sources.thermoml.report import text_of, texts_of

# What has the formula, and is not the plain substance.
_NOT_PLAIN = ("polymer", "ion", "MulticomponentSubstance")


def _key(name: str) -> str:
    return re.sub(r"[\s_-]", "", name.lower())


def number_of(element: Element) -> str:
    """By which a data set's component refers to a compound."""
    paths = ("nCompIndex", "RegNum/nOrgNum", "RegNum/nCASRNum")
    return next((f"{path} {text}" for path in paths if (text := text_of(element, path))), "")


def names_of(compound: Element) -> list[str]:
    tags = ("sCommonName", "sIUPACName", "sCASName")
    return [name[:200] for tag in tags for name in texts_of(compound, tag) if name]


def is_component(compound: Element, component: Element) -> bool:
    path, _, number = number_of(component).partition(" ")
    return bool(number) and text_of(compound, path) == number


@dataclass(frozen=True)
class Wanted:
    name: str
    formula: str
    cas: str = ""
    inchikey: str = ""
    called: str = ""  # what the user says that the reports call it

    @staticmethod
    def identified(name: str, formula: str, cas: str, called: str) -> "Wanted":
        """With what the handbooks' index of names adds."""
        known = look_up(cas or name)
        if known and (not formula or elements(known.formula) == elements(formula)):
            return Wanted(name, formula or known.formula, known.cas, known.inchikey, called)
        return Wanted(name, formula, cas, "", called)

    def has_formula_of(self, compound: Element) -> bool:
        if any(compound.find(tag) is not None for tag in _NOT_PLAIN):
            return False
        if text_of(compound, "eSpeciationState") == "single species":  # a monomer, say
            return False
        return elements(text_of(compound, "sFormulaMolec")[:100]) == elements(self.formula)

    def matches(self, compound: Element) -> bool | None:
        """None if it has the formula, and nothing tells whether it is an isomer."""
        labelled = "/i" in text_of(compound, "sStandardInChI")  # with an isotope
        if not self.has_formula_of(compound) or (labelled and not self.called):
            return False
        names = names_of(compound)
        if self.called:
            return _key(self.called) in map(_key, names)
        if not has_isomers(self.formula):
            return True
        if self.cas and (number := text_of(compound, "RegNum/nCASRNum")):
            return number.replace("-", "") == self.cas.replace("-", "")
        if self.inchikey and (key := text_of(compound, "sStandardInChIKey")):
            return key == self.inchikey
        if _key(self.name) in map(_key, names):
            return True
        guesses = [found for found in map(look_up, names[:5]) if found]
        known = [x.cas for x in guesses if elements(x.formula) == elements(self.formula)]
        return known[0] == self.cas if known and self.cas else None
