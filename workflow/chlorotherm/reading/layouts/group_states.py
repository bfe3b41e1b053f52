"""The state that a group of columns describes in each row."""

import re
from dataclasses import replace

from chlorotherm.reading.captions import KEYS, read_caption
from chlorotherm.reading.column_names import is_of_ideal_gas, kind_with
from chlorotherm.reading.labels import CaptionedNumber, Label, says_saturated
from chlorotherm.reading.layouts.drafts import DraftState
from chlorotherm.reading.layouts.key_columns import key_column, key_label
from chlorotherm.reading.layouts.lines import Line, field_at, is_number
from chlorotherm.reading.layouts.section_columns import (
    BOILING,
    KEYS_AND_BOILING,
    ColumnGroup,
    SectionColumns,
)
from chlorotherm.reading.numbers import is_no_entry
from chlorotherm.reading.printed import TableKind

Entries = dict[str, CaptionedNumber]  # by the name of the column
_REMARK = re.compile(r".*[A-Za-z]{4}.*|.*<-+>.*")  # where a thermochemical table marks a transition


def _values(section: SectionColumns, group: ColumnGroup, row: Line) -> Entries:
    """Nothing, unless the row prints at least one of the group's values."""
    values = {}
    for column in group.value_columns:
        if section.property_column:
            caption = read_caption(field_at(row, section.property_column).text)
        else:
            caption = section.captions[column]
        cell = field_at(row, column)
        if is_of_ideal_gas(caption.name) and _REMARK.fullmatch(cell.text):
            cell = cell._replace(text="")
        if caption.name:
            values[caption.name] = CaptionedNumber(cell, caption)
    return {} if all(is_no_entry(entry.field.text) for entry in values.values()) else values


def _words(section: SectionColumns, group: ColumnGroup, row: Line) -> list[str]:
    """The texts of a row that may say "Sat." or name a phase."""
    words = [cell.text for column, cell in row.items() if column not in section.numeric]
    T_column = group.columns.get("T")
    if T_column in row and not is_number(row[T_column].text):
        words.append(row[T_column].text)
    return words


def _prints_both_keys(group: ColumnGroup, row: Line, keys: dict[str, Label]) -> bool:
    """T and P alone are a state too, as in a table of vapour pressures."""
    if group.label or not all(key in keys for key in KEYS):
        return False
    return all(column in row for column in group.key_columns)


def _with_boiling_point(T: CaptionedNumber, keys: dict[str, Label]) -> CaptionedNumber:
    """In place of a bare "Sat.", the temperature from a Tsat column or the pressure's label."""
    if BOILING in keys:
        boiling: CaptionedNumber | None = keys[BOILING].entry
    else:
        boiling = keys["P"].boiling if "P" in keys else None
    if T.field.text or not boiling:
        return T
    return boiling if boiling.caption.unit else CaptionedNumber(boiling.field, T.caption)


def _state(
    section: SectionColumns, group: ColumnGroup, row: Line, keys: dict[str, Label]
) -> DraftState | None:
    values = _values(section, group, row)
    if not values and not _prints_both_keys(group, row, keys):
        return None
    words = _words(section, group, row)
    if group.label:
        printed = group.label.entry
        label = key_label(printed.field, printed.caption)
        keys = keys | {group.label.name: replace(label, boiling=group.label.boiling)}
        if not label.entry.field.text:  # a column headed Sat.
            words.append(printed.field.text)
    saturated = any(map(says_saturated, words))
    phases = [caption.phase for caption in map(read_caption, words) if caption.is_phase]

    entries = {name: label.entry for name, label in keys.items() if name != BOILING} | values
    if saturated and "T" in entries:
        entries["T"] = _with_boiling_point(entries["T"], keys)
    in_order = {name: entries[name] for name in (*group.columns, *entries) if name in entries}
    return DraftState(in_order, saturated, phases[0] if phases else "")


def states_of(section: SectionColumns, group: ColumnGroup) -> list[DraftState]:
    in_blocks = kind_with(group.value_names) is TableKind.SINGLE_PHASE
    key_labels = {
        name: key_column(section.rows, column, section.captions[column], in_blocks)
        for name, column in group.columns.items()
        if name in KEYS_AND_BOILING
    }
    states = []
    for index, row in enumerate(section.rows):
        keys = {name: label for name, labels in key_labels.items() if (label := labels[index])}
        if state := _state(section, group, row, keys):
            states.append(state)
    return states
