"""HTML from templates. Every value is escaped, so users' text stays text."""

import operator
import os
from pathlib import Path
from typing import Any
from urllib.parse import quote

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from chlorotherm.project.files import write_text
from chlorotherm.report.notation import unit_label
from chlorotherm.report.references import References
from chlorotherm.report.typesetting import chemical, notation, number, with_error


def write_page(
    template: str, path: Path, root: Path | None, here: Path | None = None, **content: Any
) -> None:
    """In a template, `path | link` is an address relative to the page.

    `root` is the results folder, if any. `here` is the page's folder, if it is still to move there.
    """
    here = here or path.parent
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    references = References()
    environment.globals |= {"references": references, "cite": references.cite}
    environment.filters |= {
        "number": number,
        "with_error": with_error,
        "notation": notation,
        "chemical": chemical,
        "unit": unit_label,
    }
    environment.tests |= {"contains": operator.contains, "starting": str.startswith}
    environment.filters["link"] = lambda target: quote(
        Path(os.path.relpath(target, here)).as_posix()
    )
    write_text(path, environment.get_template(template).render(root=root, here=here, **content))
