"""`chlorotherm import`, on synthetic ThermoML reports in the archive's two forms."""

import json
from xml.sax.saxutils import escape

import pytest

from chlorotherm.errors import InputError
from chlorotherm.reading.yaml_file import read_yaml
from chlorotherm.sources.yaml_append import with_datasets
from chlorotherm.substance.substance import Substance

T, P = "Temperature, K", "Pressure, kPa"
PRESSURE, DENSITY = "Vapor or sublimation pressure, kPa", "Mass density, kg/m3"
CP = "Molar heat capacity at constant pressure, J/K/mol"
BOTH = ("Liquid", "Gas")
HEAD = "name: 1,2-dichloroethane\nformula: C2H4Cl2\ncritical: {T: 561.6 K, P: 5.4 MPa, source: a}\n"
M = 0.098959


def data(name, value, at, phases=("Liquid",), of=(1,), definition=None, **stated):
    return {
        "Component": [{"RegNum": {"nOrgNum": number}} for number in of],
        "Property": [
            {
                "nPropNumber": 1,
                "Property-MethodID": {"PropertyGroup": {"Group": {"ePropName": name}}},
                "PropPhaseID": {"ePropPhase": phases[0]},
                "ePresentation": "Direct value, X",
            }
            | (definition or {})
        ],
        "PhaseID": [{"ePhase": phase} for phase in phases],
        "Constraint": [
            {"ConstraintID": {"ConstraintType": {"e": key}}, "nConstraintValue": number}
            for key, number in at.items()
            if key != T
        ],
        "Variable": [{"nVarNumber": 1, "VariableID": {"VariableType": {"eTemperature": T}}}],
        "NumValues": [
            {
                "VariableValue": [{"nVarNumber": 1, "nVarValue": at[T]}] if T in at else [],
                "PropertyValue": [{"nPropNumber": 1, "nPropValue": value} | stated],
            }
        ],
    }


def report(*sets, names=("ethylene chloride", "ethane, 1,1-dichloro-"), **identity):
    return {
        "Citation": {
            "sAuthor": ["Müller, A.[Anna]", "=Roe, B."],
            "sPubName": "J. Synthetic: Data",
            "yrPubYr": 2020,
            "sVol": "1",
            "sPage": "2-3",
            "sDOI": "10.0/x",
        },
        "Compound": [
            {"RegNum": {"nOrgNum": n}, "sCommonName": [name], "sFormulaMolec": "C2H4Cl2"} | identity
            for n, name in enumerate(names, start=1)
        ],
        "PureOrMixtureData": list(sets),
    }


def xml(content):
    if not isinstance(content, dict):
        return escape(str(content))
    return "".join(
        f"<{tag}>{xml(item)}</{tag}>"
        for tag, value in content.items()
        for item in (value if isinstance(value, list) else [value])
    )


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "x").mkdir()
    (tmp_path / "x/substance.yaml").write_text(HEAD)
    return tmp_path / "x"


@pytest.fixture
def run(command, tmp_path, folder):
    def run(content, *options, form="xml"):
        text = f'<DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">{xml(content)}'
        text = json.dumps(content) if form == "json" else f"{text}</DataReport>"
        (tmp_path / f"r.{form}").write_text(text, encoding="utf-8")
        done = command("import", f"r.{form}", "--into", folder, *options)
        assert done.exit_code == 0, done.output
        return done.output

    return run


def everything(folder):
    return {path: path.read_bytes() for path in folder.rglob("*.*")}


@pytest.mark.parametrize("form", ["xml", "json"])
@pytest.mark.parametrize(
    ("stated", "expected"),
    [
        (data(PRESSURE, 10.6, {T: 298}, BOTH), ("P", 298, 10600)),
        (data("Normal boiling temperature, K", 356.6, {}, BOTH), ("P", 356.6, 101325)),
        (data("Boiling temperature at pressure P, K", 336, {P: 50}, BOTH), ("P", 336, 5e4)),
        (data(DENSITY, 1250, {T: 298, P: 5000}), ("rho", 298, 1250 / M, 5e6)),
        (data("Molar volume, m3/mol", 8e-5, {T: 298}, BOTH), ("rho_l", 298, 12500)),
        (data(DENSITY, 3.5, {T: 356}, BOTH[::-1]), ("rho_g", 356, 3.5 / M)),
        (
            data("Compressibility factor", 0.9, {T: 500, P: 900}, ["Gas"]),
            ("rho", 500, 240.545, 9e5),
        ),
        (data(CP, 129, {T: 360, P: 101}), ("Cp_l", 360, 129)),
        (data(CP, 90, {T: 400, P: 101}, ["Gas"]), ("Cp", 400, 90, 101e3)),
        (data(CP, 77, {T: 298}, ["Ideal gas"]), ("Cp_ideal", 298, 77)),
        (
            data("Specific heat capacity at saturation pressure, J/K/kg", 1300, {T: 298}, BOTH),
            ("Cs_l", 298, 1300 * M),
        ),
        (
            data("Molar enthalpy of vaporization or sublimation, kJ/mol", 35, {T: 298}, BOTH),
            ("dH_vap", 298, 35e3),
        ),
        (data("Speed of sound, m/s", 1230, {T: 298, P: 1e4}), ("w", 298, 1230, 1e7)),
        (data("2nd virial coefficient, m3/mol", -8e-4, {T: 370}, ["Gas"]), ("B", 370, -8e-4)),
    ],
)
def test_each_property_becomes_its_column(run, folder, form, stated, expected):
    run(report(stated), form=form)
    substance = Substance(folder)
    (point,) = substance.points()
    assert (point.quantity, point.kind, substance.warnings) == (expected[0], "measured", [])
    found = (point.T, point.value, point.P)[: len(expected) - 1]
    assert found == pytest.approx(expected[1:], rel=2e-5)
    assert "Müller and =Roe, J. Synthetic: Data 1, 2-3 (2020), doi:10.0/x" in point.source


@pytest.mark.parametrize(
    ("definition", "stated", "u"),
    [
        ({}, {"PropUncertainty": {"nStdUncertValue": 0.1}}, 200),
        ({}, {"PropUncertainty": {"nExpandUncertValue": 0.1}}, 100),
        (
            {"CombinedUncertainty": {"nCombCoverageFactor": 4}},
            {
                "CombinedUncertainty": {"nCombExpandUncertValue": 0.6},
                "PropUncertainty": {"nStdUncertValue": 0.01},
            },
            300,
        ),
    ],
)
def test_uncertainties_become_95_percent_half_widths(run, folder, definition, stated, u):
    run(report(data(PRESSURE, 10.6, {T: 298}, BOTH, definition=definition, **stated)))
    assert Substance(folder).points()[0].u == pytest.approx(u)


@pytest.mark.parametrize(
    ("stated", "reason"),
    [
        (data(DENSITY, 1170, {T: 298, P: 101}, of=[2]), "1,1-dichloro-: an isomer"),
        (data(DENSITY, 1200, {T: 298, P: 101}, of=[1, 2]), "Mixtures"),
        (data(PRESSURE, 0.1, {T: 230}, ["Crystal", "Gas"]), "of the phase 'Crystal'"),
        (data("Viscosity, Pa*s", 8e-4, {T: 298}), "Viscosity, Pa*s: not a property"),
        (data("Critical temperature, K", 561.6, {}, BOTH), "561.6; to use it"),
        (data(DENSITY, 1250, {P: 101}), "without its temperature"),
        (data(DENSITY, "many", {T: 298}), "no usable number"),
        (data(DENSITY, 1.01, {T: 298}, definition={"ePresentation": "Ratio"}), "a ratio"),
    ],
)
def test_what_is_left_is_listed(run, folder, stated, reason):
    before = everything(folder)
    assert reason in run(report(stated))
    assert everything(folder) == before


@pytest.mark.pipeline  # an unknown name loads the whole index of names
def test_an_unknown_name_is_taken_only_on_the_users_word_or_by_its_key(run, folder):
    stated, names = data(DENSITY, 1250, {T: 298}), ["solvent 7"]
    assert "--compound 'solvent 7'" in run(report(stated, names=names))
    other = report(stated, names=names, sStandardInChIKey="SCYULBFZEHDVBN-UHFFFAOYSA-N")
    assert "an isomer" in run(other)
    assert "to data/" in run(report(stated, names=names), "--compound", "Solvent 7")
    same = report(stated, names=names, sStandardInChIKey="WSLDOOZREJYCGB-UHFFFAOYSA-N")
    assert "already in" in run(same)


def test_importing_again_changes_nothing_even_after_edits(run, folder):
    content = report(data(PRESSURE, 10.6, {T: 298}, BOTH), data(DENSITY, 1250, {T: 298}))
    run(content)
    pressures, densities = sorted((folder / "data/thermoml").iterdir())
    settings = folder / "substance.yaml"
    settings.write_bytes(settings.read_bytes().replace(pressures.name.encode(), b"mine.csv"))
    pressures.rename(pressures.with_name("mine.csv"))
    densities.write_bytes(densities.read_bytes().replace(b"1250", b"1251"))
    before = everything(folder)
    output = run(content, form="json")
    assert "already in data/thermoml/mine.csv" in output and "differs, and is kept" in output
    assert everything(folder) == before


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('<!DOCTYPE a [<!ENTITY b "c">]><DataReport>&b;</DataReport>', "1: a DOCTYPE"),
        ("<DataReport>\n<Compound>", "2: neither"),
        ("T [K],P [kPa]\n", "1: neither"),
        ("", "1: neither"),
        ("<html/>", "1: this is not a ThermoML"),
        ('{"Compound":\n', "2: not JSON"),
        ('{"a":' * 5000 + "1" + "}" * 5000, "1: the file is nested"),
        (" " * 20_000_001, "1: the file is larger"),
    ],
    ids=range(8),
)
def test_one_bad_file_stops_the_whole_import(command, tmp_path, folder, text, cause):
    (tmp_path / "good.json").write_text(json.dumps(report(data(DENSITY, 1250, {T: 298}))))
    (tmp_path / "bad.xml").write_text(text)
    before = everything(folder)
    done = command("import", "good.json", "bad.xml", "--into", folder)
    assert done.exit_code == 2 and f"bad.xml:{cause}" in done.stderr
    assert everything(folder) == before


@pytest.mark.parametrize(
    ("encoding", "newline"),
    [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\n")],
)
@pytest.mark.parametrize(
    "text",
    [
        "name: é  # datasets: none",
        "name: é\ndatasets:  # soon\n# end\n",
        "datasets: []  # é\nname: x\n",
        "datasets: [{file: a}, ]\n",
        "datasets:\n- file: a  # é\n  source:\n\n# the critical point\ncritical: {T: 1}\n",
        "---\ndatasets:\n    -   {file: a}\n    # - {file: b}\n...\n",
        "datasets:\n  -\n    file: a\n    source: |\n      two\n      lines\nname: é\n",
        "datasets:\n\t- file: a\n\t\tsource: é\n",
        "datasets:\n  - {file: a, source: &s é}\n  - file: b\n    source: *s\n",
        '{"name": "é",\n "critical": {"T": 1}}',
    ],
)
def test_the_users_yaml_keeps_every_byte(tmp_path, text, encoding, newline):
    path, entry = tmp_path / "substance.yaml", {"file": "data/n.csv", "source": "Žák: #1, {a}"}
    raw = text.replace("\n", newline).encode(encoding)
    path.write_bytes(raw)
    before = read_yaml(path).content
    changed = with_datasets(path, [entry])
    added = len(changed) - len(raw)
    assert any(changed[:at] + changed[at + added :] == raw for at in range(len(raw) + 1))
    path.write_bytes(changed)
    assert read_yaml(path).content == before | {
        "datasets": [*(before.get("datasets") or []), entry]
    }


def test_yaml_that_cannot_be_extended_is_refused(tmp_path):
    path = tmp_path / "substance.yaml"
    path.write_text("spare: &mine [{file: a}]\ndatasets: *mine\n")
    with pytest.raises(InputError, match=":2: data sets cannot be added"):
        with_datasets(path, [{"file": "b"}])
