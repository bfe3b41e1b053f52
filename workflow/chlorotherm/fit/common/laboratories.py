"""How papers and handbooks err, as `python -m benchmarks.measured learn` found."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from chlorotherm.project.files import read_json
from chlorotherm.thermo.constants import ATM, Array

FILE = Path(__file__).with_name("data_errors.json")
HIGH_PRESSURE = 1e8  # Pa
_TROUTON = 10.6  # ΔHv/(R·Tb)
_SAME_PROPERTY = {"rho": "rho_l", "w": "w_l", "Cp": "Cp_l", "Cs_l": "Cp_l"}


@dataclass(frozen=True)
class LaboratoryErrors:
    """Relative 95% half-widths of the error that an ordinary paper's values share."""

    level: float
    faint: float = 0.0  # of a vapour pressure, times the square of its decades below 1 atm
    pressed: float = 0.0  # at HIGH_PRESSURE, and in proportion at any other
    common: float = 0.0  # the share of the variance that all papers have in common
    tails: float = 1.0  # a factor, with which 95% of all papers but the wild ones are held

    def half_width(self, pressure: Array) -> Array:
        decades = np.log10(ATM / np.clip(pressure, 1e-9, ATM))
        faint = self.faint * decades**2
        pressed = self.pressed * pressure / HIGH_PRESSURE
        return np.asarray(np.sqrt(self.level**2 + faint**2 + pressed**2))


@cache
def learnt() -> dict[str, Any]:
    content: dict[str, Any] = read_json(FILE)
    return content


def property_of(quantity: str) -> str:
    """One name for what is measured in one way, whether at saturation or at a pressure."""
    return _SAME_PROPERTY.get(quantity, quantity)


def laboratory_errors(name: str) -> LaboratoryErrors | None:
    """Of a property. None if too few papers have measured it."""
    found = learnt()["laboratories"].get(name)
    return LaboratoryErrors(**found["errors"]) if found else None


def curvature_error() -> float:
    """The standard deviation of an Antoine equation's ΔCp/R, which is its curvature in ln T."""
    return float(learnt()["Antoine"]["curvature"])


def handbook_core(name: str) -> float:
    """A handbook's usual error, as a share of that of a normal one with the same 95% interval."""
    return float(learnt()["handbook cores"].get(name, 1.0))


def antoine_error(pressure: float) -> float:
    """The relative 95% half-width of a handbook's Antoine equation, where it gives this value."""
    sizes = learnt()["Antoine"]
    coldness = max(np.log(ATM / pressure), 0) / _TROUTON  # Tb/T − 1
    return float(np.hypot(sizes["boiling"], sizes["cold"] * coldness**2))
