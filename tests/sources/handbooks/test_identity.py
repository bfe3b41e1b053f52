import pytest

from chlorotherm.sources.handbooks.identity import identify, look_up
from chlorotherm.sources.handbooks.name_index import UnclearName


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


@pytest.mark.parametrize(
    ("name", "cas"),
    [
        ("CO2", "124-38-9"),
        ("COCl₂", "75-44-5"),
        ("CO", "630-08-0"),
        ("hcl", "7647-01-0"),
        ("C6H5Cl", "108-90-7"),
        ("argon", "7440-37-1"),
        ("chlorine", "7782-50-5"),
        ("perchloroethylene", "127-18-4"),
        ("para-xylene", "106-42-3"),
        ("propylene oxide", "75-56-9"),
        ("butyl acetate", "123-86-4"),
        ("2-chlorobutane", "78-86-4"),  # a racemate
        ("cis-1,3-dichloropropene", "10061-01-5"),
        ("CAS 67-66-3", "67-66-3"),
    ],
)
def test_a_name_or_formula_of_one_compound(name, cas):
    assert identify(name).cas == cas


DICHLOROETHANES = {"75-34-3", "107-06-2"}
DICHLOROPROPENES = {"10061-01-5", "10061-02-6"}
XYLENES = {"95-47-6", "108-38-3", "106-42-3"}


@pytest.mark.parametrize(
    ("name", "choices"),
    [
        ("dichloroethane", DICHLOROETHANES),
        ("1300-21-6", DICHLOROETHANES),
        ("C2H4Cl2", DICHLOROETHANES),
        ("1,3-dichloropropene", DICHLOROPROPENES),
        ("542-75-6", DICHLOROPROPENES),
        ("xylene", XYLENES),
        ("xylenes", XYLENES),
        ("1330-20-7", XYLENES),
        ("25321-22-6", {"95-50-1", "541-73-1", "106-46-7"}),  # dichlorobenzenes
        ("25321-09-9", {"99-62-7", "100-18-5"}),  # the index has it as the third
        ("decalin", {"493-01-6", "493-02-7"}),
        ("petroleum ether", {"71-43-2"}),
        ("natural gas", {"74-82-8"}),
        ("formalin", {"50-00-0"}),
        ("triethylsilane", set()),  # the index has lost a hydrogen
        ("solvent 7", set()),
        ("", set()),
    ],
)
def test_a_mixture_or_an_unclear_name_is_refused_with_the_choices(name, choices):
    with pytest.raises(UnclearName) as error:
        identify(name)
    assert {choice.cas for choice in error.value.choices} == choices


def test_add_shows_the_choices_and_makes_no_folder(command, tmp_path):
    done = command("add", "xylene", "--from-handbooks")
    assert done.exit_code == 2 and "p-Xylene (CAS 106-42-3)" in done.stderr
    assert not list(tmp_path.rglob("*.yaml"))
