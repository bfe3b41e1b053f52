"""All data made in this file are synthetic."""

import pytest

from chlorotherm.fit.models import build_model
from chlorotherm.fit.own_constants import own_constants
from chlorotherm.substance.substance import Substance


@pytest.mark.pipeline
def test_constants_keep_the_released_names_and_say_whose_they_are(folder):
    substance = Substance(folder)
    rows = {}
    for name in ("recommended", "martin_hou"):
        built = build_model(substance, substance.points(), name)
        constants = own_constants(substance, substance.points(), built.fits, built.model)
        rows[name] = {row.name: row for row in constants}
    assert set(rows["martin_hou"]) < set(rows["recommended"])
    assert rows["recommended"]["A2"].value == rows["martin_hou"]["A2"].value
    assert rows["recommended"]["A2"].origin == "martin_hou: derived"
    assert rows["recommended"]["Tc"].origin == rows["recommended"]["n1"].origin == "fitted"
