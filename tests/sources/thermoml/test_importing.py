"""`chlorotherm import`, on synthetic ThermoML reports in the archive's two forms."""

import json

import pytest

from tests.sources.thermoml.reports import (
    BOTH,
    DENSITY,
    PRESSURE,
    T,
    data,
    everything,
    report,
)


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
