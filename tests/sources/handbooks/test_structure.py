import pytest

from chlorotherm.sources.handbooks.structure import read_smiles


@pytest.mark.parametrize(
    ("smiles", "positional", "geometric"),
    [
        ("CCCl", False, False),
        ("CCCCl", True, False),
        ("C1=CC=C(C=C1)Cl", False, False),
        ("c1ccccc1Cl", False, False),
        ("Clc1ccccc1Cl", True, False),
        ("C(=CCl)Cl", True, True),
        ("C=C(Cl)Cl", True, False),
        ("CC=C(C)C", False, False),
        ("CC=C(C)CC", False, True),
        ("C1CCC=CC1", False, False),
    ],
)
def test_which_isomers_a_structure_has(smiles, positional, geometric):
    structure = read_smiles(smiles)
    assert structure.has_positional_isomers() == positional
    assert structure.has_cis_and_trans() == geometric


def test_a_chain_has_each_carbons_hydrogens_and_halogens():
    structure = read_smiles("[C@H](C(F)(F)F)(Cl)Br")
    groups = {structure.groups[atom] for atom in structure.chain()}
    assert groups == {("Br", "Cl", "H"), ("F", "F", "F")}
    assert not read_smiles("CC(C)C").chain()
