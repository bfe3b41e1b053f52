import numpy as np
import pytest

from chlorotherm.substance.points import arrays, select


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
