"""Add data sets to a substance.yaml, leaving every byte that it has as it is."""

import codecs
import json
import re
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import yaml

from chlorotherm.errors import InputError, refuse
from chlorotherm.reading.text import MAX_YAML_BYTES, read_bytes
from chlorotherm.reading.yaml_file import read_yaml

Entry = Mapping[str, str | list[str]]
_WIDE = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}


def _value(value: str | list[str], ascii_only: bool) -> str:
    if isinstance(value, list):
        return f"[{', '.join(_value(item, ascii_only) for item in value)}]"
    if re.fullmatch(r"[A-Za-z][\w./]*", value, re.ASCII):
        return value
    return json.dumps(value, ensure_ascii=ascii_only)


def _node(events: list[Any], start: int) -> list[Any]:
    """The events of the node that begins at `start`."""
    depth = 0
    for end, event in enumerate(events[start:], start + 1):
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if depth == 0:
            return events[start:end]
    return []


def _last_mark(events: list[Any]) -> Any:
    """Where the events' own text ends. A block's end has none, and lies beyond any comments."""
    return next(
        event.end_mark
        for event in reversed(events)
        if event.end_mark.index > event.start_mark.index
    )


def _insertion(text: str, entries: list[list[str]]) -> tuple[int, str]:
    """Where the entries go, each a list of 'key: value', and the text that goes there."""
    # The parser sees a stand-in, with tabs as the reader takes them and nothing else to refuse.
    lines = re.sub(r"[^\r\n\t -~]", "x", text.replace("\xa0", " ")).split("\n")
    events = list(yaml.parse("\n".join(lines).expandtabs(2), Loader=yaml.SafeLoader))
    root, at = _node(events, 2), 1
    listed: list[Any] = []
    while at < len(root) - 1:
        value = _node(root, at + 1)
        listed = value if root[at].value == "datasets" else listed
        at += 1 + len(value)

    def place(line: int, column: int) -> int:
        own = lines[line]
        within = bisect_left(range(len(own)), column, key=lambda n: len(own[:n].expandtabs(2)))
        return sum(len(earlier) + 1 for earlier in lines[:line]) + within

    node = listed or root
    if getattr(node[0], "flow_style", False):
        new = ", ".join(f"{{{', '.join(entry)}}}" for entry in entries)
        mark = _last_mark(node[:-1])
        comma = ", " * (len(node) > 2)
        return place(mark.line, mark.column), comma + (new if listed else f"datasets: [{new}]")

    indent = root[0].start_mark.column
    new_lines = [] if listed else [" " * indent + "datasets:"]
    if len(listed) > 1:
        dash = lines[listed[0].end_mark.line].expandtabs(2)
        indent = len(dash) - len(dash.lstrip()) - 2
    new_lines += [
        " " * (indent + 2) + ("  " if index else "- ") + pair
        for entry in entries
        for index, pair in enumerate(entry)
    ]
    # An empty 'datasets:' has no text of its own, and a block of text ends on the next line.
    is_empty = len(listed) == 1
    mark = listed[0].end_mark if is_empty else _last_mark(node)
    line = mark.line - (mark.column == 0)
    end = place(line, 0) + len(lines[line].removesuffix("\r"))
    return end, "".join(f"\n{new}" for new in new_lines)


def with_datasets(path: Path, entries: Sequence[Entry]) -> bytes:
    """The file's bytes with the entries added. The result is read back before it is trusted."""
    raw, before = read_bytes(path, MAX_YAML_BYTES), read_yaml(path).content
    encoding = _WIDE.get(raw[:2], "utf-8")
    whole = raw.decode(encoding, "surrogateescape")
    text = whole.lstrip("\ufeff")
    other_code_page = bool(re.search("[\udc80-\udcff]", text))
    pairs = [
        [f"{key}: {_value(value, other_code_page)}" for key, value in entry.items()]
        for entry in entries
    ]
    try:
        place, new = _insertion(text, pairs)
        place += len(whole) - len(text)
        new = new.replace("\n", "\r\n") if "\r\n" in text else new
        changed = (whole[:place] + new + whole[place:]).encode(encoding, "surrogateescape")
        with TemporaryDirectory() as scratch:
            Path(scratch, path.name).write_bytes(changed)
            after = read_yaml(Path(scratch, path.name)).content
        if after == before | {"datasets": [*(before.get("datasets") or []), *entries]}:
            return changed
    except (yaml.YAMLError, InputError, UnicodeError, IndexError):
        pass
    cause = "data sets cannot be added here without harm; make 'datasets' a plain list"
    raise refuse(path, read_yaml(path).line("datasets"), cause)
