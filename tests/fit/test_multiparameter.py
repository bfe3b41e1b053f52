"""The fit of one equation for liquid and vapour. All data made in this file are synthetic."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI, get_fluid_param_string

from benchmarks.recommended import errors_of, summary
from benchmarks.reference_fluids import add_dataset, write_substance
from chlorotherm.compare.next_measurement import advice
from chlorotherm.errors import FitError
from chlorotherm.fit.common.soundness import require_sound
from chlorotherm.fit.models import build_model
from chlorotherm.fit.multiparameter import fitting as recommended
from chlorotherm.fit.multiparameter.predictions import Observations, Trial
from chlorotherm.fit.multiparameter.prior import FILE, shipped_priors
from chlorotherm.fit.own_constants import own_constants
from chlorotherm.model.variation import shifted
from chlorotherm.project.files import read_json
from chlorotherm.substance.substance import Substance
from chlorotherm.tables.states import recommended_tables
from tests.helpers import build, edit, model

FLUID = "R22"
# A column, CoolProp's key for it, and the quality of its saturated phase.
SATURATED = {
    "P [Pa]": ("P", 0),
    "rho_l [mol/m^3]": ("Dmolar", 0),
    "rho_g [mol/m^3]": ("Dmolar", 1),
    "Cp_l [J/(mol K)]": ("Cpmolar", 0),
    "w_l [m/s]": ("A", 0),
}


def table(columns):
    rows = np.column_stack(np.broadcast_arrays(*columns.values()))
    return "\n".join([",".join(columns), *(",".join(map(str, row)) for row in rows)]) + "\n"


def true(column, T, fluid=FLUID):
    key, Q = SATURATED[column]
    return PropsSI(key, "T", T, "Q", Q, fluid)


def fitted(folder):
    return build(folder, "recommended")[0]


def residuals(folder):
    return [residual for fit in build(folder, "recommended")[1] for residual in fit.residuals]


@pytest.fixture
def folder(tmp_path):
    return write_substance(tmp_path, FLUID)


@pytest.mark.parametrize("fluid", ["R22", "R123", "HydrogenChloride", "Ammonia"])
@pytest.mark.pipeline
def test_minimal_input_against_coolprop(fluid, tmp_path):
    found = summary([errors_of(fitted(write_substance(tmp_path, fluid)), fluid)])
    assert found["V"][0] < 0.4 and found["rho_l"][0] < 0.3 and found["P"][0] < 0.15
    assert np.mean([covered for _, covered in found.values()]) > 80


@pytest.mark.pipeline
def test_hydrogen_gets_both_models(tmp_path):
    """A quantum fluid lies at the edge of what the broad prior knows."""
    folder = write_substance(tmp_path, "Hydrogen")
    liquid = fitted(folder).state(T=20, P=5e5)
    true = [PropsSI(key, "T", 20, "P", 5e5, "Hydrogen") for key in ("Dmolar", "Cpmolar")]
    assert 1 / liquid.V == pytest.approx(true[0], rel=0.003)
    assert abs(liquid.Cp - true[1]) < liquid.interval("Cp") < 0.25 * true[1]
    for kind in ("recommended", "martin_hou"):
        density = 1 / build(folder, kind)[0].state(T=40, P=1e6).V
        assert density == pytest.approx(PropsSI("Dmolar", "T", 40, "P", 1e6, "Hydrogen"), rel=0.02)


def test_the_prior_has_seen_no_chlorine():
    names = read_json(FILE)["priors"]["broad"]["fluids"]
    assert len(names) > 80
    assert not [name for name in names if "Cl" in get_fluid_param_string(name, "formula")]


@pytest.fixture
def rich(folder):
    """With every kind of datum."""
    T = np.linspace(220, 340, 5)
    columns = {name: true(name, T) for name in list(SATURATED)[2:]}
    H_l, H_g = (PropsSI("Hmolar", "T", T, "Q", Q, FLUID) for Q in (0, 1))
    S_hot, S_cold = (PropsSI("Smolar", "T", T + step, "Q", 0, FLUID) for step in (0.01, -0.01))
    columns |= {"dH_vap [J/mol]": H_g - H_l, "Cs_l [J/(mol K)]": T * (S_hot - S_cold) / 0.02}
    columns["B [m^3/mol]"] = PropsSI("Bvirial", "T", T + 80, "Dmolar", 1e-6, FLUID)
    B = {"T [K]": T + 80, "B [m^3/mol]": columns.pop("B [m^3/mol]")}
    add_dataset(folder, table({"T [K]": T} | columns))
    add_dataset(folder, table(B), name="virial")
    T, P = np.array([(250, 1e5), (250, 1e7), (330, 1e6), (330, 1.5e7), (400, 5e6), (450, 2e7)]).T
    keys = {"rho [mol/m^3]": "Dmolar", "Cp [J/(mol K)]": "Cpmolar", "w [m/s]": "A"}
    columns = {name: PropsSI(key, "T", T, "P", P, FLUID) for name, key in keys.items()}
    add_dataset(folder, table({"T [K]": T, "P [Pa]": P} | columns), name="pressed")
    return folder


def test_every_kind_of_datum_is_fitted_and_improves_the_model(rich):
    points = residuals(rich)
    assert len({point.quantity for point in points}) == 15
    assert {point.status for point in points} == {"fitted"}
    assert max(abs(point.deviation) for point in points) < 2.5
    found = summary([errors_of(fitted(rich), FLUID)])
    assert found["w"][0] < 0.4 and found["V"][0] < 0.08 and found["dH_vap"][0] < 0.2


@pytest.mark.pipeline
def test_the_jacobian_matches_differences(rich):
    substance, prior, found = Substance(rich), shipped_priors()[0], fitted(rich)
    data = Observations(
        substance.points() + recommended._critical_points(substance), substance.molar_mass
    )
    Cp = found.fluid.Cp_ideal
    rest = [*np.log([found.Tc, found.Vc]), *(Cp.constants[name] for name in "abcd")]
    at = np.append(np.zeros(prior.directions.shape[1]), rest)

    def predicted(parameters):
        return data.predict(Trial(prior, np.array(found.fluid.eos.n), Cp, parameters))

    steps = 1e-6 * np.eye(len(at))
    slopes = [(predicted(at + s).deviations - predicted(at - s).deviations) / 2e-6 for s in steps]
    assert predicted(at).jacobian == pytest.approx(np.transpose(slopes), rel=2e-3, abs=2e-5)


@pytest.mark.pipeline
def test_outliers_are_listed_and_do_not_bend_the_fit(folder):
    T = np.array([250.0, 260, 270])
    P = true("P [Pa]", T)
    add_dataset(folder, table({"T [K]": T, "P [Pa]": P * [1.97, 0.95, 1]}))
    outliers = [(r.file, r.line) for r in residuals(folder) if r.status == "outlier"]
    assert outliers == [("data/more.csv", 2), ("data/more.csv", 3)]
    assert fitted(folder).saturation(T=T).P == pytest.approx(P, rel=0.002)


@pytest.mark.pipeline
def test_what_is_not_fitted_is_listed_with_the_reason(folder):
    before = fitted(folder)
    add_dataset(folder, "T [K],P [bar]\n250,2.2\n", "calculated")
    add_dataset(folder, "T [K],P [bar]\n369.2,49.8\n", name="hot")
    left = [(r.status, round(r.deviation)) for r in residuals(folder) if r.status != "fitted"]
    assert left == [("not fitted: too near Tc", 0), ("not fitted: no weight", -2)]
    assert fitted(folder).fluid == before.fluid


@pytest.mark.parametrize("kind", ["evaluated", "measured"])
@pytest.mark.pipeline
def test_a_long_table_cannot_outvote_several_laboratories(kind, folder):
    T = np.linspace(205, 355, 300)
    add_dataset(folder, table({"T [K]": T, "P [Pa]": 1.02 * true("P [Pa]", T)}), kind)
    for number, at in enumerate(np.linspace(220, 330, 4)):
        T = at + np.array([0, 10, 20])
        add_dataset(folder, table({"T [K]": T, "P [Pa]": true("P [Pa]", T)}), name=f"lab{number}")
    assert fitted(folder).saturation(T=280).P == pytest.approx(true("P [Pa]", 280), rel=0.003)


@pytest.mark.pipeline
def test_how_finely_a_table_is_sampled_does_not_matter(tmp_path):
    found = []
    for rows in (10, 200):
        folder, T = write_substance(tmp_path / str(rows), FLUID), np.linspace(220, 340, rows)
        column = "Cp_l [J/(mol K)]"
        add_dataset(folder, table({"T [K]": T, column: 1.02 * true(column, T)}), "evaluated")
        liquid = fitted(folder).state(T=280, Q=0)
        found.append((liquid.Cp, liquid.interval("Cp")))
    assert found[0][0] == pytest.approx(found[1][0], rel=0.001)
    assert found[0][1] == pytest.approx(found[1][1], rel=0.1)


@pytest.mark.pipeline
def test_two_laboratories_that_disagree_widen_the_interval_over_both(folder):
    T, P = np.linspace(205, 355, 20), true("P [Pa]", 280)
    alone = fitted(folder).saturation(T=280).interval("P")
    add_dataset(folder, table({"T [K]": T, "P [Pa]": 1.015 * true("P [Pa]", T)}))
    both = fitted(folder).saturation(T=280)
    assert both.interval("P") > 3 * alone and abs(both.P - P) < both.interval("P")


@pytest.mark.pipeline
def test_rough_critical_constants_are_corrected_by_the_data(tmp_path):
    critical = "T: 380 K, u_T: 6 %, P: 4.4 MPa, u_P: 20 %"
    found = fitted(write_substance(tmp_path, FLUID, span=(0.45, 0.9), critical=critical))
    assert (found.Tc, found.Pc, found.Vc) == (
        pytest.approx(369.3, rel=0.005),
        pytest.approx(4.99e6, rel=0.04),
        pytest.approx(165e-6, rel=0.03),
    )


@pytest.mark.pipeline
def test_a_critical_constant_without_uncertainty_is_kept(folder):
    edit(folder / "substance.yaml", "critical: {", "critical: {u_T: 0 K, u_P: 0 %, u_rho: 0 %, ")
    found, substance = fitted(folder), Substance(folder)
    stated = (substance.Tc, substance.Pc, substance.Vc)
    assert (found.Tc, found.Pc, found.Vc) == pytest.approx(stated, rel=1e-8)


@pytest.mark.pipeline
def test_the_range_reaches_the_melting_point(folder):
    with (folder / "substance.yaml").open("a") as stream:
        stream.write("melting: {T: 115.73 K, source: synthetic}\n")
    liquid = fitted(folder).state(T=115.73, P=1e5)
    density = PropsSI("Dmolar", "T", 115.8, "P", 1e5, FLUID)
    assert (
        liquid.extrapolated and abs(liquid.V - 1 / density) < liquid.interval("V") < liquid.V / 20
    )


@pytest.mark.parametrize("kind", ["recommended", "martin_hou"])
@pytest.mark.pipeline
def test_below_the_data_an_answer_says_so_and_is_physical(kind, tmp_path):
    found = build(write_substance(tmp_path, "CarbonDioxide", noise=0), kind)[0]
    dome = found.saturation(T=np.linspace(found.limits.T_min, 290, 50))
    assert list(dome.extrapolated) == list(dome.T < 214.4)
    assert "vapour pressures begin at 216.6 K" in dome.extrapolations[0]
    for rising in (dome.P, dome.V_l, dome.H_l, dome.S_l, -dome.dH_vap):
        assert np.all(np.diff(rising) > 0)
    state = found.state(T=dome.T, Q=[[1], [0]] if found.has_liquid else 1)
    assert np.all(state.Cp > state.Cv) and np.all(state.Cv > 0) and state.extrapolated.any()


def test_an_unstable_equation_is_not_sound():
    found = model("chlorine", "recommended")
    require_sound(found)
    with pytest.raises(FitError, match="heat capacity is negative"):
        require_sound(shifted(found, {"fluid": {"Cp_ideal": {"constants": {"a": -4.0}}}}, 1))
    with pytest.raises(FitError):
        require_sound(shifted(found, {"fluid": {"eos": {"n": {"0": -0.01}}}}, 1))


@pytest.mark.pipeline
def test_a_fluid_that_cannot_be_fitted_falls_back_with_a_warning(folder, monkeypatch):
    def unsound(_):
        raise FitError("it is mechanically unstable at 200 K")

    monkeypatch.setattr(recommended, "require_sound", unsound)
    substance = Substance(folder)
    built = build_model(substance, substance.points())
    assert (built.model.name, built.model.has_liquid) == ("recommended", False)
    assert "unstable at 200 K" in built.warnings[0] and "Martin-Hou" in built.warnings[0]


@pytest.mark.pipeline
def test_constants_keep_the_released_names_and_say_whose_they_are(folder):
    substance = Substance(folder)
    rows = {}
    for name in ("recommended", "martin_hou"):
        built = build_model(substance, substance.points(), name)
        constants = own_constants(substance, substance.points(), built.fits, built.model)
        rows[name] = {row.name: row for row in constants}
    assert set(rows["martin_hou"]) < set(rows["recommended"])
    assert rows["recommended"]["A2"].value == rows["martin_hou"]["A2"].value
    assert rows["recommended"]["A2"].origin == "martin_hou: derived"
    assert rows["recommended"]["Tc"].origin == rows["recommended"]["n1"].origin == "fitted"


@pytest.mark.pipeline
def test_the_advised_measurement_narrows_the_intervals_as_promised(folder):
    best = advice(before := fitted(folder))[0]
    assert best.series.name == "liquid speed of sound"
    T = best.series.T
    add_dataset(folder, table({"T [K]": T, "w_l [m/s]": true("w_l [m/s]", T), "u_w_l [%]": 0.2}))
    widths = [each.state(T=T, Q=0).interval("speed_of_sound") for each in (before, fitted(folder))]
    assert np.all(widths[1] < 0.3 * widths[0])
    assert advice(fitted(folder))[0].series.name != "liquid speed of sound"


@pytest.mark.pipeline
def test_a_range_and_a_grid_for_the_liquid_alone(folder):
    with (folder / "substance.yaml").open("a") as stream:
        stream.write(
            "recommended: {range: {T_min: 80 K, T_max: 369.3 K}, grid: {T: [250 K], P: [50 bar]}}\n"
        )
    found = fitted(folder)
    assert (found.limits.T_min, found.limits.T_max) == (93, pytest.approx(369.3, abs=0.5))
    assert "stops at 0.25 Tc" in found.notes[0]
    liquid = recommended_tables(found, Substance(folder))["liquid"]
    assert 1 / liquid["V"] == pytest.approx(
        [PropsSI("Dmolar", "T", 250, "P", 5e6, FLUID)], rel=0.003
    )
    assert "liquid" not in recommended_tables(build(folder, "martin_hou")[0], Substance(folder))


@pytest.mark.pipeline
def test_the_notes_say_what_the_model_rests_on(tmp_path):
    folder = write_substance(tmp_path, FLUID, critical="T: 369.3 K, P: 5.4 MPa")
    notes = " ".join(fitted(folder).notes)
    assert "move Pc by -" in notes and "vapour pressure rests on one laboratory" in notes
