"""The constants of a paper. These papers are synthetic."""

import pytest

from chlorotherm.errors import InputError
from chlorotherm.paper.paper import Paper
from tests.printed_tables import save


def paper(folder, text):
    save(folder / "paper.yaml", text)
    return Paper(folder, molar_mass=0.1, corrected=False)


def test_the_critical_volume_follows_from_the_papers_own_molar_mass(tmp_path):
    found = paper(tmp_path, "constants:\n  rho_c [g/cm^3]: 0.5\n  M [g/mol]: 101\n")
    assert found.critical_volume() == pytest.approx(202e-6)


def test_a_damaged_constant_is_refused_only_when_needed(tmp_path):
    found = paper(tmp_path, "constants:\n  - Pc [atm]: 54\n  - Tc [K]: 536 71\n")
    assert found.optional("Pc") == pytest.approx(54 * 101325)
    with pytest.raises(InputError, match="paper.yaml:3: the constant Tc reads '536 71'"):
        found.optional("Tc")


def test_all_faults_are_told_at_once(tmp_path):
    with pytest.raises(InputError) as raised:
        paper(tmp_path, "constants:\n  Tc: 500\n  Pcc [atm]: 54\n  Vc [K]: 1\n")
    causes = {problem.line: problem.cause for problem in raised.value.problems}
    assert "no unit" in causes[2]
    assert "did you mean 'Pc'" in causes[3]
    assert "measures temperature" in causes[4]
