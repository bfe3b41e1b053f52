"""Short citations that link to one list at the foot of a page."""

from markupsafe import Markup

from chlorotherm.reading.citations import LONGEST, short_citation


class References(list[str]):
    """What a page has cited so far."""

    def cite(self, citation: str) -> Markup:
        if len(citation) <= LONGEST:
            return Markup.escape(citation)
        if citation not in self:
            self.append(citation)
        link = Markup('{0} <a href="#source-{1}">[{1}]</a>')
        return link.format(short_citation(citation), self.index(citation) + 1)
