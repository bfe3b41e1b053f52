"""Remake each substance.yaml in raw_data/: what `add` writes, and the folder's cited tables.

The reference state, a melting state for the liquid theory, and the list of tables are kept. The
tables stand in for the books' single values. Each table's uncertainty is the handbooks' own,
together with twice its root-mean-square distance from them. No fit is looked at.
"""

import re
from pathlib import Path

import numpy as np

from chlorotherm.project.files import write_text
from chlorotherm.sources.handbooks.folder import folder_text
from chlorotherm.sources.handbooks.identity import look_up
from chlorotherm.sources.handbooks.survey import Survey
from chlorotherm.substance.contents import has_liquid_theory
from chlorotherm.substance.points import arrays
from chlorotherm.substance.substance import Substance

RAW_DATA = Path(__file__).parents[1] / "raw_data"
_TABLES = "\n  # Tables\n"
_SINGLE_VALUES = re.compile(r"  - file: .*\n(    .*\n)+")
_EMPTY_HEADING = re.compile(r"  # .*\n\n")
_STEP = 0.002  # in ln T
_HEADING = """\
# Made by `python -m benchmarks.shipped_folders`: what `chlorotherm add --from-handbooks` writes,
# with the reference state and the tables at the end. Uncertainties are 95% half-widths.
"""


@np.errstate(invalid="ignore")  # NaN marks where the books are silent
def _books(survey, quantity, T):
    """The logarithm of the handbooks' value, and a usual book's relative uncertainty."""
    if quantity == "rho_g":  # by Clapeyron's equation
        (P, u_P), (heat, u_heat) = (_books(survey, name, T) for name in ("P", "dH_vap"))
        slope = (P - survey.agreed("P", T * (1 - _STEP))) / _STEP
        volume = np.exp(heat - P) / slope + np.exp(-survey.agreed("rho_l", T))
        return -np.log(volume), np.hypot(u_P, u_heat)
    of = "Cp_l" if quantity == "Cs_l" else quantity
    sound = [found for x, found in survey.judgements.items() if x.of == of and found.share]
    widths = [np.interp(T, found.T, found.u) for found in sound if len(found.T) > 1]
    return survey.agreed(of, T), np.median(widths or [np.full_like(T, np.nan)], axis=0)


def _uncertainty(survey, points):
    """The line of substance.yaml for one table's points; nothing if no book can judge them."""
    widths = {}
    for quantity in dict.fromkeys(point.quantity for point in points):
        T, values = arrays([point for point in points if point.quantity == quantity])
        logs, u = _books(survey, quantity, T)
        gaps = np.log(np.abs(values)) - logs
        if (known := np.isfinite(gaps + u)).any():
            widths[quantity] = np.hypot(np.median(u[known]), 2 * np.mean(gaps[known] ** 2) ** 0.5)
    listed = ", ".join(f"{name}: {100 * width:.2g} %" for name, width in widths.items())
    return f"    uncertainty: {{{listed}}}\n" if widths else ""


def _tables(text, substance, survey):
    points = [point for point in substance.points() if point.weight]
    entries = []
    for entry in re.split(r"(?=  - file: )", text.partition(_TABLES)[2])[1:]:
        file = substance.folder / entry.split()[2]
        if "kind: evaluated\n" in entry and (own := [p for p in points if p.file == file]):
            entry = re.sub(r"    uncertainty: .*\n", "", entry)
            entry = entry.replace("evaluated\n", "evaluated\n" + _uncertainty(survey, own), 1)
        entries.append(entry)
    return _TABLES + "".join(entries)


def _section(name, text):
    return re.search(rf"^{name}:\n(  .*\n)+", text, re.MULTILINE)[0]


def remade(folder):
    substance = Substance(folder)
    survey = Survey(look_up(substance.spec.cas))
    old = substance.document.path.read_text(encoding="utf-8")
    new = folder_text(survey, substance.name)["substance.yaml"]
    new = _HEADING + new[re.search(r"^(#\n|format:)", new, re.MULTILINE).start() :]
    new = new.replace(f"formula: {survey.compound.formula}", f"formula: {substance.spec.formula}")
    cited = ["reference", "melting"] if has_liquid_theory(folder) else ["reference"]
    for name in cited:
        new = new.replace(_section(name, new), _section(name, old))
    new = _EMPTY_HEADING.sub("", _SINGLE_VALUES.sub("", new))
    return new + _tables(old, substance, survey)


def main():
    for folder in sorted(RAW_DATA.iterdir()):
        write_text(folder / "substance.yaml", remade(folder))


if __name__ == "__main__":
    main()
