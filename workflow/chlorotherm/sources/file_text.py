"""Text for the files of a substance's folder."""

import csv
import io
import json
import re
from collections.abc import Iterable, Sequence

from chlorotherm.project.files import csv_field

_NEEDS_NO_QUOTES = re.compile(r"(?!null$|Null$|NULL$)\w(?:[\w ,.;()/'+-]|:(?=\S))*(?<! )")


def yaml_text(text: str) -> str:
    """Text as the value of a key on a line of its own."""
    printable = "".join(character if character.isprintable() else " " for character in text)
    if _NEEDS_NO_QUOTES.fullmatch(printable):
        return printable
    return json.dumps(printable, ensure_ascii=False)


def csv_text(header: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(
        map(csv_field, row) for row in (header, *rows)
    )
    return stream.getvalue()
