import pint
import pytest

from tests.helpers import ATM, model


@pytest.mark.parametrize("kind", ["recommended", "martin_hou"])
def test_quantities_are_converted(kind):
    found, Q = model("chloroform", kind), pint.UnitRegistry().Quantity
    gas = found.state(T=573.15, P=2e5)
    assert found.state(T=Q(300, "degC"), P=Q([2], "bar")).V == pytest.approx([gas.V])
    assert found.state(T=[Q(300, "degC"), 573.15], P=2e5).V == pytest.approx([gas.V] * 2)
    assert found.state(P=2e5, H=Q(gas.H / found.molar_mass / 1e3, "kJ/kg")).T == pytest.approx(
        573.15
    )
    assert found.saturation(P=Q(1, "atm")).T == found.saturation(P=ATM).T
    with pytest.raises(pint.DimensionalityError):
        found.state(T=Q(2, "bar"), P=1e5)
