import sys
from dataclasses import dataclass

import pytest

from chlorotherm.audit import checks, run
from chlorotherm.audit.case import Fact
from chlorotherm.audit.engine.laws import Law, Nature
from chlorotherm.audit.stages import (
    AuditCheck,
    MisplacedResult,
    Stage,
    check,
    paper_check,
)
from chlorotherm.reading.printed import MassOrigin, TableSet
from tests.audit.synthetic import case, printed, table
from tests.helpers import recipe

RECIPE = recipe("Adding a check to the audit")
LAW = Law("x = 0", Nature.IDENTITY, [], lambda x: x)


@dataclass
class Note(Fact):
    text: str


def test_a_new_file_is_all_that_a_new_check_takes(tmp_path, monkeypatch):
    Cv = [20.81 + 1.37 * n for n in range(8)]
    gamma = printed([1 + 8.31 / each for each in Cv], ".3f")
    right = gamma[3]
    gamma[3] = right.replace("1.3", "1.8")
    ratios = table(Cp=printed([each + 8.31 for each in Cv]), Cv=printed(Cv), gamma=gamma)
    tables = TableSet([ratios], 0.1, MassOrigin.GIVEN)
    assert run.audit_tables(tables).findings == []

    (tmp_path / "ratios.py").write_text(RECIPE, encoding="utf-8")
    monkeypatch.setattr(checks, "__path__", [*checks.__path__, str(tmp_path)])
    monkeypatch.setattr(run, "CHECKS", run.find_checks())
    del sys.modules[f"{checks.__name__}.ratios"]
    (finding,) = run.audit_tables(tables).findings
    assert (finding.cell, finding.suggested) == (ratios.columns["gamma"][3], right)
    assert "γ = Cp/Cv" in finding.evidence


def test_a_check_stays_the_function_that_it_was():
    def function(case):
        return []

    assert check(Stage.LAWS)(function) is function
    assert paper_check(Stage.LAWS)(function) is function


def test_no_check_is_found_twice_and_every_stage_has_one():
    found = run.find_checks()
    assert len({each.function for each in found}) == len(found)
    assert {each.stage for each in found} == set(Stage)


@pytest.mark.parametrize(
    ("stage", "result", "why"),
    [
        (Stage.RELATIONS, LAW, "laws must come by the stage LAWS"),
        (Stage.CONCLUSIONS, LAW, "laws must come by the stage LAWS"),
        (Stage.CONCLUSIONS, Note("late"), "no later stage could read it"),
        (Stage.UNITS, "a finding, in words", "yields only"),
        (Stage.LAWS, [LAW], "yields only"),
    ],
)
def test_a_result_that_would_be_ignored_is_an_error(stage, result, why):
    def careless(case):
        yield result

    with pytest.raises(MisplacedResult, match=f"careless yields .* {stage.name}, but .*{why}"):
        AuditCheck(careless, stage, needs_paper=False).run(case())


def test_laws_and_facts_in_time_reach_the_next_stage():
    results = AuditCheck(lambda case: [LAW, Note("a")], Stage.LAWS, needs_paper=False).run(case())
    later = case().after(results)
    assert later.laws == (LAW,) and later.known(Note) == [Note("a")]


def test_tables_without_a_paper_skip_its_checks():
    assert AuditCheck(lambda *_: [LAW], Stage.LAWS, needs_paper=True).run(case()) == []
