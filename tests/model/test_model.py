import re
import subprocess
import sys

import pytest

from chlorotherm.model.file import save
from chlorotherm.project.files import write_json
from chlorotherm.tables.for_coolprop import coolprop_fluids
from chlorotherm.tables.for_thermo import thermo_correlations
from tests.helpers import ATM, ROOT, model


@pytest.mark.pipeline
def test_the_examples_of_the_manual_run(tmp_path):
    found, folder = model("chloroform", "recommended"), tmp_path / "results/chloroform/recommended"
    save(found, folder / "model.json")
    write_json(folder / "thermo.json", thermo_correlations(found))
    write_json(folder / "coolprop.json", coolprop_fluids(found))
    page = (ROOT / "docs/library.md").read_text(encoding="utf-8")
    examples = re.findall(r"(?s)```python\n(.*?)```", page)
    code = "\n".join(examples) + "\nprint(density, pressure(350))"
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    expected = [found.molar_mass / found.state(T=298.15, P=ATM).V, found.saturation(T=350).P]
    assert list(map(float, printed.split())) == pytest.approx(expected, rel=1e-6)
