import pytest

from chlorotherm.substance.substance import Substance
from tests.substance.stated import CRITICAL


@pytest.fixture
def substance(tmp_path):
    def write(*datasets, head=CRITICAL, formula="CHCl3"):
        listed = "".join(f"  - {{{dataset}, source: s}}\n" for dataset in datasets)
        text = f"name: x\nformula: {formula}\n{head}datasets:{'' if listed else ' []'}\n{listed}"
        (tmp_path / "substance.yaml").write_text(text, encoding="utf-8")
        return Substance(tmp_path)

    return write
