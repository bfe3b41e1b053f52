"""YAML with line numbers, whose scalars stay text until a schema reads them."""

import typing
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError

from chlorotherm.errors import InputError, Problem, nearest_name, refuse
from chlorotherm.reading.text import MAX_YAML_BYTES, read_text

MAX_DEPTH = 20
MAX_NODES = 50_000
_NULLS = ("", "~", "null", "Null", "NULL")
Key = tuple[str | int, ...]  # the names and list indices that lead to a value


class Schema(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, str_strip_whitespace=True
    )


S = TypeVar("S", bound=Schema)


@dataclass
class Document:
    path: Path
    content: Any = None
    lines: dict[Key, int] = field(default_factory=dict)

    def line(self, *key: str | int) -> int:
        """The line of a key, or of the nearest enclosing one that the file has."""
        while key and key not in self.lines:
            key = key[:-1]
        return self.lines.get(key, 1)

    def problem(self, key: Key, cause: str) -> Problem:
        name = ".".join(part for part in key if isinstance(part, str))
        return Problem(self.path, self.line(*key), f"{name}: {cause}" if name else cause)

    def validate(self, schema: type[S]) -> S:
        try:
            return schema.model_validate(self.content)
        except ValidationError as error:
            problems = [self._explain(schema, details) for details in error.errors()]
            raise InputError(*sorted(problems, key=lambda problem: problem.line)) from None

    def _explain(self, schema: type[Schema], details: Any) -> Problem:
        key = details["loc"]
        kind = details["type"]
        if kind == "extra_forbidden":
            cause = "unknown key; " + nearest_name(key[-1], _keys_at(schema, key[:-1]))
            if details["input"] is None:
                cause += " (inside { }, put text that holds a comma in quotes)"
        elif kind == "missing" or details["input"] is None:
            cause = "a value is required"
        elif kind in ("model_type", "dict_type"):
            cause = "expected 'key: value' pairs"
        else:
            cause = details["msg"].removeprefix("Value error, ")
        return self.problem(key, cause)


def _keys_at(annotation: Any, key: Key) -> list[str]:
    """The keys that a schema allows under `key`, looking through lists and optional parts."""
    if not (isinstance(annotation, type) and issubclass(annotation, Schema)):
        return [name for inner in typing.get_args(annotation) for name in _keys_at(inner, key)]
    names = [part for part in key if isinstance(part, str)]
    fields = annotation.model_fields
    if not names:
        return list(fields)
    return _keys_at(fields[names[0]].annotation, tuple(names[1:]))


class _Builder:
    """Builds from parser events, so that the limits hold before anything large exists."""

    def __init__(self, document: Document, events: Iterator[Any]) -> None:
        self.document = document
        self.events = events
        self.anchors: dict[str, tuple[Any, int]] = {}  # the value, and how many nodes it has
        self.nodes = 0

    def node(self, event: Any, key: Key) -> Any:
        path = self.document.path
        line = event.start_mark.line + 1
        before = self.nodes
        self.document.lines.setdefault(key, line)
        is_alias = isinstance(event, yaml.AliasEvent)
        if is_alias and event.anchor not in self.anchors:
            raise refuse(path, line, f"*{event.anchor} has no anchor; put such text in quotes")
        self.nodes += self.anchors[event.anchor][1] if is_alias else 1
        if len(key) > MAX_DEPTH or self.nodes > MAX_NODES:
            raise refuse(path, line, f"over the limit of {MAX_DEPTH} levels or {MAX_NODES} values")
        if is_alias:
            return self.anchors[event.anchor][0]
        value = self._value(event, key)
        if event.anchor:
            self.anchors[event.anchor] = (value, self.nodes - before)
        return value

    def _value(self, event: Any, key: Key) -> Any:
        if isinstance(event, yaml.ScalarEvent):
            is_unquoted = event.implicit[0]
            return None if is_unquoted and event.value in _NULLS else event.value
        if isinstance(event, yaml.SequenceStartEvent):
            return [self.node(item, (*key, n)) for n, item in enumerate(self._members())]
        return self._mapping(key)

    def _members(self) -> Iterator[Any]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def _mapping(self, key: Key) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        for event in self._members():
            line = event.start_mark.line + 1
            if not isinstance(event, yaml.ScalarEvent):
                raise refuse(self.document.path, line, "a key must be plain text")
            name = event.value.strip()
            if name in mapping:
                raise refuse(self.document.path, line, f"the key '{name}' stands twice")
            self.document.lines[(*key, name)] = line
            mapping[name] = self.node(next(self.events), (*key, name))
        if isinstance(mapping.get("<<"), dict):  # YAML's way to merge another mapping in
            return {**mapping.pop("<<"), **mapping}
        return mapping


def _build(document: Document, events: Iterator[Any]) -> None:
    """Empty documents may stand around the one that has content."""
    for event in events:
        if not isinstance(event, yaml.NodeEvent):
            continue
        content = _Builder(document, events).node(event, ())
        if content is None:
            continue
        if document.content is not None:
            line = event.start_mark.line + 1 if event.start_mark else 1
            raise refuse(document.path, line, "a second YAML document begins here")
        document.content = content


def read_yaml(path: Path) -> Document:
    # Word processors and web pages indent with no-break spaces, which YAML does not count.
    text = read_text(path, MAX_YAML_BYTES).replace("\xa0", " ").expandtabs(2)
    document = Document(path)
    events = iter(yaml.parse(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader)))
    try:
        _build(document, events)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        cause = getattr(error, "problem", None) or getattr(error, "reason", "")
        hint = "check the indentation, and put text that holds ': ' in quotes"
        raise refuse(path, mark.line + 1 if mark else 1, f"not YAML: {cause}; {hint}") from None
    if document.content is None:
        document.content = {}
    return document
