"""HTML from templates. Every value is escaped, so users' text stays text."""

import math
import operator
import os
from pathlib import Path
from typing import Any
from urllib.parse import quote

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from chlorotherm.files import write_text


def number(value: Any, spec: str = ".6g") -> str:
    """A figure, or nothing where there is none."""
    if value is None or value == "" or math.isnan(value := float(value)):
        return ""
    return format(value, spec)


def write_page(template: str, path: Path, root: Path | None, **content: Any) -> None:
    """`root` is the results folder, if any. In a template, `path | link` is a relative address."""
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["number"] = number
    environment.tests["contains"] = operator.contains
    environment.filters["link"] = lambda target: quote(
        Path(os.path.relpath(target, path.parent)).as_posix()
    )
    write_text(
        path, environment.get_template(template).render(root=root, here=path.parent, **content)
    )
