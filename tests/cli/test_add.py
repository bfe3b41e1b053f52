def test_a_skeleton_says_all_that_it_lacks(command, tmp_path):
    assert command("add", "1,2-dichloroethane").exit_code == 0
    lacks = command("check", "raw_data/1,2-dichloroethane").stderr
    assert all(word in lacks for word in ("formula", "critical.source", "ideal_gas.csv:1"))
    assert command("add", "1,2-dichloroethane").exit_code == command("add", "../up").exit_code == 2


def test_init_overwrites_nothing(command, tmp_path):
    assert command("init", "here").exit_code == 0
    (tmp_path / "here/Snakefile").write_text("mine")
    assert command("init", "here").exit_code == 2
    assert (tmp_path / "here/Snakefile").read_text() == "mine"
