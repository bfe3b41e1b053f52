"""Two commands at once both take effect. The reports here are synthetic."""

import json
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from chlorotherm.errors import ChlorothermError
from chlorotherm.paper import errata
from chlorotherm.project import locks
from chlorotherm.reading.printed import Cell
from chlorotherm.reading.units import NO_UNIT
from chlorotherm.sources.thermoml import importing
from chlorotherm.substance.substance import Substance
from tests.sources.thermoml.reports import DENSITY, HEAD, P, T, data, report


def write_slowly(monkeypatch, module):
    """Without a lock, every command would then read before any has written."""
    write_text = module.write_text

    def slowly(path, text):
        time.sleep(0.1)
        write_text(path, text)

    monkeypatch.setattr(module, "write_text", slowly)


def test_two_imports_both_list_their_files(tmp_path, monkeypatch):
    (tmp_path / "substance.yaml").write_text(HEAD)
    paths = [tmp_path / f"{year}.json" for year in (2020, 2021)]
    for path in paths:
        content = report(data(DENSITY, 1250, {T: 298, P: 5000}))
        content["Citation"] |= {"yrPubYr": path.stem, "sDOI": f"10.0/{path.stem}"}
        path.write_text(json.dumps(content))
    write_slowly(monkeypatch, importing)
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda path: importing.import_reports([path], tmp_path), paths))
    assert len(Substance(tmp_path).spec.datasets) == 2


def test_two_acceptances_both_stand_in_the_errata(tmp_path, monkeypatch):
    (tmp_path / "t.csv").touch()
    cells = [Cell(Path("t.csv"), line, "V", "1", NO_UNIT) for line in (2, 3)]
    write_slowly(monkeypatch, errata)
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda cell: errata.add_errata(tmp_path, [(cell, "7", "", "why")]), cells))
    assert {erratum.line for erratum in errata.read_errata(tmp_path)} == {2, 3}
    assert {path.name for path in tmp_path.iterdir()} == {"t.csv", "errata.csv"}


def test_a_lock_that_is_not_given_up_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(locks, "_PATIENCE", 0)
    with locks.changing(tmp_path), ThreadPoolExecutor() as pool:
        second = pool.submit(locks.changing(tmp_path).__enter__)
        with pytest.raises(ChlorothermError, match="delete .*chlorotherm.lock"):
            second.result()
