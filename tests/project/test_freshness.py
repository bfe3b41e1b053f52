"""Which raw data a result rests on."""

from chlorotherm.project.freshness import RawData
from tests.synthetic import add_dataset, write_fluid


def test_a_hidden_file_counts_only_if_it_is_a_data_set(tmp_path):
    folder = write_fluid(tmp_path, "R22")
    add_dataset(folder, "~more.csv", "T [K],P [bar]", [(300, 10.97)])
    (folder / "data/.lock").touch()
    assert {"data/~more.csv", "data/.lock"} & set(RawData(folder).own()) == {"data/~more.csv"}
