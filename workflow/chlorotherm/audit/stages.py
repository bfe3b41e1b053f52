"""How checks are declared and run.

A check is a plain function in a file of checks/, marked with its stage. It is given a Case, which
it cannot change, and yields results. The checks of one stage are all given the same Case, so none
depends on another of its stage.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum
from types import ModuleType
from typing import TypeVar

from chlorotherm.audit.case import Case, Fact, Result
from chlorotherm.audit.engine.laws import Law
from chlorotherm.audit.findings import Expectations, Finding
from chlorotherm.paper.paper import Paper
from chlorotherm.substance.substance import Substance

_OfTables = TypeVar("_OfTables", bound=Callable[[Case], Iterable[Result]])
_OfPaper = TypeVar("_OfPaper", bound=Callable[[Case, Paper, Substance], Iterable[Result]])
_MARK = "audit_check"  # the attribute in which a function carries its AuditCheck


class Stage(Enum):
    """In the order in which they run: causes before symptoms."""

    UNITS = "units of single-phase tables"
    SURFACES = "single-phase cells"
    SCALES = "units of other tables"
    SLIPS = "slipped columns"
    CONSTANTS = "printed constants"
    LAWS = "laws between cells"
    RELATIONS = "cells that break a law"
    CONCLUSIONS = "claims and independent data"

    @property
    def position(self) -> int:
        return list(Stage).index(self)


class MisplacedResult(TypeError):
    """A check has yielded something that the audit would ignore: a fault of the check."""


def _why_ignored(result: object, stage: Stage) -> str | None:
    if isinstance(result, Finding | Expectations):
        return None
    if isinstance(result, Law):
        in_time = stage.position < Stage.RELATIONS.position
        return None if in_time else "laws must come by the stage LAWS, to be judged after it"
    if isinstance(result, Fact):
        return "no later stage could read it" if stage is list(Stage)[-1] else None
    return "a check yields only a Finding, Expectations, a Law or a Fact"


@dataclass(frozen=True)
class AuditCheck:
    function: Callable[..., Iterable[Result]]
    stage: Stage
    needs_paper: bool

    def run(self, case: Case) -> list[Result]:
        if not self.needs_paper:
            results = list(self.function(case))
        elif case.paper and case.substance:
            results = list(self.function(case, case.paper, case.substance))
        else:
            results = []
        for result in results:
            if why := _why_ignored(result, self.stage):
                raise MisplacedResult(
                    f"{self.function.__module__}.{self.function.__name__} yields a "
                    f"{type(result).__name__} at the stage {self.stage.name}, but {why}"
                )
        return results


def check(stage: Stage) -> Callable[[_OfTables], _OfTables]:
    """Mark a function of a Case as a check. It stays the same function."""

    def mark(function: _OfTables) -> _OfTables:
        setattr(function, _MARK, AuditCheck(function, stage, needs_paper=False))
        return function

    return mark


def paper_check(stage: Stage) -> Callable[[_OfPaper], _OfPaper]:
    """The same for one that also takes a paper and its substance. Lone tables skip it."""

    def mark(function: _OfPaper) -> _OfPaper:
        setattr(function, _MARK, AuditCheck(function, stage, needs_paper=True))
        return function

    return mark


def checks_in(module: ModuleType) -> list[AuditCheck]:
    """In the order of the file. A check that it has only imported belongs to another."""
    marked = (member for member in vars(module).values() if hasattr(member, _MARK))
    return [getattr(member, _MARK) for member in marked if member.__module__ == module.__name__]
