"""A survey of the handbooks as the text of a substance's folder."""

import math
import textwrap
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from chlorotherm.reading.formula import elements
from chlorotherm.sources.file_text import csv_text, yaml_text
from chlorotherm.sources.handbooks.comparison import Judgement, kind_of
from chlorotherm.sources.handbooks.shelf import Entry
from chlorotherm.sources.handbooks.sound import estimate_sound
from chlorotherm.sources.handbooks.survey import QUANTITIES, Survey, shown
from chlorotherm.substance.datasets.correlation import StatedCorrelation
from chlorotherm.substance.reference import ELEMENT_ENTHALPY
from chlorotherm.thermo.correlations.forms import STATED_FORMS

# quantity: (the file for single values, their unit)
_FILES = {
    "P": ("vapour_pressure", "Pa"),
    "rho_l": ("liquid_density", "kg/m^3"),
    "dH_vap": ("enthalpy_of_vaporization", "J/mol"),
    "Cp_l": ("liquid_heat_capacity", "J/(mol K)"),
    "Cp_ideal": ("ideal_gas", "J/(mol K)"),
}
_KNOT_MISS = 0.2  # relative: how closely an equation's uncertainty is written
_WHOLE_SHARE = 0.95  # a weight this near to 1 is not worth writing
_WIDTH = 100


def _comment(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(
        text, _WIDTH, initial_indent=f"{indent}# ", subsequent_indent=f"{indent}# "
    )


def _percent(fraction: float) -> str:
    return f"{float(f'{100 * fraction:.2g}'):g}"


def _constant(survey: Survey, name: str, key: str, with_u: bool = True) -> Iterator[str]:
    if not (found := survey.constants.get(name)):
        return
    books = defaultdict(list)
    for value in found.sound:
        books[shown(name, value.value)].append(value.book.label)
    listed = "; ".join(f"{text.split()[0]} ({', '.join(labels)})" for text, labels in books.items())
    doubt = "" if found.verified else ". It may be an estimate: these books do not say."
    yield from _comment(listed + doubt, "  ")
    yield f"  {key}: {shown(name, found.value)}"
    u = survey.uncertainty(name)
    if with_u and key == "T":
        yield f"  u_T: {float(f'{u * found.value:.2g}'):g} K"
    elif with_u:
        yield f"  u_{key}: {_percent(u)} %"


def _section(survey: Survey, title: str, with_u: bool, **keys: str) -> Iterator[str]:
    """`keys` gives each constant's key in the section."""
    cited = defaultdict(list)
    for name, key in keys.items():
        if name in survey.constants:
            cited[survey.constants[name].chosen.book].append(key)
    if not cited:
        return
    yield from ("", f"{title}:")
    for name, key in keys.items():
        yield from _constant(survey, name, key, with_u)
    if len(cited) == 1:
        sources = [book.citation for book in cited]
    else:
        sources = [f"{' and '.join(found)} from {book.citation}" for book, found in cited.items()]
    yield f"  source: {yaml_text('; '.join(sources))}"


def _uncertainty(judgement: Judgement) -> str:
    """At as few temperatures as give the rest, when they are joined by straight lines."""
    T, u = judgement.T, judgement.u
    places = sorted({0, len(T) - 1})
    while (misses := np.abs(np.log(np.interp(T, T[places], u[places]) / u))).max() > _KNOT_MISS:
        places = sorted([*places, int(misses.argmax())])
    knots = {round(T[place]): _percent(u[place]) for place in places}
    if len(set(knots.values())) == 1:
        return f"{set(knots.values()).pop()} %"
    return "{" + ", ".join(f"{T} K: {u} %" for T, u in knots.items()) + "}"


def _speed_of_sound(survey: Survey) -> Iterator[str]:
    if not (sound := estimate_sound(survey.liquid)):
        return
    yield from ("", "  # Speed of sound", "  - form: polynomial  # A + B T", "    of: w_l")
    yield f"    constants: {{A: {sound.intercept:.5g}, B: {sound.slope:.5g}}}"
    yield from ("    unit: m/s", "    T_unit: K")
    yield f"    range: [{sound.low:g} K, {sound.high:g} K]"
    yield f"    uncertainty: {_percent(sound.u)} %"
    yield "    kind: estimated"
    yield "    source: A regression on other liquids' measured speeds of sound"


def _equation(entry: Entry, equation: StatedCorrelation, judgement: Judgement) -> Iterator[str]:
    form = STATED_FORMS[equation.form]
    yield f"  - form: {equation.form}  # {form.equation}"
    yield f"    of: {entry.of}"
    constants = ", ".join(f"{name}: {x:.10g}" for name, x in equation.constants.items())
    yield f"    constants: {{{constants}}}"
    if not form.unit:
        yield f"    unit: {equation.unit.text}"
    if form.any_temperature_scale:
        yield "    T_unit: K"
    note = f"  # assumed: {entry.note}" if entry.note else ""
    yield f"    range: [{equation.low:g} K, {equation.high:g} K]{note}"
    yield f"    uncertainty: {_uncertainty(judgement)}"
    if not judgement.share:
        yield f"    weight: 0  # it {judgement.fault}"
    elif judgement.share < _WHOLE_SHARE:
        labels = dict.fromkeys(
            "another part of this book" if copy.book is entry.book else copy.label
            for copy in judgement.copies
        )
        yield f"    weight: {judgement.share:.2g}  # counts once with {' and '.join(labels)}"
    if entry.estimate:
        yield "    kind: estimated"
    yield f"    source: {yaml_text(entry.estimate or _citation(entry))}"


def _citation(entry: Entry) -> str:
    return entry.book.citation if entry.book else ""


def _rows(survey: Survey, of: str, entries: list[Entry]) -> str:
    unit = _FILES[of][1]
    scale = survey.compound.molar_mass if of == "rho_l" else 1.0
    rows = []
    for entry in entries:
        judgement = survey.judgements[entry]
        for T, u in zip(judgement.T.tolist(), judgement.u.tolist(), strict=True):
            value = f"{entry.rows[T] * scale:.7g}"
            rows.append((T, value, _percent(u / math.sqrt(judgement.share)), _citation(entry)))
    return csv_text(["T [K]", f"{of} [{unit}]", f"u_{of} [%]", "source"], rows)


def folder_text(survey: Survey, name: str) -> dict[str, str]:
    """Each file's text, by its path in the folder."""
    compound = survey.compound
    files = {}
    lines = _comment(
        "From the handbooks in the package chemicals. Edit freely: only this folder is read from "
        "now on. Uncertainties are half-widths of 95% intervals, learnt from how far such books "
        "lie from measurements. docs/substances.md lists all the keys."
    )
    if survey.errors:
        lines += ["#", "# Errors in the handbooks, which are not fitted:"]
        lines += [f"# - {error}." for error in survey.errors]
    if gaps := survey.gaps():
        lines += ["#", *_comment(f"No handbook gives: {', '.join(gaps)}.")]
    lines += ["format: 2", f"name: {yaml_text(name)}", f"formula: {yaml_text(compound.formula)}"]
    lines += [f"cas: {compound.cas}"]
    lines += _section(survey, "critical", True, Tc="T", Pc="P", Vc="V")
    lines += _section(survey, "boiling", True, Tb="T")
    lines += _section(survey, "melting", False, Tm="T")
    elements_known = set(elements(compound.formula)) <= set(ELEMENT_ENTHALPY)
    if {"dH_f", "S"} <= set(survey.constants) and elements_known:
        lines += _section(survey, "reference", False, dH_f="dH_f298", S="S298")

    lines += ["", "datasets:"]
    for of, title in QUANTITIES.items():
        entries = {
            entry: judgement
            for entry, judgement in survey.judgements.items()
            if kind_of(entry) == of and not judgement.gross
        }
        if entries:
            if lines[-1] != "datasets:":
                lines.append("")
            lines.append(f"  # {title.capitalize()}")
        for entry, judgement in entries.items():
            if entry.equation:
                lines += _equation(entry, entry.equation, judgement)
        if tabulated := [entry for entry in entries if entry.rows and entries[entry].share]:
            path = f"data/{_FILES[of][0]}.csv"
            files[path] = _rows(survey, of, tabulated)
            books = " and ".join(dict.fromkeys(entry.label for entry in tabulated))
            lines += [f"  - file: {path}", "    kind: evaluated"]
            lines += [f"    source: {books}, as cited in each row"]
    lines += _speed_of_sound(survey)
    if lines[-1] == "datasets:":
        lines[-1] = "datasets: []"
    return files | {"substance.yaml": "\n".join(lines) + "\n"}
