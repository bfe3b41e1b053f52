"""`chlorotherm import`, on synthetic ThermoML reports in the archive's two forms."""

import pytest

from chlorotherm.errors import InputError
from chlorotherm.reading.yaml_file import read_yaml
from chlorotherm.sources.yaml_append import with_datasets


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
