"""A citation in a few words."""

import re

LONGEST = 44  # characters
_INITIALS = re.compile(r"\b(?:[A-Z]\.[ -]*)+")
_YEAR = re.compile(r"(received (?:\d+ \w+ )?)?\b(1[89]\d\d|20\d\d)\b")


def _shortened(text: str) -> str:
    return text if len(text) <= LONGEST else text[: LONGEST - 1].rsplit(" ", 1)[0].rstrip(",") + "…"


def short_citation(citation: str) -> str:
    """The authors, or else the title, and the year.

    >>> short_citation('W.-K. Paik and S. Chang, "Structure", Seoul; received 18 February 1964')
    'Paik and Chang (received 1964)'
    >>> short_citation("Chase et al., NIST-JANAF Thermochemical Tables (NIST SRD 13)")
    'Chase et al.'
    """
    head = re.split(r"""(?<=et al\.)|,? ["“(]|[:;] |, \d""", citation)[0]
    head = _shortened(_INITIALS.sub("", head).strip(" ,") or citation)
    year = _YEAR.search(citation)
    if not year or year[2] in head:
        return head
    return f"{head} ({'received ' * bool(year[1])}{year[2]})"
