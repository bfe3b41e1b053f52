"""How wrong the handbooks are, as `python -m benchmarks.measured learn` found from measurements.

A curve is best near the boiling point, and worsens towards the melting and the critical point.
Some books are better than others, and all are worse for a substance that few of them list, since
that substance has seldom been measured.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from chlorotherm.project.files import read_json
from chlorotherm.thermo.constants import Array

FILE = Path(__file__).with_name("book_errors.json")


@dataclass(frozen=True)
class Standing:
    """What is known of an entry, at each of its temperatures, without any measurement."""

    books: Array  # the independent ones that give this quantity as a curve, at any temperature
    voices: Array  # the independent ones that speak at this temperature
    cold: Array  # 0 at the boiling point and 1 at half of it
    hot: Array  # 0 at the boiling point and 1 at the critical point
    spread: Array  # twice the standard deviation of the voices
    unexplained: Array  # twice its gap from theory or from the critical point, beyond their errors


@dataclass(frozen=True)
class CurveErrors:
    """Relative 95% half-widths of all the books together, and factors on them."""

    boiling: float
    cold: float
    hot: float
    alone: float = 1.0  # if only one book gives the quantity
    two: float = 1.0
    spread: float = 1.0
    unexplained: float = 1.0
    books: Mapping[str, float] = field(default_factory=dict)  # by label; 1 for any other

    def half_widths(self, standing: Standing, book_factor: Array | float) -> Array:
        """Of one book. The fit averages the voices, so each carries √n times their joint error."""
        usual = self.boiling**2 + (self.cold * standing.cold) ** 2 + (self.hot * standing.hot) ** 2
        thin = np.select([standing.books <= 1, standing.books == 2], [self.alone, self.two], 1.0)
        shared = standing.voices * (book_factor * thin) ** 2 * usual
        doubts = (self.spread * standing.spread) ** 2
        doubts += (self.unexplained * standing.unexplained) ** 2
        return np.asarray(np.sqrt(shared + doubts))


@cache
def learnt() -> dict[str, Any]:
    content: dict[str, Any] = read_json(FILE)
    return content


def curve_errors(kind: str) -> CurveErrors:
    """Of a quantity in the books, or of a way to estimate one."""
    return CurveErrors(**learnt()["curves"][kind]["errors"])
