import subprocess
import sys

import pytest

from chlorotherm.substance.validation.folder import validate


def test_a_cas_number_gives_a_complete_folder(add):
    substance, _ = add("67-66-3")
    points = substance.points()
    assert substance.name == "chloroform" and not validate(substance.folder).errors
    assert {p.quantity for p in points if p.kind == "estimated"} == {"w_l"}
    points = [point for point in points if point.kind != "estimated"]
    assert {p.quantity for p in points} == {"P", "rho_l", "dH_vap", "Cp_l", "Cp_ideal", "B"}
    assert all(p.u > 0 and "as in chemicals" in p.source for p in points)
    assert substance.melting["T"] == pytest.approx(209.7, abs=0.1)
    # ATcT's own value at 0 K, and JANAF's H(298.15 K) − H(0)
    reference = substance.reference
    assert reference.dH_f0 + reference.H298_minus_H0 == pytest.approx(-98610 + 14153, abs=200)


def test_a_refusal_leaves_no_folder(command, tmp_path):
    assert command("add", "C2H4Cl2", "--from-handbooks").exit_code == 2
    done = command("add", "HCl", "--from-handbooks", "--without", "Parry")
    assert "did you mean 'Perry'?" in done.stderr
    assert not list(tmp_path.rglob("*.yaml"))


@pytest.mark.pipeline
def test_the_folder_is_read_without_the_package(add):
    code = (
        "import sys, pathlib, chlorotherm.cli\n"
        "from chlorotherm.substance.validation.folder import validate\n"
        "assert not validate(pathlib.Path(sys.argv[1])).errors and 'chemicals' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", code, add("HCl")[0].folder]).returncode == 0
