"""`chlorotherm add --from-handbooks`."""

import subprocess
import sys

import numpy as np
import pytest

from chlorotherm.sources.handbooks.books import Book
from chlorotherm.sources.handbooks.comparison import Landmarks, compare
from chlorotherm.sources.handbooks.identity import look_up
from chlorotherm.sources.handbooks.shelf import Entry
from chlorotherm.substance.points import arrays, select
from chlorotherm.substance.substance import Substance
from chlorotherm.substance.validation.folder import validate


@pytest.fixture
def add(command, tmp_path):
    def add(name, *options):
        done = command("add", name, "--from-handbooks", *options)
        assert done.exit_code == 0, done.output
        return Substance(tmp_path / "raw_data" / name), done.output

    return add


def test_a_cas_number_gives_a_complete_folder(add):
    substance, _ = add("67-66-3")
    points = substance.points()
    assert substance.name == "chloroform" and not validate(substance.folder).errors
    assert {p.quantity for p in points} == {"P", "rho_l", "dH_vap", "Cp_l", "Cp_ideal", "B"}
    assert all(p.u > 0 and "as in chemicals" in p.source for p in points)
    assert substance.melting["T"] == pytest.approx(209.7, abs=0.1)
    # ATcT's own value at 0 K, and JANAF's H(298.15 K) − H(0)
    reference = substance.reference
    assert reference.dH_f0 + reference.H298_minus_H0 == pytest.approx(-98610 + 14153, abs=200)


def test_copies_count_once(add):
    """Perry, VDI and ChemSep give the same density of carbon tetrachloride within 0.1%."""
    weights = {p.source: p.weight for p in select(add("CCl4")[0].points(), "rho_l")}
    assert len(weights) == 3 and sum(weights.values()) == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize(("gap", "u"), [(0.001, 0.0045), (0.02, 0.028)])
def test_the_spread_of_the_books_sets_the_uncertainty(gap, u):
    """Two synthetic tables: twice their standard deviation, beside their shared error."""
    entries = [
        Entry("rho_l", book, rows={300.0: 12000 * factor, 330.0: 11500 * factor})
        for book, factor in ((Book.VDI, 1), (Book.PERRY, 1 + gap))
    ]
    for judgement in compare(entries, Landmarks(200, 330, 530)).values():
        assert judgement.share == 1 and judgement.u[1] == pytest.approx(u, rel=0.05)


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


@pytest.mark.parametrize(
    ("name", "cas"),
    [
        ("HCFC-141b", "1717-00-6"),
        ("R113", "76-13-1"),
        ("Vinyl_Chloride", "75-01-4"),
        ("ethane, 1,1-dichloro-", "75-34-3"),
        ("C2HCl3", "79-01-6"),
        ("C2H4Cl2", None),
        ("dichlorobenzene", None),
    ],
)
def test_a_name_must_tell_the_isomer(name, cas):
    assert getattr(look_up(name), "cas", None) == cas


def test_a_refusal_leaves_no_folder(command, tmp_path):
    assert command("add", "C2H4Cl2", "--from-handbooks").exit_code == 2
    done = command("add", "HCl", "--from-handbooks", "--without", "Parry")
    assert "did you mean 'Perry'?" in done.stderr
    assert not list(tmp_path.rglob("*.yaml"))


@pytest.mark.pipeline
def test_the_folder_is_read_without_the_package(add):
    code = (
        "import sys, pathlib; from chlorotherm.validation import validate; import chlorotherm.cli\n"
        "assert not validate(pathlib.Path(sys.argv[1])).errors and 'chemicals' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", code, add("HCl")[0].folder]).returncode == 0
