"""Reports into a substance's folder. Nothing is written until every file has been read."""

import math
import shlex
import shutil
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from chlorotherm.errors import InputError, Problem, collecting
from chlorotherm.project.files import atomic, write_text
from chlorotherm.project.locks import changing
from chlorotherm.project.paths import files_in
from chlorotherm.reading.formula import elements, parse_formula
from chlorotherm.reading.yaml_file import Document, read_yaml
from chlorotherm.sources.file_text import csv_text
from chlorotherm.sources.thermoml.compounds import Wanted, is_component, names_of
from chlorotherm.sources.thermoml.measurements import UNITS, Batch, DataSet, Measurement
from chlorotherm.sources.thermoml.report import Article, article_of, read_report
from chlorotherm.sources.yaml_append import Entry, with_datasets


@dataclass
class Harvest:
    """What one report holds of the substance."""

    path: Path
    article: Article
    taken: dict[Batch, list[Measurement]] = field(default_factory=lambda: defaultdict(list))
    left: Counter[str] = field(default_factory=Counter)  # how many values, by the reason
    equations: int = 0  # of the substance; they are not read
    outcomes: dict[Batch, str] = field(default_factory=dict)  # what became of each


def harvest(path: Path, wanted: Wanted) -> Harvest:
    root = read_report(path)
    found = Harvest(path, article_of(root))
    compounds = {compound: wanted.matches(compound) for compound in root.iterfind("Compound")}
    molar_mass = float(parse_formula(wanted.formula).mass) / 1e3
    for element in root.iterfind("PureOrMixtureData"):
        components = element.findall("Component")
        members = [x for x in compounds if any(is_component(x, part) for part in components)]
        count = len(element.findall("NumValues/PropertyValue"))
        if len(components) == 1 and members and compounds[members[0]]:
            found.equations += len(element.findall("Equation"))
            for value in DataSet(element, members[0], molar_mass).values():
                if isinstance(value, str):
                    found.left[value] += 1
                else:
                    found.taken[value.batch].append(value)
        elif len(components) > 1:
            found.left["Mixtures"] += count
        elif members and wanted.has_formula_of(members[0]):
            name = next(iter(names_of(members[0])), "")
            doubt = f"it may be an isomer; if it is not, give --compound {shlex.quote(name)}"
            reason = doubt if compounds[members[0]] is None else "an isomer"
            found.left[f"{name or 'An unnamed compound'}: {reason}"] += count
        else:
            found.left["Other compounds"] += count
    found.left["Reactions"] += len(root.findall("ReactionData/NumValues/PropertyValue"))
    found.left = +found.left
    return found


def _table(column: str, rows: list[Measurement], source: str) -> str:
    unit = UNITS[column]
    columns: dict[str, Sequence[object]] = {"T [K]": [row.T for row in rows]}
    if not math.isnan(rows[0].P):
        columns["P [kPa]"] = [row.P for row in rows]
    columns[f"{column} [{unit}]"] = [row.value for row in rows]
    columns[f"u_{column} [{unit}]"] = [float(f"{row.u:.3g}") for row in rows]
    columns["phase"] = [row.phase for row in rows]
    columns["source"] = [source for _ in rows]
    return csv_text(list(columns), zip(*columns.values(), strict=True))


def _wanted(document: Document, called: str) -> Wanted:
    """From as little as a skeleton holds: the rest of substance.yaml need not be filled in yet."""
    content = document.content if isinstance(document.content, dict) else {}
    name, formula, cas = (str(content.get(key) or "").strip() for key in ("name", "formula", "cas"))
    wanted = Wanted.identified(name, formula, cas, called)
    if not elements(wanted.formula):
        cause = "the substance is found by its formula; write the like of CH3Cl"
        raise InputError(document.problem(("formula",), cause))
    if not isinstance(content.get("datasets") or [], list):
        raise InputError(document.problem(("datasets",), "expected a list"))
    return wanted


def _store(harvests: list[Harvest], folder: Path) -> None:
    """Write the new files, list them in substance.yaml, and note what became of each column."""
    document = read_yaml(folder / "substance.yaml")
    datasets = document.content.get("datasets") or []
    listed = {str(entry.get("file")) for entry in datasets if isinstance(entry, dict)}
    present = {
        file.relative_to(folder).as_posix(): file.read_bytes().replace(b"\r\n", b"\n")
        for file in files_in(folder / "data")
        if file.suffix == ".csv"
    }
    files: dict[str, str] = {}
    entries: list[Entry] = []
    for found in harvests:
        for batch, rows in found.taken.items():
            ending = "" if batch.kind == "measured" else f"_{batch.kind}"
            name = f"data/thermoml/{found.article.key}_{batch.column}{ending}.csv"
            text = _table(batch.column, rows, found.article.citation)
            # The user may have renamed the file, or edited it.
            same = [other for other in sorted(listed) if present.get(other) == text.encode()]
            if same:
                found.outcomes[batch] = f"already in {same[0]}"
            elif present.get(name, text.encode()) != text.encode():
                found.outcomes[batch] = f"not written: {name} exists and differs, and is kept"
            else:
                found.outcomes[batch] = f"to {name}"
                files[name], present[name] = text, text.encode()
                if name not in listed:
                    entry = {"file": name, "kind": batch.kind, "source": found.article.citation}
                    entries.append({**entry, "ignore": ["phase"]})
                    listed.add(name)

    settings = with_datasets(document.path, entries) if entries else None
    for name, text in files.items():
        write_text(folder / name, text)
    if settings:
        with atomic(document.path.resolve()) as scratch:
            scratch.write_bytes(settings)
            shutil.copymode(document.path, scratch)


def import_reports(paths: Sequence[Path], folder: Path, called: str = "") -> list[Harvest]:
    wanted = _wanted(read_yaml(folder / "substance.yaml"), called)
    harvests = []
    problems: list[Problem] = []
    for path in paths:
        with collecting(problems):
            harvests.append(harvest(path, wanted))
    if problems:
        raise InputError(*problems)
    with changing(folder):
        _store(harvests, folder)
    return harvests
