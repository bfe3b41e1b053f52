"""All data made in this file are synthetic."""

import pytest

from tests.helpers import build, edit


def test_intervals_follow_the_critical_uncertainty(copy):
    folder = copy("chlorine")
    edit(folder / "substance.yaml", "  P: 7.7007 MPa", "  P: 7.7007 MPa\n  u_P: 8 %")
    found = build(folder, "martin_hou")[0]
    assert found.saturation(T=found.Tc).interval("P") == pytest.approx(0.08 * found.Pc, rel=0.1)
