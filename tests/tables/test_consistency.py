import numpy as np
import pytest

from chlorotherm.substance.substance import Substance
from chlorotherm.tables import consistency as checks
from chlorotherm.tables.states import paper_tables, recommended_tables
from tests.helpers import RAW_DATA, model


def failures(found, tables):
    observed = np.array([300.0]), np.array([132.0])  # J/(mol K), after the CRC and Poling values
    return {check.check for check in checks.run_checks(tables, found, observed) if not check.passed}


@pytest.mark.parametrize(
    ("check", "table", "column", "factor"),
    [
        ("simpson", "superheated", "S", 1.01),
        ("simpson", "superheated", "H", 1.01),
        ("clapeyron", "saturated", "dH_vap", 1.01),
        ("pressure", "saturated", "V_g", 1.05),
        ("diameter", "saturated", "V_l", 1.05),
        ("liquid_heat_capacity", "saturated", "H_l", 1.01),
    ],
)
def test_each_check_fails_on_a_corrupted_table(check, table, column, factor):
    found = model("carbon_tetrachloride", "recommended")
    tables = recommended_tables(found, Substance(RAW_DATA / "carbon_tetrachloride"))
    assert failures(found, tables) == set()
    row = -1 if table == "superheated" else int(np.argmax(tables[table]["T"] == 310))
    tables[table][column][row] *= factor
    assert check in failures(found, tables)


def test_the_virial_check_fails_on_a_positive_C2():
    assert not all(check.passed for check in checks.virial_checks(model("phosgene", "published")))


def test_checks_that_hold_by_construction_are_no_evidence():
    def bases(name, kind):
        substance, found = Substance(RAW_DATA / name), model(name, kind)
        paper = substance.paper("seshadri") if kind == "refit" else None
        tables = paper_tables(found, paper) if paper else recommended_tables(found, substance)
        observed = np.array([300.0]), np.array([114.0])
        return {
            (c.check, c.case): c.basis for c in checks.run_checks(tables, found, observed, paper)
        }

    own = bases("chloroform", "recommended")
    arithmetic = {check for (check, _), basis in own.items() if basis == "arithmetic"}
    assert arithmetic == {"simpson", "clapeyron", "pressure"}
    assert not any(basis == "evidence" for (check, _), basis in own.items() if check in arithmetic)
    # Chloroform's heats were measured to 330 K, and its vapour volumes from 482 K.
    refit = bases("chloroform", "refit")
    assert (refit["clapeyron", "300 K"], refit["pressure", "500 K"]) == ("evidence",) * 2
    assert (refit["clapeyron", "500 K"], refit["pressure", "300 K"]) == ("arithmetic",) * 2
