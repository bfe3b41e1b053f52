import numpy as np
import pytest

from chlorotherm.substance.points import arrays, select
from tests.reference_fluid import fitted


@pytest.mark.parametrize(
    ("name", "error", "quantity", "book"),
    [
        ("trichloroethylene", "VDI's vapour pressure is 2.5% high", "P", "VDI"),
        ("tetrachloroethylene", "Yaws's critical volume, 248 cm^3/mol, gives Zc = 0.216", "", ""),
        ("1,2-dichlorobenzene", "IUPAC's critical temperature, 729 K, does not suit", "", ""),
        ("vinyl chloride", "Perry's liquid heat capacity is 3", "Cp_l", "Perry"),
        ("R22", "JANAF's ideal-gas heat capacity is 2.3% high", "Cp_ideal", "JANAF"),
    ],
)
def test_errors_in_handbooks_are_reported_and_not_fitted(add, name, error, quantity, book):
    substance, output = add(name)
    assert error in output and error in substance.document.path.read_text(encoding="utf-8")
    assert not any(book in point.source for point in select(substance.points(), quantity))
    assert 0.24 < substance.Pc * substance.Vc / (8.314 * substance.Tc) < 0.29


def test_an_estimate_is_marked_and_covers_the_books_that_were_left_out(add):
    left_out = [f"--without={book}" for book in ("Perry", "VDI", "ChemSep")]
    substance, output = add("guess", "--compound", "chlorobenzene", *left_out)
    estimated = select(substance.points(), "rho_l")
    assert "liquid density:            estimated" in output
    assert {point.kind for point in estimated} == {"estimated"}
    assert any("is an estimate: Rackett" in warning.cause for warning in substance.warnings)
    T, density = arrays(select(add("chlorobenzene")[0].points(), "rho_l"))
    assert all(abs(p.value - np.interp(p.T, T, density)) < p.u for p in estimated[:-1])


def test_a_doubtful_pc_yields_to_the_density(add):
    substance, output = add("thionyl chloride")
    assert "4.43 MPa, does not suit the liquid's density" in output and "needs more" not in output
    assert "Pc" in substance.estimated and substance.Pc > 5e6


def test_a_substance_that_lacks_data_is_told_what(add):
    output = add("chlorotrimethylsilane")[1]
    assert "ideal-gas heat capacity" in output.partition("No handbook gives")[2]
    assert "Cp_ideal" in output.partition("the folder needs more")[2]


def test_a_listed_density_outranks_a_critical_point(add):
    """The liquid has 1,065 kg/m³ at 25 °C."""
    substance, output = add("4-chlorotoluene")
    assert "CRC's critical pressure, 2.33 MPa, does not suit the liquid's density" in output
    liquid = fitted(substance.folder).state(T=298.15, P=101325)
    assert substance.molar_mass / liquid.V == pytest.approx(1065, abs=3)
    assert substance.Pc == pytest.approx(3.95e6, rel=0.03)


def test_a_very_polar_liquid_keeps_its_measured_critical_point(add):
    substance, output = add("acetonitrile")
    assert "does not suit the liquid's density" not in output
    assert substance.Pc == pytest.approx(4.85e6, rel=0.02)


def test_older_books_do_not_move_a_reference_equations_critical_point(add):
    assert fitted(add("chlorine")[0].folder).Pc == pytest.approx(7.6424e6, rel=0.005)


def test_the_fit_follows_the_books_density_without_bias(add):
    substance, _ = add("chlorobenzene")
    T, density = arrays(select(substance.points(), "rho_l", lambda point: point.T < 405))
    gaps = 1 / fitted(substance.folder).saturation(T=T).V_l / density - 1
    assert abs(np.median(gaps)) < 5e-4 and np.median(np.abs(gaps)) < 1e-3
