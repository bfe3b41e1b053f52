import numpy as np
import pytest

from chlorotherm.substance.points import arrays, select
from tests.substance.stated import CRITICAL


# Fundamentals and rotational constants, and NIST-JANAF's Cp at 298.15 K and 600 K, S at 1 bar
# and H(298.15 K) − H(0).
@pytest.mark.parametrize(
    ("formula", "spectrum", "janaf"),
    [
        (
            "COCl2",
            "frequencies: [1827, 567, 285, 580, 849, 440], symmetry_number: 2, "
            "rotational_constants: [7919, 3475, 2412 MHz]",
            (57.695, 71.048, 283.796, 12867),
        ),
        (
            "HCl",
            "frequencies: 2886 cm⁻¹, moments_of_inertia: 1.615 amu Å², symmetry_number: 1",
            (29.136, 29.575, 186.901, 8640),
        ),
        (
            "CCl4",
            "frequencies: [459, 217 (2), 776 x3, 314 (3)], symmetry_number: 12, "
            "moments_of_inertia: 1.17e-112 g^3 cm^6",
            (83.401, 99.676, 309.809, 17238),
        ),
    ],
)
def test_spectra_give_janafs_values(substance, formula, spectrum, janaf):
    head = CRITICAL + "reference: {dH_f0: -90 kJ/mol, source: r}\n"
    found = substance(spectrum, head=head, formula=formula)
    T, Cp = arrays(select(found.points(), "Cp_ideal"))
    curve = np.polynomial.Polynomial.fit(np.log(T), Cp, 7)
    assert curve(np.log([298.15, 600])) == pytest.approx(janaf[:2], rel=0.003)
    assert found.reference.S298 == pytest.approx(janaf[2], abs=0.4)
    assert found.reference.H298_minus_H0 == pytest.approx(janaf[3], abs=50)
