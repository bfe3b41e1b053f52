"""`chlorotherm import`, on a synthetic report."""

import json
import shlex

from tests.sources.thermoml.reports import DENSITY, HEAD, P, T, data, report


def test_the_suggested_option_can_be_pasted_into_a_shell(command, tmp_path):
    name = "2,2'-odd $(name)"
    (tmp_path / "substance.yaml").write_text(HEAD)
    content = report(data(DENSITY, 1250, {T: 298, P: 5000}), names=[name])
    (tmp_path / "r.json").write_text(json.dumps(content))
    words = ("import", "r.json", "--into", ".")
    suggested = shlex.split(command(*words).output.rpartition("give ")[2])
    assert suggested == ["--compound", name]
    assert "1 value of density" in command(*words, *suggested).output
