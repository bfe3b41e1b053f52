"""A citation in a few words."""

import re

LONGEST = 44  # characters
_INITIALS = re.compile(r"\b(?:[A-Z]\.[ -]*)+")
_END_OF_AUTHORS = re.compile(r"""(?<=et al\.)|,? ["“(]|[:;] |, \d""")
_YEAR = re.compile(r"(?P<received>received (?:\d+ \w+ )?)?\b(?P<year>1[89]\d\d|20\d\d)\b")


def _shortened(text: str) -> str:
    if len(text) <= LONGEST:
        return text
    whole_words = text[: LONGEST - 1].rsplit(" ", 1)[0]
    return whole_words.rstrip(",") + "…"


def short_citation(citation: str) -> str:
    """The authors, or else the title, and the year.

    >>> short_citation('W.-K. Paik and S. Chang, "Structure", Seoul; received 18 February 1964')
    'Paik and Chang (received 1964)'
    >>> short_citation("Chase et al., NIST-JANAF Thermochemical Tables (NIST SRD 13)")
    'Chase et al.'
    """
    head = _END_OF_AUTHORS.split(citation)[0]
    head = _shortened(_INITIALS.sub("", head).strip(" ,") or citation)
    date = _YEAR.search(citation)
    if not date or date["year"] in head:
        return head
    received = "received " if date["received"] else ""
    return f"{head} ({received}{date['year']})"
