"""All data made in this file are synthetic."""

from pathlib import Path

import pytest

from chlorotherm.errors import FitError
from chlorotherm.fit.common.curve_fit import CurveTask, direct, run
from chlorotherm.substance.points import Point
from chlorotherm.thermo.curves import FORMS, Curve


def test_one_isotherm_names_the_undetermined_constants():
    points = [Point("P", 300.0, 1e5 + n, Path("f"), n, "") for n in range(6)]
    task = CurveTask(
        "curve",
        "P",
        "Pa",
        Curve("kirchhoff", FORMS["kirchhoff"].start),
        [direct(points, "kirchhoff")],
    )
    with pytest.raises(FitError, match="cannot determine a, b, c, d"):
        run(task, Path())
