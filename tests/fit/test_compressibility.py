"""The recipe for a fitted quantity, tried from the header to the plot. The data are synthetic."""

import numpy as np
import pytest
from CoolProp.CoolProp import QT_INPUTS, AbstractState, FluidsList, PropsSI

from benchmarks.reference_fluids import CHLORINATED, add_dataset, write_substance
from chlorotherm.fit.record import save_residuals
from chlorotherm.reading.units import parse_unit
from chlorotherm.report.notation import symbols
from chlorotherm.report.plots import residual_plot
from chlorotherm.substance.points import arrays, select
from chlorotherm.substance.substance import Substance
from chlorotherm.substance.validation.folder import validate
from chlorotherm.thermo.quantities import FITTED, Readings
from tests.helpers import build, records
from tests.reference_fluid import FLUID, fitted, table, true

T = np.linspace(210, 310, 8)
KAPPA = true("kappa_T_l [1/Pa]", T)


def with_kappa(folder, unit="1/MPa", values=1e6 * KAPPA):
    add_dataset(folder, table({"T [K]": T, f"kappa_T_l [{unit}]": values}))
    return folder


def causes(folder):
    return " ".join(problem.cause for problem in validate(folder).errors)


@pytest.mark.parametrize(
    ("text", "in_si"),
    [
        ("1/Pa", 1),
        ("1 / MPa", 1e-6),
        ("1/bar", 1e-5),
        ("atm⁻¹", 1 / 101325),
        ("1/GPa", 1e-9),
        ("TPa^-1", 1e-12),
        ("10^-10 Pa^-1", 1e-10),
        ("10⁻⁶ bar-1", 1e-11),
        ("1e-10/Pa", 1e-10),
        ("10^-4 1/MPa", 1e-10),
        ("m^2/N", 1),
        ("1/psi", 1 / 6894.757),
    ],
)
def test_its_units(text, in_si):
    assert parse_unit(text).molar("compressibility").scale == pytest.approx(in_si, abs=0, rel=1e-6)


def misses(model, fluid, T):
    """Mean relative errors of κ, of the speed of sound, and of the compression by 20 MPa."""
    boiling = model.state(T=T, Q=0)
    kappa = -1 / (boiling.V * model.fluid.eos.dP_dV(T, boiling.V))
    squeeze = boiling.V / model.state(T=T, P=2e7).V - 1
    pressed = PropsSI("Dmolar", "T", T, "P", 2e7, fluid)
    ratios = [
        kappa / true("kappa_T_l [1/Pa]", T, fluid),
        boiling.speed_of_sound / true("w_l [m/s]", T, fluid),
        squeeze / (pressed / true("rho_l [mol/m^3]", T, fluid) - 1),
    ]
    return np.abs(np.array(ratios) - 1).mean(axis=1)


@pytest.mark.pipeline
def test_it_improves_the_speed_of_sound_and_the_compressed_liquid(tmp_path):
    before, after = [], []
    for fluid in CHLORINATED:
        folder = write_substance(tmp_path / fluid, fluid)
        T = PropsSI("Tcrit", fluid) * np.linspace(0.62, 0.85, 8)
        before.append(misses(fitted(folder), fluid, T))
        add_dataset(
            folder, table({"T [K]": T, "kappa_T_l [1/Pa]": true("kappa_T_l [1/Pa]", T, fluid)})
        )
        after.append(misses(fitted(folder), fluid, T))
    assert np.all(np.mean(after, axis=0) < np.mean(before, axis=0) / 2)


def test_a_fit_follows_it_and_names_it(folder):
    model, fits = build(with_kappa(folder), "recommended")
    assert misses(model, FLUID, T)[0] < 0.002
    (own,) = (fit for fit in fits if fit.of == "kappa_T_l")
    assert [(r.quantity, r.status) for r in own.residuals] == [("kappa_T_l", "fitted")] * len(T)
    save_residuals([own], folder / "residuals.csv")
    first = records(folder / "residuals.csv")[0]
    assert (first["fit"], first["quantity"]) == ("liquid isothermal compressibility", "kappa_T_l")
    assert residual_plot([own]).axes[0].get_title("left") == "liquid isothermal compressibility"
    assert symbols("kappa_T_l, kappa_T") == "κ<sub>T,l</sub>, κ<sub>T</sub>"


def test_martin_hou_passes_over_it(folder):
    before, _ = build(folder, "martin_hou")
    after, fits = build(with_kappa(folder), "martin_hou")
    statuses = [r.status for fit in fits for r in fit.residuals if r.quantity == "kappa_T_l"]
    assert after == before
    assert statuses == ["not fitted: Martin-Hou takes no such data"] * len(T)


@pytest.mark.parametrize(
    ("unit", "cause"),
    [
        ("MPa", "measures pressure; expected the like of 1/Pa"),
        ("1/K", "does not measure any quantity"),
        ("1/bar", "is no liquid's compressibility"),
        ("1/GPa", "is no liquid's compressibility"),
    ],
)
def test_a_wrong_unit_is_refused(folder, unit, cause):
    assert cause in causes(with_kappa(folder, unit))


@pytest.mark.parametrize(("unit", "refused"), [("1/MPa", False), ("1/kPa", True), ("1/GPa", True)])
def test_at_a_pressure_it_is_bounded_too(folder, unit, refused):
    states = {"T [K]": [220, 250, 280, 250], "P [Pa]": [1e7, 2e7, 5e7, 1e5]}
    kappa = PropsSI(
        "isothermal_compressibility", "T", states["T [K]"], "P", states["P [Pa]"], FLUID
    )
    add_dataset(folder, table(states | {f"kappa_T [{unit}]": 1e6 * kappa}))
    assert ("neither a gas's compressibility" in causes(folder)) == refused


def test_beside_the_rooms_pressure_it_is_fitted_at_that_pressure(folder):
    cold = np.linspace(190, 230, 5)
    kappa = PropsSI("isothermal_compressibility", "T", cold, "P", 1e5, FLUID)
    add_dataset(folder, table({"T [K]": cold, "P [bar]": 1, "κ_T_l/TPa^-1": 1e12 * kappa}))
    points = select(Substance(folder).points(), "kappa_T")
    assert [point.P for point in points] == [1e5] * 5
    assert arrays(points)[1] == pytest.approx(kappa, abs=0, rel=1e-9)


@pytest.mark.pipeline
def test_every_reference_liquid_lies_within_the_bounds():
    refused = []
    for name in FluidsList():
        state = AbstractState("HEOS", name)
        Tc, Pc = state.T_critical(), state.p_critical()
        for at in np.linspace(state.Tmin() + 0.01, 0.95 * Tc, 8):
            state.update(QT_INPUTS, 0, at)
            kappa = np.array(state.isothermal_compressibility())
            readings = Readings(kappa, np.array(at), np.nan, Tc, Pc, 1, 1, Tc < 50, 0, 0)
            if not FITTED["kappa_T_l"].allowed(readings).holds:
                refused.append((name, at))
    assert refused == []
