"""A ThermoML file, XML or JSON, as one tree of elements; and the article that it reports."""

import hashlib
import json
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, SubElement

from defusedxml import DefusedXmlException, ElementTree

from chlorotherm.errors import refuse
from chlorotherm.reading.text import MAX_TABLE_BYTES, parse_number, read_bytes, read_text

_MAX_DEPTH = 30  # the schema goes down 9 levels
_LONGEST_CITATION = 300


def _graft(parent: Element, content: object, depth: int) -> None:
    if depth > _MAX_DEPTH:
        raise RecursionError
    if not isinstance(content, dict):
        parent.text = content if isinstance(content, str) else None
        return
    for name, value in content.items():
        if name != "tml_elements":  # the order of the keys, which does not matter here
            for item in value if isinstance(value, list) else [value]:
                _graft(SubElement(parent, name), item, depth + 1)


def _from_json(path: Path) -> Element:
    root = Element("DataReport")
    try:
        # Numbers stay text, as they are in XML.
        content = json.loads(read_text(path, MAX_TABLE_BYTES), parse_float=str, parse_int=str)
        _graft(root, content.get("DataReport", content), 0)
    except json.JSONDecodeError as error:
        raise refuse(path, error.lineno, f"not JSON: {error.msg}") from None
    except RecursionError:
        raise refuse(path, 1, f"the file is nested deeper than {_MAX_DEPTH} levels") from None
    return root


def _from_xml(path: Path, raw: bytes) -> Element:
    try:
        root: Element = ElementTree.fromstring(raw.lstrip(), forbid_dtd=True)
    except DefusedXmlException:
        raise refuse(path, 1, "a DOCTYPE or an entity is not read; ThermoML has none") from None
    except ParseError as error:
        cause = f"neither ThermoML's XML nor its JSON: {str(error).partition(':')[0]}"
        raise refuse(path, error.position[0], cause) from None
    except (LookupError, ValueError) as error:  # an encoding that the parser lacks
        raise refuse(path, 1, f"the file cannot be read: {error}") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def read_report(path: Path) -> Element:
    raw = read_bytes(path, MAX_TABLE_BYTES)
    is_json = raw.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"{")
    root = _from_json(path) if is_json else _from_xml(path, raw)
    if root.tag != "DataReport" or root.find("Compound") is None:
        raise refuse(path, 1, "this is not a ThermoML data report: it names no compound")
    return root


def text_of(element: Element, path: str) -> str:
    return " ".join((element.findtext(path) or "").split())


def number_at(element: Element, path: str) -> float:
    """NaN if there is none."""
    return parse_number(text_of(element, path))


def texts_of(element: Element, path: str) -> list[str]:
    return [" ".join((found.text or "").split()) for found in element.iterfind(path)]


@dataclass(frozen=True)
class Article:
    citation: str
    key: str  # for file names; the same in every copy of the report, with a DOI or without


def article_of(root: Element) -> Article:
    authors = [re.split(r"[,\[]", name)[0] for name in texts_of(root, "Citation/sAuthor")]
    journal, volume, pages, year, doi, title = (
        text_of(root, f"Citation/{name}")
        for name in ("sPubName", "sVol", "sPage", "yrPubYr", "sDOI", "sTitle")
    )
    who = f"{authors[0]} et al." if len(authors) > 2 else " and ".join(authors)
    where = ", ".join(filter(None, (who, f"{journal} {volume}".strip(), pages)))
    citation = (f"{where} ({year})" if where and year else where or title)[:_LONGEST_CITATION]
    parts = [citation, doi and f"doi:{doi[:100]}", "from the NIST ThermoML Archive"]
    words = [authors[0], year, volume, pages.partition("-")[0]] if authors and pages else [doi]
    ascii_words = unicodedata.normalize("NFKD", " ".join(words)).encode("ascii", "ignore").decode()
    key = "_".join(re.findall(r"[a-z0-9]+", ascii_words.lower()))[:60]
    if not key:
        numbers = " ".join([citation, *texts_of(root, ".//nPropValue")])
        key = hashlib.sha256(numbers.encode(errors="replace")).hexdigest()[:10]
    return Article(", ".join(filter(None, parts)), key)
