import pytest

from chlorotherm.errors import InputError
from tests.substance.stated import BOILING, CRITICAL, antoine


@pytest.mark.parametrize("head", [CRITICAL, CRITICAL + BOILING, BOILING])
@pytest.mark.parametrize(
    ("mistake", "remedy"),
    [
        ({"form": "antoine_ln"}, "with 'form: antoine' (log₁₀ for ln) it boils at 334.3 K"),
        ({"T_unit": "K"}, "with 'T_unit: °C' it boils at 334.3 K"),
        ({"unit": "bar"}, "with 'unit: mmHg' it boils at 334.3 K"),
        ({"unit": "kPa"}, "with 'unit: mmHg' it"),
        ({"unit": "bar", "T_unit": "K"}, "'unit: mmHg' and 'T_unit: °C'"),
        ({"constants": "6.83798, -1106.904, 218.552"}, "the other sign of B"),
        ({"constants": "15.745, 2548.74, 218.552"}, "with 'form: antoine_ln' (ln for log₁₀) it"),
        ({"constants": "3.96288, 1106.904, -54.598", "unit": "bar"}, "with 'T_unit: K' it"),
        ({"constants": "6.83798, 11069.04, 218.552"}, "check their digits"),
    ],
)
def test_an_absurd_boiling_point_gets_its_cause(substance, head, mistake, remedy):
    assert substance(antoine(), head=head).points()
    with pytest.raises(InputError, match=r"substance.yaml:\d: datasets.constants") as error:
        substance(antoine(**mistake), head=head).points()
    assert remedy in str(error.value)
