"""Whether a spectrum can be a molecule's, and whether a stated entropy agrees with it."""

from chlorotherm.reading.yaml_part import YamlPart
from chlorotherm.substance.datasets.spectrum import Spectrum
from chlorotherm.substance.reference import Reference
from chlorotherm.thermo.constants import STANDARD_T
from chlorotherm.thermo.molecule import Molecule

_SOFTEST_MODE = 10  # cm⁻¹: a torsion
_STIFFEST_MODE = 4500  # cm⁻¹: hydrogen's stretch
_LEAST_MOMENT = 1e-48  # kg m²: hydrogen's
_GREATEST_MOMENT = 1e-42  # kg m²: of a molecule of 1000 g/mol
_ENTROPY_GAP = 2.0  # J/(mol K); a wrong symmetry number shifts S by more


def _validate_modes(spectrum: Spectrum, atoms: int, section: YamlPart) -> None:
    for wavenumber in spectrum.wavenumbers:
        if not _SOFTEST_MODE < wavenumber < _STIFFEST_MODE:
            cause = f"{wavenumber:g} cm⁻¹ is no molecule's fundamental; check the unit"
            raise section.refusal(cause, "frequencies")
    count = len(spectrum.wavenumbers)
    suits_some_molecule = count > 0 and count % 3 != 2
    suits_formula = not atoms or count in (3 * atoms - 6, 3 * atoms - 5)
    if not (suits_some_molecule and suits_formula):
        due = f"{atoms} atoms have {3 * atoms - 6}" if atoms else "N atoms have 3N − 6"
        cause = (
            f"these are {count} modes, and {due}, or one more if they lie in a line; "
            "write a degenerate mode as '774 (2)'"
        )
        raise section.refusal(cause, "frequencies")


def _validate_moments(spectrum: Spectrum, section: YamlPart) -> None:
    key = spectrum.moments_key
    if len(spectrum.moments) != (1 if spectrum.linear else 3):
        shape = "linear molecule, which has one" if spectrum.linear else "molecule that has three"
        raise section.refusal(f"the frequencies are those of a {shape}", key)
    if not all(_LEAST_MOMENT < moment < _GREATEST_MOMENT for moment in spectrum.moments):
        raise section.refusal("no molecule has these; check the unit and the power of ten", key)
    if not spectrum.symmetry_number:
        raise section.refusal("the entropy needs it beside the moments", "symmetry_number")


def validate_spectrum(spectrum: Spectrum, atoms: int, section: YamlPart) -> None:
    """`atoms` is 0 if the formula does not tell."""
    _validate_modes(spectrum, atoms, section)
    if spectrum.moments:
        _validate_moments(spectrum, section)
    elif spectrum.symmetry_number:
        cause = "it serves the entropy, which also needs moments_of_inertia or rotational_constants"
        raise section.refusal(cause, "symmetry_number")


def validate_entropy(reference: Reference, molecule: Molecule, section: YamlPart) -> None:
    spectral = molecule.entropy(STANDARD_T, reference.P, section.molar_mass)
    if abs(reference.S298 - spectral) > _ENTROPY_GAP:
        section.warn(f"this is used, but the spectrum gives {spectral:.1f} J/(mol K)", "S298")
