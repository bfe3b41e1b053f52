"""YAML with line numbers."""

import pytest

from chlorotherm.errors import InputError
from chlorotherm.reading.yaml_file import Schema, read_yaml
from tests.printed_tables import save


class Sample(Schema):
    name: str


def test_scalars_stay_text_and_know_their_lines(tmp_path):
    text = "a: &base {x: 1.50, y: no}\nb:\n  <<: *base\n  y: ~\nc:\n  - '~'\n"
    document = read_yaml(save(tmp_path / "a.yaml", text))
    assert document.content["b"] == {"x": "1.50", "y": None}
    assert document.content["c"] == ["~"]
    assert (document.line("c", 0), document.line("b", "absent")) == (6, 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name: a\nname: b\n", ":2: the key 'name' stands twice"),
        ("name: a\n---\nname: b\n", ":3: a second YAML document"),
        ("name: *a\n", ":1: .a has no anchor"),
        ("name: a: b\n", ":1: not YAML"),
        ("name: a\nnmae: b\n", ":2: nmae: unknown key; did you mean 'name'"),
        ("[" * 30 + "]" * 30, ":1: over the limit"),
    ],
)
def test_faults_name_their_line(text, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read_yaml(save(tmp_path / "a.yaml", text)).validate(Sample)
