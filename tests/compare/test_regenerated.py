from dataclasses import replace

from chlorotherm.compare.regenerated import printed_table_checks
from chlorotherm.substance.substance import Substance
from tests.helpers import PAPERS, RAW_DATA, model


def test_printed_simpson_and_heat_capacity_tables_are_regenerated():
    found = [
        (name, check)
        for name in PAPERS
        for check in printed_table_checks(
            model(name, "published"), Substance(RAW_DATA / name).paper("seshadri")
        )
        if check.check != "printed_pressures"
    ]
    assert len(found) == 6 + 7 + 6 + 5
    assert [(name, check.case) for name, check in found if not check.passed] == [
        ("chloroform", "50.0 atm, 530 K, 750 K")
    ]


def test_printed_tables_are_not_regenerated_by_another_heat_capacity():
    found, paper = (
        model("methylene_chloride", "published"),
        Substance(RAW_DATA / "methylene_chloride").paper("seshadri"),
    )
    wrong = replace(
        found, fluid=replace(found.fluid, Cp_ideal=model("chloroform", "published").fluid.Cp_ideal)
    )
    assert not any(check.passed for check in printed_table_checks(wrong, paper))
