import re
from itertools import zip_longest

import openpyxl
import pytest

from tests.helpers import ROOT, edit, records
from tests.printed_tables import gas, save
from tests.reading.test_layouts import long, sat_side_by_side_under_one_header
from tests.workflow.test_manual import blocks_of, follow


@pytest.mark.pipeline
def test_audit_accept_and_strict(copy, command, tmp_path):
    folder = copy("methylene_chloride")
    errata = folder / "papers/seshadri/errata.csv"
    before = errata.read_text(encoding="utf-8")
    assert command("audit", folder, "--csv", "found.csv").exit_code == 0
    (finding,) = (row for row in records(tmp_path / "found.csv") if row["printed"] == "-11515")
    assert list(finding)[:12] == [
        "substance",
        "paper",
        "file",
        "line",
        "quantity",
        "printed",
        "expected",
        "suggested",
        "kind",
        "confidence",
        "status",
        "evidence",
    ]
    lines = (tmp_path / finding["file"]).read_text().splitlines()
    assert "-11515" in lines[int(finding["line"]) - 1]
    assert command("audit", folder, "--strict").exit_code == 1

    command("accept", folder, "--at", f"superheated.csv:{finding['line']}")
    assert errata.read_text(encoding="utf-8").removeprefix(before).count("\n") == 1
    command("audit", folder, "--out", "out")
    corrected = (
        (tmp_path / "out/methylene_chloride/seshadri/corrected/superheated.csv")
        .read_text()
        .splitlines()
    )
    assert [new for old, new in zip(lines, corrected, strict=True) if old != new] == [
        "680.0,100.0,0.4392,-11415,66.63"
    ]
    left = command("accept", folder, "--all").output.partition("name it to accept it:")[2]
    assert command("audit", folder, "--strict").exit_code == 1
    command("accept", folder, *(word for line in left.split("\n") for word in line.split()[:2]))
    assert command("audit", folder, "--strict").exit_code == 0


def test_outputs_never_land_on_a_transcription(copy, command):
    table = copy("methylene_chloride") / "papers/seshadri/saturated.csv"
    before = table.read_bytes()
    assert command("audit", table.parents[2], "--csv", table).exit_code == 2
    assert table.read_bytes() == before


@pytest.mark.pipeline
def test_one_bad_folder_does_not_stop_the_audit(copy, command, tmp_path):
    bad, good = copy("phosgene"), copy("methylene_chloride")
    edit(bad / "papers/seshadri/paper.yaml", "equations:", "equatons:")
    result = command("audit", bad, good, "--csv", "found.csv")
    assert result.exit_code == 2 and "did you mean 'equations'" in result.stderr
    assert {row["substance"] for row in records(tmp_path / "found.csv")} == {"methylene_chloride"}


def misprinted(rows, right, wrong):
    assert sum(row.count(right) for row in rows) == 1
    return [[wrong if text == right else text for text in row] for row in rows]


RIGHT = gas("60", "400")["h"]
WRONG = RIGHT[0] + RIGHT[2] + RIGHT[1] + RIGHT[3:]


@pytest.mark.parametrize(
    "suffix",
    [".txt", ".xlsx", *(pytest.param(s, marks=pytest.mark.pipeline) for s in (".csv", ".ods"))],
)
def test_a_file_is_audited_as_it_is(suffix, command, tmp_path):
    rows = misprinted(sat_side_by_side_under_one_header(), RIGHT, WRONG)
    path = save(tmp_path / f"book{suffix}", rows)
    before = path.read_bytes()
    result = command("audit", path.name, "--out", "out", "--with-suggestions")
    assert result.exit_code == 0 and path.read_bytes() == before
    assert result.stdout.index("side by side") < result.stdout.index(f"{WRONG} -> {RIGHT}")
    assert re.search(r"\d+ numbers, \d+ under no check", result.stdout)
    (finding,) = records(tmp_path / "out/findings.csv")
    sheet = "Table" if suffix in (".xlsx", ".ods") else ""
    assert (finding["sheet"], finding["column"], finding["line"]) == (sheet, "D", "15")

    marked = openpyxl.load_workbook(tmp_path / "out/marked/book.xlsx").worksheets[0]
    commented = [cell for row in marked.iter_rows() for cell in row if cell.comment]
    assert [(cell.coordinate, cell.value) for cell in commented] == [("D15", float(WRONG))]
    assert RIGHT in commented[0].comment.text
    (corrected,) = (tmp_path / "out/corrected").iterdir()
    assert command("audit", corrected, "--strict").exit_code == 0
    assert command("audit", path, "--strict").exit_code == 1
    if not sheet:
        assert corrected.read_text(encoding="utf-8") == before.decode().replace(WRONG, RIGHT)


def test_what_was_not_audited_is_said_and_fails_strict(command, tmp_path):
    rows = [[*row, "Viscosity" if n == 0 else "10.2"] for n, row in enumerate(long())]
    save(tmp_path / "book.xlsx", {"Gas": rows, "Prices": [["pipe", "valve"], ["3", "4"]]})
    result = command("audit", "book.xlsx", "--strict")
    assert result.exit_code == 1
    assert re.search("NOT AUDITED.*column G 'Viscosity'", result.stdout)
    assert re.search("NOT AUDITED.*sheet 'Prices'", result.stdout)
    columns = ("--columns", ",".join([*rows[0][:-1], "-"]))
    assert command("audit", "book.xlsx", "--sheet", "Gas", *columns, "--strict").exit_code == 0


def test_a_bad_file_does_not_stop_the_others(command, tmp_path):
    save(tmp_path / "good.csv", long())
    save(tmp_path / "bare.csv", [row[:3:2] for row in long()[1:]])  # no law tells what they are
    result = command("audit", "bare.csv", "good.csv", "--formula", "NH3")
    assert result.exit_code == 2 and "good.csv: 0 findings" in result.stdout
    assert re.search("bare.csv:1: NOT AUDITED.*--columns", result.stderr)
    assert "not a chemical formula" in command("audit", "good.csv", "--formula", "R-717").stderr


def test_outputs_never_land_on_a_file_that_is_audited(command, tmp_path):
    (tmp_path / "marked").mkdir()
    path = save(tmp_path / "marked/table.csv", long())
    before = path.read_bytes()
    assert command("audit", path, "--csv", path).exit_code == 2
    assert command("audit", path, "--out", ".").exit_code == 2
    assert path.read_bytes() == before


def test_a_paper_takes_any_layout_and_file_name(command, tmp_path):
    paper = tmp_path / "raw_data/ammonia/papers/book"
    paper.mkdir(parents=True)
    substance = "name: ammonia\nformula: NH3\ncritical: {T: 405.6 K, P: 11.36 MPa, source: test}\n"
    (paper.parents[1] / "substance.yaml").write_text(substance)
    save(paper / "R717 gas.txt", misprinted(sat_side_by_side_under_one_header(), RIGHT, WRONG))
    assert f"R717 gas.txt:15 H {WRONG} -> {RIGHT}" in command("audit", paper).stdout
    command("accept", paper, "--at", "R717 gas.txt:15:H")
    assert command("audit", paper, "--strict", "--out", "out").exit_code == 0
    corrected = records(tmp_path / "out/ammonia/book/corrected/R717 gas.csv")
    assert len(corrected) == 28 and RIGHT in [row["H [kJ/kg]"] for row in corrected]
    save(paper / "notes.txt", "Typed in May\n")
    result = command("audit", paper, "--strict")
    assert result.exit_code == 1 and re.search("NOT AUDITED.*notes.txt", result.stdout)


@pytest.mark.pipeline
def test_the_guide_as_it_is_written():
    for _, _, transcript in blocks_of("auditing.md"):
        follow(transcript, ROOT)


def test_a_glob_after_csv_destroys_no_table(command, tmp_path):
    first, second = (save(tmp_path / name, long()) for name in ("a.csv", "b.csv"))
    before = first.read_bytes()
    result = command("audit", "--csv", first, second)
    assert result.exit_code == 2 and "--csv takes the file to write" in result.stderr
    assert first.read_bytes() == before


def test_a_list_of_findings_is_replaced_until_someone_adds_to_it(command, tmp_path):
    words = ("audit", save(tmp_path / "a.csv", long()), "--csv", "found.csv")
    (tmp_path / "found.csv").touch()
    assert command(*words).exit_code == command(*words).exit_code == 0
    edit(tmp_path / "found.csv", "column\n", "column,my remark\n")
    assert command(*words).exit_code == 2


@pytest.mark.parametrize(
    "name", ["findings.csv", "audit.html", "marked/a.csv", "marked/a.xlsx", "corrected/a.csv"]
)
def test_out_replaces_no_file_of_the_user(name, command, tmp_path):
    mine = tmp_path / "out" / name
    mine.parent.mkdir(parents=True)
    mine.write_text("mine")
    result = command(
        "audit", save(tmp_path / "a.csv", long()), "--out", "out", "--with-suggestions"
    )
    assert result.exit_code == 2 and f"out/{name} exists" in result.stderr
    assert list((tmp_path / "out").rglob("*.*")) == [mine] and mine.read_text() == "mine"


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
def test_text_stays_text_in_every_copy(suffix, command, tmp_path):
    notes = ["note", "=1+1", "@SUM(A1)", "-2+3", "+A1"]
    rows = [[*row, note] for row, note in zip_longest(long(), notes, fillvalue="")]
    path = tmp_path / f"a{suffix}"
    if suffix == ".xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        for cell in book.active["G"]:
            cell.data_type = "s"
        book.save(path)
    else:
        delimiter = "," if suffix == ".csv" else "\t"
        path.write_text("\n".join(map(delimiter.join, rows)), encoding="utf-8")
    command("audit", path, "--out", "out", "--with-suggestions")
    copies = list((tmp_path / "out").glob("*/a.*"))
    assert len(copies) >= 2
    for made in copies:
        if made.suffix == ".xlsx":
            cells = openpyxl.load_workbook(made).worksheets[0]["G"][: len(notes)]
            assert [(cell.value, cell.data_type) for cell in cells] == [(n, "s") for n in notes]
        else:
            assert all(f"'{note}\n" in made.read_text(encoding="utf-8") for note in notes[1:])


def test_a_table_for_which_no_check_exists_is_reported_and_fails_nothing(command, tmp_path):
    paper = tmp_path / "ammonia/papers/book"
    paper.mkdir(parents=True)
    substance = "name: ammonia\nformula: NH3\ncritical: {T: 405.6 K, P: 11.36 MPa, source: test}\n"
    (paper.parents[1] / "substance.yaml").write_text(substance)
    save(paper / "superheated.csv", long())
    (paper / "survey.csv").write_text("author,Tc [K],Pc [atm]\nA,405.5,111.3\nB,405.7,112.5\n")
    result = command("audit", "ammonia", "--strict", "--out", "out")
    assert result.exit_code == 0 and re.search("NOT AUDITED.*survey.csv", result.stdout)
    page = (tmp_path / "out/ammonia/book/audit.html").read_text(encoding="utf-8")
    assert 'href="../../../ammonia/papers/book/survey.csv"' in page
