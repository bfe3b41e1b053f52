"""The groups of columns in a section that is no matrix.

From left to right, a new group begins where a name comes again. A group without a key of its own
shares that of the group before it, or takes a label. Each group is then settled as saturated,
single-phase or of an ideal gas, and keeps only the columns of that sort.
"""

from dataclasses import replace

from chlorotherm.reading.caption_words import LIQUID, VAPOUR
from chlorotherm.reading.captions import KEYS, Caption, saturated_phase
from chlorotherm.reading.column_names import REPEATS, has_phase, is_of_ideal_gas
from chlorotherm.reading.labels import Label, split_label
from chlorotherm.reading.layouts.section_columns import ColumnGroup, SectionColumns

_DISTINCT = 0.6  # along a line of states, rounding may repeat a few of the keys; a grid, most


def _name_column_of_labels(section: SectionColumns) -> None:
    """Give a caption to an unheaded column that holds the like of `P = 10 kPa`."""
    for column, cell in section.rows[0].items():
        if column in section.captions:
            continue
        label, _ = split_label(cell)
        if label and label.name not in map(section.name, section.captions):
            section.captions[column] = Caption(base=label.name, unit=label.entry.caption.unit)


def _opens_a_group(section: SectionColumns, column: int, before: list[int]) -> bool:
    """`before` are the columns of the group so far."""
    name = section.name(column)
    names = [section.name(other) for other in before]
    if name not in names:
        return False
    if len(set(names)) > 1 and (section.labels or name == names[0]):
        # T and Tsat may stand in one group.
        differs = section.captions[column].boiling != section.captions[before[0]].boiling
        return not (name == "T" and differs)
    if name in KEYS:
        return any(other not in KEYS for other in names)
    has_pressure = section.labels or "P" in map(section.name, section.captions)
    return not has_pressure and not has_phase(name)  # the next of several gases


def runs_of_columns(section: SectionColumns) -> list[list[int]]:
    runs: list[list[int]] = [[]]
    for column in sorted(filter(section.name, section.captions)):
        if _opens_a_group(section, column, runs[-1]):
            runs.append([])
        runs[-1].append(column)
    return runs


def _values_among(section: SectionColumns, run: list[int]) -> dict[str, int]:
    """The first column of each property. An empty one is kept only for a label to stand over."""
    first: dict[str, int] = {}
    for column in run:
        if section.name(column) not in KEYS:
            first.setdefault(section.name(column), column)
    return {name: c for name, c in first.items() if c in section.numeric or section.labels}


def _groups(section: SectionColumns) -> list[ColumnGroup]:
    groups = []
    keys: dict[str, int] = {}
    for run in runs_of_columns(section):
        keys |= section.keys_among(run)
        values = _values_among(section, run)
        is_pair = len(set(map(section.name, run))) == 2  # such as T and P alone
        if values or is_pair:
            in_order = sorted((keys | values).items(), key=lambda item: item[1])
            groups.append(ColumnGroup(dict(in_order)))
    return groups


def _wanted_labels(section: SectionColumns, groups: list[ColumnGroup]) -> dict[int, Label]:
    """Labels of the keys that groups lack, from left to right. A title may serve a lone group."""
    missing = {key for group in groups for key in KEYS if key not in group.columns}
    labels = {c: label for c, label in sorted(section.labels.items()) if label.name in missing}
    if not labels and len(groups) == 1:
        for title in section.titles:
            label, _ = split_label(title)
            if label and label.name in missing:
                return {0: label}
        if len(missing) == 1 and (label := section.label_in_name(missing.pop())):
            return {0: label}
    return labels


def _hand_out_labels(section: SectionColumns, groups: list[ColumnGroup]) -> None:
    """One each, in order, if the counts agree. Otherwise each goes to the group below it."""
    labels = _wanted_labels(section, groups)
    with_numbers = [group for group in groups if set(group.value_columns) & set(section.numeric)]
    for owners in (groups, with_numbers):
        if len(owners) == len(labels):
            for group, label in zip(owners, labels.values(), strict=True):
                group.label = label
            return
    for column, label in labels.items():
        below = next((group for group in groups if max(group.columns.values()) >= column), None)
        if below and not below.label:
            below.label = label


def _lies_along_a_line(section: SectionColumns, group: ColumnGroup) -> bool:
    """Whether every key moves from row to row, as on the saturation curve."""
    distinct = [len(set(section.texts(column))) for column in group.key_columns]
    return not group.label and min(distinct, default=0) > _DISTINCT * len(section.rows)


def _declared_phase(section: SectionColumns) -> str:
    return next(filter(None, (saturated_phase(title.text) for title in section.titles)), "")


def _give_phase(section: SectionColumns, group: ColumnGroup, phase: str) -> None:
    for name in group.value_names:
        column = group.columns[name]
        caption = replace(section.captions[column], phase=phase)
        if caption.name not in ("", name):
            section.captions[column] = caption
            del group.columns[name]
            group.columns[caption.name] = column


def _has_both_keys(group: ColumnGroup) -> bool:
    return group.label is not None or len(group.key_columns) == len(KEYS)


def _correct_phases(section: SectionColumns, group: ColumnGroup) -> None:
    phases = {section.captions[column].phase for column in group.value_columns}
    along_a_line = _lies_along_a_line(section, group)
    if phases == {""} and along_a_line:
        _give_phase(section, group, _declared_phase(section))
    elif phases in ({LIQUID}, {VAPOUR}) and _has_both_keys(group) and not along_a_line:
        _give_phase(section, group, "")  # "Vapour density" in a superheated table


def _keep_one_sort(group: ColumnGroup) -> None:
    """Columns of another sort than the group's, or without their keys, stay unread."""
    values = [name for name in group.value_names if name not in REPEATS]
    phased = [name for name in values if has_phase(name)]
    ideal = [name for name in values if is_of_ideal_gas(name)]
    plain = [name for name in values if name not in (*phased, *ideal)]
    mostly_plain = _has_both_keys(group) and len(plain) > len(phased)
    if len(ideal) > len(phased) + len(plain) and "T" in group.columns:
        group.label = None
        dropped = [*phased, *plain, *({"P"} & group.columns.keys())]
    elif phased and not mostly_plain:
        group.label = None
        dropped = plain + ideal if group.key_columns else list(group.columns)
    else:
        dropped = phased + ideal if _has_both_keys(group) else list(group.columns)
    for name in dropped:
        del group.columns[name]


def column_groups(section: SectionColumns) -> list[ColumnGroup]:
    """A group that lacks a key comes back without columns."""
    _name_column_of_labels(section)
    groups = _groups(section)
    _hand_out_labels(section, groups)
    for group in groups:
        _correct_phases(section, group)
        _keep_one_sort(group)
    return groups
