import CoolProp.CoolProp as coolprop
import numpy as np
import pytest

from chlorotherm.errors import InputError
from tests.substance.stated import BOILING


@pytest.mark.parametrize(
    ("fluid", "formula"), [("R11", "CCl3F"), ("R40", "CH3Cl"), ("Benzene", "C6H6")]
)
@pytest.mark.parametrize("knows_Tc", [True, False])
def test_missing_critical_constants_are_estimated(substance, tmp_path, fluid, formula, knows_Tc):
    Tc, Pc = (coolprop.PropsSI(name, fluid) for name in ("Tcrit", "Pcrit"))
    rows = [
        f"{T},{coolprop.PropsSI('P', 'T', T, 'Q', 0, fluid)},"
        f"{coolprop.PropsSI('Dmolar', 'T', T, 'Q', 0, fluid)}\n"
        for T in Tc * np.linspace(0.56, 0.64, 6)
    ]
    (tmp_path / "a.csv").write_text("T [K],P [Pa],rho_l [mol/m^3]\n" + "".join(rows))
    head = f"critical: {{T: {Tc} K, source: c}}\n" * knows_Tc
    found = substance("file: a.csv, kind: measured", head=head, formula=formula)
    assert found.estimated == ({"Pc", "Vc"} if knows_Tc else {"Tc", "Pc", "Vc"})
    assert found.Tc == pytest.approx(Tc, rel=found.critical_uncertainty["Tc"])
    assert found.Pc == pytest.approx(Pc, rel=found.critical_uncertainty["Pc"])
    assert "Pc is estimated" in found.warnings[-1].cause


def test_tc_needs_at_least_a_boiling_point(substance):
    assert substance(head=BOILING).Tc == pytest.approx(536.4, rel=0.08)
    with pytest.raises(InputError, match="critical.T: a value is required, or"):
        substance(head="")
