import numpy as np
import pytest

from chlorotherm.audit.engine.best_reading import BestReading
from chlorotherm.audit.surfaces.dome import Dome
from tests.audit.synthetic import CRITICAL, R, printed, saturated_columns, table


def dome_of(columns, *hints):
    made = table(**columns)
    return Dome(BestReading.of([made]), made, R, hints)


def with_critical_row(T):
    row = {"T": T, "P": "4000000", "V_l": "0.00022", "V_g": "0.00022", "dH_vap": "0"}
    return {name: [*saturated_columns()[name], text] for name, text in row.items()}


def test_the_critical_point_is_extrapolated_past_a_misprint():
    columns = saturated_columns()
    columns["dH_vap"][-2] = "19610"
    dome = dome_of(columns)
    assert dome.Tc == pytest.approx(CRITICAL.T, abs=0.02)
    assert dome.Pc == pytest.approx(CRITICAL.P, rel=2e-3)


def test_a_row_of_one_phase_gives_it_unless_two_sources_agree_against_it():
    dome = dome_of(with_critical_row("400.8"))
    assert list(np.flatnonzero(dome.merged)) == [15] and dome.Tc == 400.8
    assert dome_of(with_critical_row("400.8"), 400.0, 400.1).Tc == 400.0


def test_a_table_that_ends_far_below_takes_another_sources():
    assert dome_of(saturated_columns(hottest=330), 402.0).Tc == 402.0


def test_clapeyrons_equation_gives_the_latent_heat():
    dome = dome_of(saturated_columns())
    computed = dome.clapeyron(dome["T"], dome["P"], dome["V_g"], dome["V_l"])
    assert computed == pytest.approx(dome["dH_vap"], rel=2e-3)


def test_a_quantity_may_be_printed_as_others():
    dome = dome_of({"T": ["300"], "rho_l": ["8000"], "H_l": ["100"], "H_g": ["350"]})
    assert (dome["V_l"], dome["dH_vap"]) == (1 / 8000, 250) and np.isnan(dome["V_g"])


def test_the_index_is_the_column_that_was_chosen():
    P = np.arange(1, 9) * 1e5
    by_P = {"T": printed(400 / (1 - np.log(P / 4e6) / 7), ".1f"), "P": printed(P, ".0f")}
    assert (dome_of(saturated_columns()).index, dome_of(by_P).index) == ("T", "P")
