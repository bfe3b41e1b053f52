"""Making and upgrading a project."""

import os
import re
import subprocess
import sys

from tests.helpers import ROOT


def test_an_upgrade_replaces_the_workflow_and_keeps_the_old_files(command, tmp_path):
    command("init", "here")
    rule, config = tmp_path / "here/workflow/rules/fit.smk", tmp_path / "here/config/config.yaml"
    current = rule.read_text(encoding="utf-8")
    rule.write_text("an older rule")
    config.write_text("units: SI")
    assert "before_upgrade_1" in command("init", "--upgrade", "here").output
    assert (rule.read_text(encoding="utf-8"), config.read_text()) == (current, "units: SI")
    assert (
        tmp_path / "here/before_upgrade_1/workflow/rules/fit.smk"
    ).read_text() == "an older rule"


def test_a_console_without_greek_letters_gets_them_spelt_out(tmp_path):
    done = subprocess.run(
        [sys.executable, "-m", "chlorotherm", "init", "Δ"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
    )
    assert done.returncode == 0 and done.stdout.startswith(b"Made d.")


def test_the_rules_need_no_shell_and_promise_no_conda():
    rules = "".join(path.read_text("utf-8") for path in ROOT.glob("workflow/rules/*.smk"))
    assert rules.count("run_step(") > 10
    assert not re.search(r"(?m)^\s+(shell|conda):|fcntl", rules)
