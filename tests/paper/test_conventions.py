"""A paper's own gas constant, calorie and ice point."""

from pathlib import Path

import pytest

from chlorotherm.errors import InputError
from chlorotherm.paper.conventions import read_conventions
from chlorotherm.paper.schema import ConventionsSpec
from chlorotherm.reading.yaml_file import Document


def conventions(**stated):
    return read_conventions(Document(Path("paper.yaml")), ConventionsSpec(**stated))


def test_units_follow_the_paper():
    old = conventions(ice_point="273.16 K", cal_per_litre_atm=24.2)
    assert old.unit("°C").to_si(0) == 273.16
    assert old.unit("cal/mol").to_si(24.2) == pytest.approx(101.325)
    assert old.unit("kilopascal").to_si(1) == 1000


def test_a_value_far_from_todays_is_refused():
    with pytest.raises(InputError, match="conventions.gas_constant: .*more than 1%"):
        conventions(gas_constant="1.987 J/(mol K)")
