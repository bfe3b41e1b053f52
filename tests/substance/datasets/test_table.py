import pytest


def test_what_a_table_holds_in_vain_is_said(substance, tmp_path):
    (tmp_path / "a.csv").write_text(
        "T [K],P [kPa],u_P [kPa],u_T [K],u_rho_l [%],cell\n300,28,0.1,0.1,1,glass\n310,43,,0.1,1,\n"
    )
    found = substance("file: a.csv, kind: measured, uncertainty: {P: 1 %}")
    assert [point.u for point in found.points()] == pytest.approx([100, 430])
    named = [warning.cause.split("'")[1] for warning in found.warnings]
    assert named == ["u_T [K]", "u_rho_l [%]", "cell"]
