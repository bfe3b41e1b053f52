"""`chlorotherm.audit_tables`, on files and on DataFrames."""

import pandas as pd
import pytest
from click.testing import CliRunner

import chlorotherm
from chlorotherm.cli.audit import command
from tests.audit.test_awkward_tables import FOLDER

GAS = FOLDER / "ideal_gas.csv"  # h is 1000 high at 400 K
H = "h [kJ/kmol]"


def test_a_file_gives_what_the_command_prints_and_writes(tmp_path):
    result = chlorotherm.audit_tables(str(GAS), csv=tmp_path / "own.csv")
    ran = CliRunner().invoke(command, [str(GAS), "--csv", str(tmp_path / "command.csv")])
    assert ran.output == f"{result}\n"
    assert (tmp_path / "own.csv").read_text() == (tmp_path / "command.csv").read_text()
    assert list(result.findings) == list(pd.read_csv(tmp_path / "own.csv"))
    assert result.corrected["H_ideal [kJ/kmol]"][5] == 26135


@pytest.mark.parametrize("options", [{}, {"dtype": str}, {"index_col": 0}])
def test_a_frame_is_corrected_in_its_own_shape_and_left_as_it_was(options):
    frame = pd.read_csv(GAS, **options)
    expected = frame.copy()
    expected.loc[frame.index[5], H] = "26135" if "dtype" in options else 26135
    result = chlorotherm.audit_tables(frame)
    pd.testing.assert_frame_equal(result.corrected, expected)
    assert list(result.findings.line) == [7] and int(frame[H].iloc[5]) == 27135


def test_a_wrong_label_in_the_index_is_corrected():
    right = pd.read_csv(GAS, index_col=0).replace(27135, 26135)
    corrected = chlorotherm.audit_tables(right.rename(index={440: 449})).corrected
    pd.testing.assert_frame_equal(corrected, right)


def test_a_frame_may_have_no_names_or_be_given_them():
    frame = pd.read_csv(GAS, header=None, skiprows=1)
    for columns in (None, ["T [K]", "h [J/mol]", "u [J/mol]", "-"]):
        assert chlorotherm.audit_tables(frame, columns=columns).corrected[1][5] == 26135


def test_a_pivot_table_is_a_matrix():
    states = pd.read_csv(FOLDER / "density_headed_p.csv")
    pivot = states.pivot(index="T (°C)", columns="P (MPa)", values="v (m3/kg)")
    result = chlorotherm.audit_tables(pivot, columns="T [°C],P [MPa],v [m^3/kg]")
    assert "24 states" in str(result) and "3 isobars" in str(result)


def test_it_shows_itself_in_a_notebook_with_its_text_escaped():
    frame = pd.read_csv(GAS).assign(**{"<b>": 1.5})
    html = chlorotherm.audit_tables(frame)._repr_html_()
    assert "<td>26135</td>" in html and "&lt;b&gt;" in html and "<b>" not in html


def test_out_writes_the_page_of_a_frame(tmp_path):
    chlorotherm.audit_tables(pd.read_csv(GAS), out=tmp_path, with_suggestions=True)
    assert "26135" in (tmp_path / "audit.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (GAS, {"strict": True}, "not clean"),
        (GAS, {"csv": GAS}, "is not replaced"),
        (FOLDER, {}, "is a folder"),
        ("absent.csv", {}, "absent.csv:1: cannot read"),
        ([], {}, "give a path"),
        (3, {}, "give a path"),
        (pd.DataFrame(), {}, "no table"),
    ],
)
def test_refusals(source, options, message):
    with pytest.raises(chlorotherm.ChlorothermError, match=message):
        chlorotherm.audit_tables(source, **options)
