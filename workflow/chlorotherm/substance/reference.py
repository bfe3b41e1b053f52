"""The ideal gas's absolute enthalpy and entropy, from stated values or from a spectrum."""

import math
from dataclasses import dataclass

from chlorotherm.reading.formula import elements
from chlorotherm.reading.units import parse_quantity
from chlorotherm.reading.yaml_part import YamlPart
from chlorotherm.substance.schema import ReferenceSpec
from chlorotherm.thermo.constants import STANDARD_T
from chlorotherm.thermo.molecule import Molecule

# H(298.15 K) − H(0) of the elements in their reference states, in J a mole of atoms (NIST-JANAF)
ELEMENT_ENTHALPY = {
    "H": 8467 / 2,
    "B": 1214,
    "C": 1051,
    "N": 8670 / 2,
    "O": 8683 / 2,
    "F": 8825 / 2,
    "Si": 3218,
    "P": 5360,
    "S": 4412,
    "Cl": 9181 / 2,
    "Br": 24509 / 2,
    "I": 13198 / 2,
}


@dataclass(frozen=True)
class Reference:
    """The ideal gas at 298.15 K and pressure P, from the elements at 0 K."""

    dH_f0: float
    H298_minus_H0: float
    S298: float
    P: float
    source: str


def _enthalpies(
    spec: ReferenceSpec, section: YamlPart, formula: str, molecule: Molecule | None
) -> tuple[float, float]:
    """ΔHf at 0 K, and H(298.15 K) − H(0)."""
    key = "dH_f0" if spec.dH_f0 else "dH_f298"
    if bool(spec.dH_f0) == bool(spec.dH_f298):
        raise section.refusal("give either dH_f0 or dH_f298")
    with section.at(key):
        formation = parse_quantity(getattr(spec, key), "molar energy", section.molar_mass)
    warming = molecule.enthalpy(STANDARD_T) if molecule else None
    if spec.H298_minus_H0:
        warming = section.quantity(spec.H298_minus_H0, "molar energy", "H298_minus_H0")
    if spec.dH_f0:
        if warming is None:
            raise section.refusal("a value is required, or a spectrum", "H298_minus_H0")
        return formation, warming
    atoms = elements(formula)
    if not atoms or set(atoms) - set(ELEMENT_ENTHALPY):
        cause = f"this needs a formula of {', '.join(ELEMENT_ENTHALPY)} alone; give dH_f0"
        raise section.refusal(cause, key)
    of_elements = sum(ELEMENT_ENTHALPY[symbol] * count for symbol, count in atoms.items())
    # The tables depend only on the sum of the two, which is exact however it is split.
    warming = of_elements if warming is None else warming
    return formation + of_elements - warming, warming


def read_reference(
    spec: ReferenceSpec,
    section: YamlPart,
    formula: str,
    molecule: Molecule | None,
) -> Reference:
    P = section.quantity(spec.P, "pressure", "P")
    spectral = molecule.entropy(STANDARD_T, P, section.molar_mass) if molecule else math.nan
    S = section.quantity(spec.S298, "molar entropy", "S298") if spec.S298 else spectral
    if math.isnan(S):
        raise section.refusal("a value is required, or a spectrum with moments of inertia", "S298")
    source = spec.source + ("" if spec.S298 else "; S from the spectrum")
    return Reference(*_enthalpies(spec, section, formula, molecule), S, P, source)
