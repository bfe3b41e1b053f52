import pytest

from chlorotherm.errors import InputError


@pytest.mark.parametrize(
    ("spectrum", "cause"),
    [
        ("frequencies: [3034, 680, 366, 1220, 774, 260]", "6 modes, and 5 atoms have 9"),
        ("frequencies: [3034, 680, 366, 1220 (2), 774 (2), 260 (2) THz]", "check the unit"),
        ("frequencies: [900 (9)], moments_of_inertia: [1, 2, 3]", "needs a unit"),
        ("frequencies: [900 (9)], moments_of_inertia: [1, 2, 3 g cm2]", "power of ten"),
        ("frequencies: [900 (9)], rotational_constants: [3, 3, 2 GHz]", "symmetry_number"),
    ],
)
def test_a_faulty_spectrum_is_refused(substance, spectrum, cause):
    with pytest.raises(InputError, match=cause):
        substance(spectrum).points()
