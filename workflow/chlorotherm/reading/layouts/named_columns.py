"""The names that a user gives the columns with --columns, in place of any header."""

from collections.abc import Sequence
from itertools import cycle

from chlorotherm.errors import ChlorothermError, InputError
from chlorotherm.reading.captions import KEYS, Caption
from chlorotherm.reading.layouts.inference.molar_mass import NOMINAL_MOLAR_MASS
from chlorotherm.reading.layouts.section_columns import SectionColumns
from chlorotherm.reading.stacked_captions import read_lone_caption
from chlorotherm.reading.units import parse_unit
from chlorotherm.thermo.quantities import DIMENSIONS

NAME_THE_COLUMNS = 'name the columns in order, as in --columns "T [°C],P [kPa],v [m^3/kg]"'
LEFT_OUT = Caption("-")
_WORDS_TO_LEAVE_OUT = ("", "skip", "ignore")


def _split_names(text: str) -> list[str]:
    """At commas and semicolons outside brackets."""
    names = [""]
    depth = 0
    for character in text:
        if character in "[(":
            depth += 1
        elif character in "])":
            depth -= 1
        if character in ",;" and depth <= 0:
            names.append("")
        else:
            names[-1] += character
    return names


def parse_columns(text: str) -> list[Caption]:
    """The captions of a list such as `T [°C],P [kPa],-,v`. An empty name or - skips a column."""
    captions = [
        LEFT_OUT if name.strip(" -_") in _WORDS_TO_LEAVE_OUT else read_lone_caption(name.strip())
        for name in _split_names(text)
    ]
    if not any(caption.name in KEYS for caption in captions):
        raise ChlorothermError(f"--columns names neither T nor P; {NAME_THE_COLUMNS}")
    for caption in captions:
        if caption.name and caption.unit:  # this raises if the unit is of the wrong kind
            parse_unit(caption.unit).molar(DIMENSIONS[caption.name], NOMINAL_MOLAR_MASS)
    return captions


def _captions_by_column(section: SectionColumns, given: Sequence[Caption]) -> dict[int, Caption]:
    """Try each way to count the columns, until one comes to as many as there are names."""
    filled = section.filled
    count = len(given)
    for columns in (filled, section.numeric, range(1, filled[-1] + 1)):
        if len(columns) == count:
            return dict(zip(columns, given, strict=True))
    if section.labels:  # blocks side by side, of which one is named
        if len(filled) % count == 0:
            return dict(zip(filled, cycle(given)))
        if count > 1 and (len(filled) - 1) % (count - 1) == 0:  # they share the first column
            return {filled[0]: given[0]} | dict(zip(filled[1:], cycle(given[1:])))
    elif count < len(filled):  # the rest are reported as unread
        return dict(zip(filled, given, strict=False))
    cause = f"--columns names {count} columns, and the table has {len(filled)}"
    raise InputError(section.grid.problem(section.first_line, cause))


def name_columns(section: SectionColumns, given: Sequence[Caption]) -> None:
    """Three names for a matrix are those of its rows, its columns and its values."""
    stub = [column for column in section.numeric if column not in section.labels]
    is_matrix = len(stub) == 1 and len(section.labels) > 1
    if is_matrix and len(given) == 3 and {given[0].name, given[1].name} == set(KEYS):
        down, across, values = given
        section.captions = {stub[0]: down} | dict.fromkeys(section.labels, values)
        section.labels = {column: label.under(across) for column, label in section.labels.items()}
    else:
        section.captions = _captions_by_column(section, given)
