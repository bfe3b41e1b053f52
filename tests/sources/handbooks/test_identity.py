import pytest

from chlorotherm.sources.handbooks.identity import look_up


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
