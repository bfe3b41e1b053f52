"""`chlorotherm import`, on synthetic ThermoML reports in the archive's two forms."""

import json

import pytest

from tests.sources.thermoml.reports import (
    HEAD,
    xml,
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
