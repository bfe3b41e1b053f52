import pytest

from chlorotherm.substance.substance import Substance


@pytest.fixture
def add(command, tmp_path):
    def add(name, *options):
        done = command("add", name, "--from-handbooks", *options)
        assert done.exit_code == 0, done.output
        return Substance(tmp_path / "raw_data" / name), done.output

    return add
