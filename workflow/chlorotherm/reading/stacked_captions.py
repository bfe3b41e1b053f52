"""The captions under a header of several rows: `Enthalpy` over `Sat. liquid` over `kJ/kg`.

Each column's own cells are merged first. A heading that spans several columns stands in only one
of them, so it is then spread over its neighbours. Last, what is still missing is filled in: a
property from its unit, or a unit from the nearest column of the same property.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from chlorotherm.reading.caption_words import BASES, CHANGE
from chlorotherm.reading.captions import KEYS, Caption, read_caption
from chlorotherm.reading.units import familiar_unit

Captions = dict[int, Caption]  # by column
_BROKEN_WORD = re.compile(r"\w-$")
_LIKE_A_UNIT = re.compile(r"[/[]")
_GAUGE = re.compile(r"(?i)\bgau?ge\b")
_H_VAP = re.compile(r"(?i)h_?vap\b")
_H_LIQ = re.compile(r"\bh_?liq")


def _with_words_mended(rows: Sequence[dict[int, str]]) -> list[dict[int, str]]:
    """A word that is hyphenated across two rows goes whole into the lower."""
    mended = [dict(row) for row in rows]
    for upper, lower in pairwise(mended):
        for column, text in list(upper.items()):
            if column in lower and _BROKEN_WORD.search(text):
                lower[column] = upper.pop(column)[:-1] + lower[column]
    return mended


def _cells_of(column: int, rows: list[Captions]) -> list[Caption]:
    return [row[column] for row in rows if column in row]


def _stacked(parts: Sequence[Caption]) -> Caption:
    """One column's own cells, top down. The lowest name counts: headings above may be askew."""
    named = [index for index, part in enumerate(parts) if part.base and not part.foreign]
    base = parts[named[-1]].base if named else ""
    caption = Caption(" ".join(part.text for part in parts), base)
    for index, part in enumerate(parts):
        if part.foreign:
            if named and index > named[0] and _LIKE_A_UNIT.search(part.text):
                caption = replace(caption, unit=part.text.strip("[]"))
            elif not named or index > named[-1]:
                caption = replace(caption, foreign=True)
        elif part.base in ("", base):
            caption = replace(
                caption,
                phase=part.phase or caption.phase,
                unit=part.unit or caption.unit,
                power=part.power or caption.power,
            )
    return caption


def _runs_of_phases(captions: Captions) -> list[list[int]]:
    """Runs of columns such as liquid, evaporation, vapour. A phase that recurs opens a new run."""
    runs: list[list[int]] = []
    for column, caption in sorted(captions.items()):
        if not caption.phase or caption.foreign or caption.base in KEYS:
            continue
        if not runs or any(captions[other].phase == caption.phase for other in runs[-1]):
            runs.append([])
        runs[-1].append(column)
    return runs


def _spread_to_the_right(row: Captions, rows: list[Captions], captions: Captions) -> None:
    """A column with no cell in this row takes what it lacks from the nearest to its left."""
    for column, own in sorted(captions.items()):
        to_the_left = [other for other in row if other < column]
        if column in row or not to_the_left:
            continue
        heading = row[max(to_the_left)]
        if own.phase and not own.base and heading.base not in KEYS:
            captions[column] = _stacked([heading, *_cells_of(column, rows)])
        elif own.base and not own.phase and heading.phase and not heading.base:
            captions[column] = replace(own, phase=heading.phase)


def _spread_headings(rows: list[Captions], captions: Captions) -> None:
    """Give a heading that spans several columns to each of them."""
    runs = _runs_of_phases(captions)
    for row in rows[:-1]:
        headings = [part for part in row.values() if part.is_value]
        one_for_each_run = len(headings) == len(runs) and all(len(run) > 1 for run in runs)
        if not one_for_each_run:
            _spread_to_the_right(row, rows, captions)
            continue
        other_rows = [other for other in rows if other is not row]
        for run, heading in zip(runs, headings, strict=True):
            for column in run:
                captions[column] = _stacked([heading, *_cells_of(column, other_rows)])


def _settle_hvap(captions: Captions) -> None:
    """Unless it stands beside h_liq, Hvap is the heat of vaporization."""
    if any(_H_LIQ.search(caption.text.lower()) for caption in captions.values()):
        return
    for column, caption in captions.items():
        if _H_VAP.match(caption.text):
            captions[column] = replace(caption, phase=CHANGE)


def _nearest_unit(column: int, base: str, rows: list[Captions]) -> str:
    offers = []
    for row in rows:
        for other, part in row.items():
            if part.base == base and part.unit and not part.foreign:
                offers.append((abs(other - column), part.unit))
    return min(offers)[1] if offers else ""


def _completed(column: int, caption: Caption, rows: list[Captions]) -> Caption:
    if not caption.base and caption.unit and not caption.foreign:  # a column headed kPa
        bases = [base for base in BASES if Caption(base=base).fits(caption.unit)]
        return replace(caption, base=bases[0] if len(bases) == 1 else "")
    if caption.base == "P" and caption.unit and _GAUGE.search(caption.text):
        known = familiar_unit(caption.unit)
        unit_says_so = known and known.offset
        return caption if unit_says_so else replace(caption, unit=f"{caption.unit} (g)")
    if caption.base and not caption.unit:
        caption = replace(caption, unit=_nearest_unit(column, caption.base, rows))
    if caption.base == "V":  # people write both v × 10^3 and v × 10^-3 over litres
        caption = replace(caption, power=-abs(caption.power))
    return caption


def read_captions(rows: Sequence[dict[int, str]]) -> Captions:
    """The caption of each column under a header of several rows, each given as column: text."""
    cells = [
        {column: read_caption(text) for column, text in row.items()}
        for row in _with_words_mended(rows)
    ]
    columns = sorted({column for row in cells for column in row})
    captions = {column: _stacked(_cells_of(column, cells)) for column in columns}
    _spread_headings(cells, captions)
    _settle_hvap(captions)
    return {column: _completed(column, captions[column], [*cells, captions]) for column in columns}


def read_lone_caption(text: str) -> Caption:
    """A cell that is a column's whole header, so that a bare `kPa` names the pressure."""
    return read_captions([{1: text}])[1]
