"""A section in which every column of values has a label of its own.

Each such column is a group, along with the keys of the stub. Its property is named by the nearest
heading to its left, or else by a title, or else by each row for itself.
"""

from chlorotherm.reading.captions import KEYS, Caption, caption_in_title
from chlorotherm.reading.layouts.lines import other_key
from chlorotherm.reading.layouts.section_columns import ColumnGroup, SectionColumns

_NAMED_BY_ROW = "by row"  # stands for the name of a column whose rows each name their property


def is_matrix(section: SectionColumns) -> bool:
    if not section.labels:
        return False
    first = min(section.labels)
    not_keys = [column for column in section.numeric if section.name(column) not in KEYS]
    if any(section.name(column) for column in not_keys if column < first):
        return False  # a stub holds no values
    values = [column for column in not_keys if column >= first]
    return bool(values) and all(column in section.labels for column in values)


def _stub_keys(section: SectionColumns) -> dict[str, int]:
    """If no caption names the key that runs down, it is the first column without a name."""
    across = next(iter(section.labels.values())).name
    down = other_key(across)
    stub = [column for column in section.filled if column < min(section.labels)]
    keys = section.keys_among(stub)
    unnamed = [c for c in stub if c != section.property_column and not section.name(c)]
    if down not in keys and unnamed:
        keys[down] = unnamed[0]
        section.captions[unnamed[0]] = Caption(base=down)
    return keys


def _first_heading(section: SectionColumns, headings: list[Caption]) -> Caption:
    if len(headings) == 1 and not headings[0].foreign:
        return headings[0]  # it holds for all the columns, wherever it stands
    in_titles = (caption_in_title(title.text) for title in section.titles)
    return next(filter(None, in_titles), Caption(foreign=True))


def matrix_groups(section: SectionColumns) -> list[ColumnGroup]:
    keys = _stub_keys(section)
    headings = {
        column: caption
        for column, caption in section.captions.items()
        if caption.base not in ("", *KEYS) or caption.foreign
    }
    heading = _first_heading(section, list(headings.values()))
    groups = []
    for column, label in sorted(section.labels.items()):
        heading = headings.get(column, heading)
        section.captions[column] = heading
        if heading.name or section.property_column:
            groups.append(ColumnGroup(keys | {heading.name or _NAMED_BY_ROW: column}, label))
    return groups
