import pytest
from chemicals.identifiers import search_chemical

from benchmarks.names import coolprop_refrigerants, ipcc_refrigerants
from chlorotherm.project.paths import PACKAGE
from chlorotherm.sources.handbooks.identity import identify, look_up
from chlorotherm.sources.handbooks.name_index import UnclearName
from tests.helpers import records


@pytest.mark.parametrize(
    ("number", "cas"),
    [
        ("R50", "74-82-8"),
        ("R-744", "124-38-9"),
        ("R744A", "10024-97-2"),
        ("R600a", "75-28-5"),
        ("HFC-134a", "811-97-2"),
        ("r134A", "811-97-2"),
        ("R 134", "359-35-3"),
        ("R142B", "75-68-3"),
        ("Freon 12", "75-71-8"),
        ("R12B1", "353-59-3"),
        ("R13I1", "2314-97-8"),
        ("R1110", "127-18-4"),
        ("RC318", "115-25-3"),
        ("R-E170", "115-10-6"),
        ("RE347mcc", "375-03-1"),
        ("HCFC-225cb", "507-55-1"),
        ("R1234ze(E)", "29118-24-9"),
        ("R1234zeZ", "29118-25-0"),
        ("HFC-43-10mee", "138495-42-8"),
    ],
)
def test_a_number_gives_its_compound(number, cas):
    assert identify(number).cas == cas


@pytest.mark.parametrize(
    ("number", "cause", "choices"),
    [
        ("R410A", "is a mixture", {"75-10-5", "354-33-6"}),
        ("R-513A", "is a mixture", set()),
        ("R729", "is a mixture", set()),
        ("R1130", r"needs \(E\) or \(Z\)", {"156-59-2", "156-60-5"}),
        ("R134b", "C2H2F4 by its digits", {"811-97-2", "359-35-3"}),
        ("R19", "give no molecule", set()),
        ("R705", "not a refrigerant", set()),
        ("FC-40", "which is no FC", {"74-87-3"}),  # a trade name
    ],
)
def test_a_refusal_gives_the_choices(number, cause, choices):
    with pytest.raises(UnclearName, match=cause) as error:
        identify(number)
    assert {choice.cas for choice in error.value.choices} == choices


def test_the_listed_numbers_have_their_names_and_the_700_series_its_molar_masses():
    for row in records(PACKAGE / "sources/handbooks/refrigerants.csv"):
        found = identify(f"R{row['number']}")
        assert found.cas == search_chemical(row["name"]).CASs
        if row["number"].startswith("7"):
            assert round(1e3 * found.molar_mass) == int(row["number"][1:3])


@pytest.mark.parametrize("source", [coolprop_refrigerants, ipcc_refrigerants])
def test_no_number_of_an_independent_list_gives_another_compound(source):
    listed = source()
    found = {number: compound.cas for number in listed if (compound := look_up(number))}
    assert found == {number: listed[number] for number in found}
    assert len(found) > 0.7 * len(listed)
