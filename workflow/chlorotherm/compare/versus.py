"""How far a paper's tables, or the Martin-Hou ones, lie from the recommended model."""

from dataclasses import dataclass

import numpy as np

from chlorotherm.model.model import Model
from chlorotherm.paper.paper import Paper
from chlorotherm.tables.states import paper_tables
from chlorotherm.tables.table_files import Tables
from chlorotherm.thermo.constants import ATM, CALORIE, Array

_COMPARED = {"superheated": ("V", "H", "S"), "saturated": ("P", "V_l", "V_g", "dH_vap")}
_ABSOLUTE = {"H": "cal/mol", "S": "cal/(mol K)"}  # the rest are compared in percent
_HOTTEST = 0.99  # of Tc; nearer to it, a distance shows only that the critical points differ


@dataclass(frozen=True)
class Distance:
    """The other less recommended at each state, after a common offset; NaN outside the range."""

    table: str
    quantity: str
    unit: str
    T: Array
    P: Array  # atm
    gaps: Array
    half_widths: Array
    offset: float

    @property
    def _worst(self) -> int:
        return int(np.nanargmax(np.abs(self.gaps)))

    @property
    def median(self) -> float:
        return float(np.nanmedian(np.abs(self.gaps)))

    @property
    def largest(self) -> float:
        return float(self.gaps[self._worst])

    @property
    def at(self) -> str:
        return f"{self.T[self._worst]:g} K, {self.P[self._worst]:.3g} atm"

    @property
    def outside(self) -> float:
        return float(np.sum(np.abs(self.gaps) > self.half_widths) / np.isfinite(self.gaps).sum())


def printed_tables(paper: Paper, published: Model) -> Tables:
    """Superheated values are the `published` model's, which is the print without its misprints."""
    table = paper.require_table("saturated")
    saturated = {name: table.values(name) for name in ("T", *_COMPARED["saturated"])}
    return paper_tables(published, paper) | {"saturated": saturated}


def distances(recommended: Model, theirs: Tables) -> list[Distance]:
    T, P = theirs["superheated"]["T"], theirs["superheated"]["P"]
    liquid = recommended.state(T=T, P=P, errors="flag").phase == "liquid"
    gas = recommended.state(T=np.where(liquid, np.nan, T), P=P, errors="flag")
    T = theirs["saturated"]["T"]
    dome = recommended.saturation(
        T=np.where(T < _HOTTEST * recommended.Tc, T, np.nan), errors="flag"
    )
    found = []
    for stem, ours in (("superheated", gas), ("saturated", dome)):
        for name in _COMPARED[stem]:
            mine = getattr(ours, name)
            absolute = name in _ABSOLUTE
            scale = CALORIE if absolute else mine / 100
            gaps = (theirs[stem][name] - mine) / scale
            if np.isfinite(gaps).any():
                offset = float(np.nanmedian(gaps)) if absolute else np.nan
                states = theirs[stem]["T"], theirs[stem]["P"] / ATM
                gaps = gaps - np.nan_to_num(offset)
                widths = ours.interval(name) / scale
                found.append(
                    Distance(stem, name, _ABSOLUTE.get(name, "%"), *states, gaps, widths, offset)
                )
    return found
