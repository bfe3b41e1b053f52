"""The tutorial and the notebooks, as they are written."""

import re
import shlex
import subprocess
import sys

import nbformat
import pytest
from nbclient import NotebookClient

from tests.helpers import ROOT, project_of

pytestmark = pytest.mark.pipeline


NUMBER = r"-?\d+\.?\d*"


def is_shown(shown, printed):
    """A value may move by a third of its interval, as it does between platforms and versions."""
    if not re.search(rf"\d ± {NUMBER} ", shown):
        return shown == printed
    if re.sub(NUMBER, "", shown) != re.sub(NUMBER, "", printed):
        return False
    (value, u), (new_value, new_u) = (
        map(float, re.search(rf"({NUMBER}) ± ({NUMBER})", line).groups())
        for line in (shown, printed)
    )
    return abs(new_value - value) <= u / 3 and abs(new_u - u) <= u / 3


def follow(transcript, folder):
    """Type each command, and find the lines that the page shows, in their order."""
    for typed, shown in re.findall(r"(?m)^\$ (.*)\n((?:[^$].*\n)*)", transcript):
        words = [sys.executable, "-m", *shlex.split(typed)]
        done = subprocess.run(words, cwd=folder, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stderr
        printed = iter(done.stdout.splitlines())
        for line in shown.splitlines():
            assert line == "..." or any(is_shown(line, other) for other in printed), done.stdout


def blocks_of(page):
    """The words before each block of code, its language and its content."""
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(r"(?s)(.*?)```(\w+)\n(.*?)```", text)


def test_the_tutorial_as_it_is_written(tmp_path):
    folder, blocks = project_of(tmp_path / "project"), blocks_of("adding-a-substance.md")
    assert [language for _, language, _ in blocks] == ["console", "csv", "yaml", "console"]
    for words, language, content in blocks:
        if language == "console":
            follow(content, folder)
        else:
            with (folder / re.findall("`(.*?)`", words)[-1]).open("a", encoding="utf-8") as file:
                file.write(content)


def test_the_example_of_a_substance(tmp_path):
    (_, _, settings), (_, _, transcript) = blocks_of("substances.md")
    (tmp_path / "raw_data/chloroform").mkdir(parents=True)
    (tmp_path / "raw_data/chloroform/substance.yaml").write_text(settings, encoding="utf-8")
    follow(transcript, tmp_path)


def test_the_example_of_handbooks(tmp_path):
    follow(blocks_of("handbooks.md")[0][2], tmp_path)


@pytest.mark.parametrize(
    "path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.stem
)
def test_notebooks_run(path, tmp_path):
    notebook = NotebookClient(
        nbformat.read(path, as_version=4), timeout=600, resources={"metadata": {"path": tmp_path}}
    ).execute()
    assert sum(bool(cell.get("outputs")) for cell in notebook.cells) >= 3
