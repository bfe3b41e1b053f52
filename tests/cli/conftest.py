from dataclasses import replace

import pytest

from chlorotherm.model.file import save
from chlorotherm.substance.substance import Substance
from chlorotherm.tables.states import recommended_tables
from chlorotherm.tables.table_files import UnitSystem, write_tables
from tests.helpers import RAW_DATA, model


@pytest.fixture
def built(tmp_path):
    found, folder = (
        replace(model("chlorine", "recommended"), substance="=1+1"),
        tmp_path / "results/chlorine/recommended",
    )
    save(found, folder / "model.json")
    tables = recommended_tables(found, Substance(RAW_DATA / "chlorine"))
    write_tables(tables, UnitSystem(found), {name: folder / f"{name}.csv" for name in tables})
    return found, folder
