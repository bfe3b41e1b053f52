"""What fluids are like: a Gaussian over the coefficients, learnt by benchmarks/prior.py.

The equation has more coefficients than a substance's data can fix. So it was fitted to many
reference fluids, and their coefficients' mean, their trend with the molecule's size and their
covariance are stored in prior.json. A fit moves along the covariance's directions, and pays for
each by its square: what the data leave open is then as it is in other fluids.
"""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from chlorotherm.project.files import read_json
from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.multiparameter.terms import Terms

FILE = Path(__file__).with_name("prior.json")


@dataclass(frozen=True)
class Prior:
    """n = mean + size·trend + directions·z, where z is standard normal.

    Every such n has its critical point at τ = δ = 1.
    """

    terms: Terms
    mean: Array
    trend: Array
    directions: Array

    def centre(self, Cp_over_R: float) -> Array:
        return self.mean + molecular_size(Cp_over_R) * self.trend


def molecular_size(Cp_over_R: float) -> float:
    """From the ideal gas's Cp at Tc. It tells a large molecule from a polar one of equal ω."""
    return float(np.log(Cp_over_R / 10))


@cache
def shipped_priors() -> list[Prior]:
    """That of ordinary fluids, then a broad one that knows associating and quantum fluids too."""
    content = read_json(FILE)
    terms = Terms(**content["exponents"])
    return [
        Prior(terms, *(np.array(prior[name]) for name in ("mean", "trend", "directions")))
        for prior in content["priors"].values()
    ]
