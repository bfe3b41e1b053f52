"""Chemical formulas."""

from chlorotherm.reading.formula import elements, has_isomers


def test_elements():
    assert elements("CHCl₃") == {"C": 1, "H": 1, "Cl": 3}
    assert elements("CHCL3") == {}


def test_isomers():
    assert not any(map(has_isomers, ("CHCl3", "C2HCl3", "C2H5Cl")))
    assert all(map(has_isomers, ("C2H4Cl2", "C3H7Cl", "no formula")))
