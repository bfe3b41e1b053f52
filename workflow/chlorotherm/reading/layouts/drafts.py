"""Which state and which property each number of a section belongs to."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np

from chlorotherm.errors import InputError, Problem
from chlorotherm.reading.captions import Caption, caption_in_title, read_caption, saturated_phase
from chlorotherm.reading.grid import Grid, column_letter
from chlorotherm.reading.labels import CaptionedNumber, Field, Label, says_saturated, split_label
from chlorotherm.reading.layouts.inference import saturated_phase_of
from chlorotherm.reading.layouts.key_columns import key_column, key_label
from chlorotherm.reading.layouts.lines import KEYS, Line, field_at, is_number, other_key
from chlorotherm.reading.layouts.sections import Section
from chlorotherm.reading.numbers import is_no_entry
from chlorotherm.reading.printed import Layout, TableKind, tidy
from chlorotherm.reading.text import parse_number

NAME_THE_COLUMNS = 'name the columns in order, as in --columns "T [°C],P [kPa],v [m^3/kg]"'
_DISTINCT = 0.6  # along a line of states, rounding may repeat a few of the keys; a grid, most
LEFT_OUT = Caption("-")


@dataclass
class DraftState:
    entries: dict[str, CaptionedNumber]
    saturated: bool = False
    phase: str = ""  # if the row names one


@dataclass
class Draft:
    """A table whose numbers are placed, while their units may still be unknown."""

    grid: Grid
    layout: Layout
    states: list[DraftState]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(name for state in self.states for name in state.entries))

    @property
    def kind(self) -> TableKind:
        values = [name for name in self.names if name not in KEYS]
        single_phase = any("_" not in name for name in values)
        return TableKind.SINGLE_PHASE if single_phase else TableKind.SATURATED


@dataclass
class _Group:
    """Columns that describe one state in each row."""

    columns: dict[str, int] = field(default_factory=dict)
    label: Label | None = None

    @property
    def value_names(self) -> list[str]:
        return [name for name in self.columns if name not in (*KEYS, "Tsat")]

    @property
    def values(self) -> list[int]:
        return [self.columns[name] for name in self.value_names]


class SectionReader:
    def __init__(self, grid: Grid, section: Section, unread: list[Problem]) -> None:
        self.grid, self.section, self.rows, self.unread = grid, section, section.rows, unread
        self.captions = dict(section.captions)
        self.labels = dict(section.labels)
        fields = ((c, f.text) for row in self.rows for c, f in row.items())
        self.numeric = sorted(
            {c for c, text in fields if is_number(text) and not text[0].isalpha()}
        )
        self.titles = [*reversed(section.titles), Field(grid.sheet or grid.path.stem, 1, 0)]
        self.property_column = next(filter(self._names_properties, self.rows[0]), None)

    def _names_properties(self, column: int) -> bool:
        texts = (field_at(row, column).text for row in self.rows if column not in self.numeric)
        return len({read_caption(text).name for text in islice(texts, 20)} - {"", *KEYS}) > 1

    def _rename(self, given: Sequence[Caption]) -> None:
        """Take the user's names for the columns."""
        filled = sorted({column for row in self.rows for column in row})
        count, stub = len(given), [c for c in self.numeric if c not in self.labels]
        is_matrix = len(stub) == 1 and len(self.labels) > 1
        if is_matrix and count == 3 and {given[0].name, given[1].name} == set(KEYS):
            down, across, values = given
            self.captions = {stub[0]: down} | dict.fromkeys(self.labels, values)
            self.labels = {
                c: replace(label, entry=CaptionedNumber(label.entry.field, across))
                for c, label in self.labels.items()
            }
            return
        columns = next((c for c in (filled, self.numeric) if len(c) == count), None)
        if columns is None and count == filled[-1]:
            columns = list(range(1, count + 1))
        if columns:
            self.captions = dict(zip(columns, given, strict=True))
        elif self.labels and len(filled) % count == 0:
            self.captions = {c: given[n % count] for n, c in enumerate(filled)}
        elif self.labels and count > 1 and (len(filled) - 1) % (count - 1) == 0:
            repeated = {c: given[1 + n % (count - 1)] for n, c in enumerate(filled[1:])}
            self.captions = {filled[0]: given[0]} | repeated
        elif count < len(filled) and not self.labels:  # the rest are reported as unread
            self.captions = dict(zip(filled, given, strict=False))
        else:
            cause = f"--columns names {count} columns, and the table has {len(filled)}"
            raise InputError(self.grid.problem(self._first_line(), cause))

    def _first_line(self) -> int:
        return next(iter(self.rows[0].values())).line

    def _name(self, column: int) -> str:
        return self.captions[column].name if column in self.captions else ""

    def _is_matrix(self) -> bool:
        """Every column of values has a label of its own."""
        first = min(self.labels, default=0)
        values = [c for c in self.numeric if c >= first and self._name(c) not in KEYS]
        stub = [c for c in self.numeric if c < first and self._name(c) not in ("", *KEYS)]
        return bool(self.labels and values) and set(values) <= set(self.labels) and not stub

    def _matrix_groups(self) -> list[_Group]:
        across = next(iter(self.labels.values())).name
        stub = sorted({c for row in self.rows for c in row if c < min(self.labels)})
        keys = self._keys_among(stub)
        unnamed = [c for c in stub if c != self.property_column and not self._name(c)]
        if other_key(across) not in keys and unnamed:
            keys[other_key(across)] = unnamed[0]
            self.captions[unnamed[0]] = Caption(base=other_key(across))
        in_titles = (caption_in_title(title.text) for title in self.titles)
        heading = next(filter(None, in_titles), Caption(foreign=True))
        headings = {
            c: k for c, k in self.captions.items() if k.base not in ("", *KEYS) or k.foreign
        }
        if len(headings) == 1 and not (only := next(iter(headings.values()))).foreign:
            heading = only
        groups = []
        for column, label in sorted(self.labels.items()):
            heading = headings.get(column, heading)
            self.captions[column] = heading
            if heading.name or self.property_column:
                groups.append(_Group(keys | {heading.name or "by row": column}, label))
        return groups

    def _keys_among(self, columns: list[int]) -> dict[str, int]:
        keys: dict[str, int] = {}
        temperatures = [c for c in columns if self._name(c) == "T"]
        for column in (c for c in columns if self._name(c) in KEYS):
            boiling = column in temperatures and self.captions[column].boiling
            is_extra = boiling and (len(temperatures) > 1 or self._labelled_by("T"))
            keys.setdefault("Tsat" if is_extra else self._name(column), column)
        return keys

    def _labelled_by(self, name: str) -> bool:
        return any(label.name == name for label in self.labels.values())

    def _column_groups(self) -> list[_Group]:
        self._find_column_of_labels()
        spans: list[list[int]] = [[]]
        for column in sorted(c for c in self.captions if self._name(c)):
            name, names = self._name(column), [self._name(c) for c in spans[-1]]
            has_values = len(set(names)) > 1
            if name in names and has_values and (self.labels or name == names[0]):
                is_boiling = self.captions[column].boiling != self.captions[spans[-1][0]].boiling
                spans += [[]] * (name != "T" or not is_boiling)
            elif name in names and name in KEYS and set(names) - set(KEYS):
                spans.append([])
            spans[-1].append(column)
        groups = []
        shared: dict[str, int] = {}
        for span in spans:
            shared = shared | self._keys_among(span)
            values = {self._name(c): c for c in reversed(span) if self._name(c) not in KEYS}
            values = {name: c for name, c in values.items() if c in self.numeric or self.labels}
            if values or len({self._name(c) for c in span}) == 2:
                columns = sorted((shared | values).items(), key=lambda item: item[1])
                groups.append(_Group(dict(columns)))
        self._hand_out_labels(groups)
        return groups

    def _find_column_of_labels(self) -> None:
        """An unheaded column that holds the like of `P = 10 kPa`."""
        for column, cell in self.rows[0].items():
            label = None if column in self.captions else split_label(cell)[0]
            if label and label.name not in map(self._name, self.captions):
                self.captions[column] = Caption(base=label.name, unit=label.entry.caption.unit)

    def _hand_out_labels(self, groups: list[_Group]) -> None:
        missing = {key for group in groups for key in KEYS if key not in group.columns}
        labels = [(c, label) for c, label in sorted(self.labels.items()) if label.name in missing]
        if not labels and len(groups) == 1:
            in_titles = (split_label(title)[0] for title in self.titles)
            labels = [(0, label) for label in in_titles if label and label.name in missing][:1]
        filled = [group for group in groups if set(group.values) & set(self.numeric)]
        for owners in (groups, filled):
            if len(owners) == len(labels):
                for group, (_, label) in zip(owners, labels, strict=True):
                    group.label = label
                return
        for column, label in labels:
            if reaching := [g for g in groups if max(g.columns.values()) >= column]:
                reaching[0].label = reaching[0].label or label

    def _give_phase(self, group: _Group, phase: str) -> None:
        for name in group.value_names:
            caption = replace(self.captions[group.columns[name]], phase=phase)
            if caption.name not in ("", name):
                self.captions[group.columns[name]] = caption
                group.columns[caption.name] = group.columns.pop(name)

    def _settle_phases(self, group: _Group) -> None:
        """A table is saturated or not. Columns of the other sort stay unread."""
        has_keys = group.label is not None or set(KEYS) <= set(group.columns)
        phases = {self.captions[column].phase for column in group.values}
        along_a_line = not group.label and self._no_key_repeats(group)
        if phases == {""} and along_a_line:
            in_titles = (saturated_phase(title.text) for title in self.titles)
            self._give_phase(group, next(filter(None, in_titles), "") or self._phase_shown(group))
        elif phases in ({"l"}, {"g"}) and has_keys and not along_a_line:
            self._give_phase(group, "")  # "Vapour density" in a superheated table
        names = group.value_names
        phased = [name for name in names if "_" in name]
        saturated = bool(phased) and not (has_keys and len(names) > 2 * len(phased))
        for name in (name for name in names if ("_" in name) != saturated):
            del group.columns[name]
        if saturated:
            group.label = None
        if not (set(KEYS) & set(group.columns) if saturated else has_keys):
            group.columns.clear()

    def _phase_shown(self, group: _Group) -> str:
        columns = {
            name: np.array([parse_number(tidy(field_at(row, column).text)) for row in self.rows])
            for name, column in group.columns.items()
        }
        return saturated_phase_of(columns)

    def _apply_factors(self) -> None:
        """A first row such as `1 1 1e-3 1` gives each column's factor."""
        numbers = {column: parse_number(cell.text) for column, cell in self.rows[0].items()}
        powers = {c: math.log10(x) if x > 0 else math.nan for c, x in numbers.items()}
        ones = sum(cell.text == "1" for cell in self.rows[0].values())
        if ones > max(len(powers) / 2, 2) and all(map(float.is_integer, powers.values())):
            for column in powers.keys() & self.captions.keys():
                power = self.captions[column].power + int(powers[column])
                self.captions[column] = replace(self.captions[column], power=power)
            self.rows = self.rows[1:] or self.rows

    def _no_key_repeats(self, group: _Group) -> bool:
        keys = (column for name, column in group.columns.items() if name in KEYS)
        distinct = (len({field_at(row, column).text for row in self.rows}) for column in keys)
        return min(distinct, default=0) > _DISTINCT * len(self.rows)

    def _states(self, group: _Group) -> Iterator[DraftState]:
        in_blocks = any("_" not in name for name in group.value_names)
        keys = {
            name: key_column(self.rows, column, self.captions[column], in_blocks)
            for name, column in group.columns.items()
            if name in (*KEYS, "Tsat")
        }
        for index, row in enumerate(self.rows):
            labels = {name: label for name in keys if (label := keys[name][index])}
            words = [f.text for c, f in row.items() if c not in self.numeric]
            if (column := group.columns.get("T")) in row and not is_number(row[column].text):
                words.append(row[column].text)
            if group.label:
                label = key_label(group.label.entry.field, group.label.entry.caption)
                labels[group.label.name] = replace(label, boiling=group.label.boiling)
                words += [group.label.entry.field.text] * (not label.entry.field.text)
            values = self._values(group, row)
            if not values and (group.label or not set(KEYS) <= set(labels)):
                continue
            if not values and any(c not in row for n, c in group.columns.items() if n in KEYS):
                continue
            state = DraftState({}, any(map(says_saturated, words)))
            state.phase = next((k.phase for k in map(read_caption, words) if k.is_phase), "")
            entries = {name: label.entry for name, label in labels.items()} | values
            boiling = entries.pop("Tsat", None) or (labels["P"].boiling if "P" in labels else None)
            if state.saturated and "T" in entries and not entries["T"].field.text and boiling:
                unit = boiling.caption if boiling.caption.unit else entries["T"].caption
                entries["T"] = CaptionedNumber(boiling.field, unit)
            order = [name for name in (*group.columns, *entries) if name in entries]
            state.entries = {name: entries[name] for name in order}
            yield state

    def _values(self, group: _Group, row: Line) -> dict[str, CaptionedNumber]:
        """Nothing, unless the row prints at least one of the group's values."""
        captions = {column: self.captions[column] for column in group.values}
        if self.property_column:
            caption = read_caption(field_at(row, self.property_column).text)
            captions = dict.fromkeys(captions, caption)
        values = {
            k.name: CaptionedNumber(field_at(row, c), k) for c, k in captions.items() if k.name
        }
        return {} if all(is_no_entry(entry.field.text) for entry in values.values()) else values

    def _report_unread(self, groups: list[_Group]) -> None:
        used = {column for group in groups for column in group.columns.values()}
        left = [c for c in self.numeric if c not in used and not self._is_waived(c, used)]
        names = {self._name(c) for c in left}
        if not used and not names & set(KEYS) or not used and not names - {"", *KEYS}:
            cause = f"the numbers from here on have no header that is known; {NAME_THE_COLUMNS}"
            if self._is_matrix():
                cause = (
                    "a matrix whose title names no property; give its rows, its columns and its "
                    'values, as in --columns "T [K],P [atm],V [L/mol]"'
                )
            self.unread.append(self.grid.problem(self._first_line(), cause))
        elif not used:
            absent = "pressure" if "T" in names else "temperature"
            cause = (
                f"no {absent} was found for these rows; write the like of 'P = 1 bar' above them"
            )
            self.unread.append(
                self.grid.problem(self._first_line(), f"{cause}, or {NAME_THE_COLUMNS}")
            )
        elif left:
            listed = ", ".join(map(self._column_title, left))
            cause = "not among the quantities that are checked"
            if any(not group.columns for group in groups):
                cause = "no label says which pressure or temperature they are for"
            elif names - {""}:
                cause += ", or given twice"
            cause = f"column{'s' * (len(left) > 1)} {listed}: {cause}"
            self.unread.append(self.grid.problem(self.section.header_line, cause))

    def _report_unplaced(self, groups: list[_Group], drafts: list[Draft]) -> None:
        placed = {e.field for d in drafts for state in d.states for e in state.entries.values()}
        cells = (field_at(row, c) for row in self.rows for group in groups for c in group.values)
        if lost := [cell for cell in cells if cell not in placed and is_number(cell.text)]:
            others = f", and {len(lost) - 1} more after it" * (len(lost) > 1)
            cause = f"nothing says what the number {lost[0].text} is{others}"
            self.unread.append(self.grid.problem(lost[0].line, cause))

    def _column_title(self, column: int) -> str:
        cell = next(row[column] for row in self.rows if column in row)
        text = self.captions[column].text if column in self.captions else ""
        return column_letter(cell.column) + f" '{text}'" * bool(text)

    def _is_waived(self, column: int, used: set[int]) -> bool:
        """The user has left it out, or it merely numbers the rows or repeats their labels."""
        keys = (c for c in used if self._name(c) in KEYS)
        texts, *labels = ([field_at(row, c).text for row in self.rows] for c in (column, *keys))
        counts = ([str(n + first) for n in range(len(texts))] for first in (0, 1))
        return self.captions.get(column) is LEFT_OUT or texts in (*labels, *counts)

    def read(self, columns: Sequence[Caption]) -> list[Draft]:
        """A draft for each group of columns."""
        if columns:
            self._rename(columns)
        self._apply_factors()
        if self._is_matrix():
            groups, layout = self._matrix_groups(), Layout.MATRIX
        else:
            groups = self._column_groups()
            for group in groups:
                self._settle_phases(group)
            layout = Layout.SIDE_BY_SIDE if len(groups) > 1 else Layout.ROWS
        self._report_unread(groups)
        drafts = [Draft(self.grid, layout, [*self._states(g)]) for g in groups if g.columns]
        drafts = [draft for draft in drafts if draft.states]
        self._report_unplaced(groups, drafts)
        if layout is Layout.ROWS and drafts and drafts[0].kind is TableKind.SINGLE_PHASE:
            states = drafts[0].states
            labels = min(len({id(state.entries.get(key)) for state in states}) for key in KEYS)
            if groups[0].label or 2 * labels < len(states):
                drafts[0].layout = Layout.BLOCKS
        return drafts
