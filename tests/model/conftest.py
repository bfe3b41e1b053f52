import pytest

from tests.helpers import model


@pytest.fixture
def vapour_only():
    return model("chlorodifluoromethane", "martin_hou")


@pytest.fixture
def full_range():
    return model("chloroform", "recommended")
