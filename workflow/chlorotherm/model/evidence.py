"""Where a model's data lie, so that an answer beyond them can say so."""

from dataclasses import dataclass

from chlorotherm.thermo.constants import Array, Mask

_SAME_T = 0.01  # relative: this near to the last datum is no extrapolation
_SAME_P = 1.5  # nor is this many times the highest pressure
_NAMES = {"P": "vapour pressures", "rho_l": "liquid densities", "Cp_ideal": "ideal-gas Cp"}


@dataclass(frozen=True)
class Evidence:
    """The lowest and highest T of the fitted P, rho_l and Cp_ideal, and the highest pressure."""

    spans: dict[str, list[float]]
    P_max: float

    def beyond(self, T: Array, P: Array, condensed: Mask) -> dict[str, Mask]:
        """Each way of lying beyond the data, in words, and the states that do."""
        ways = {}
        for quantity, (low, high) in self.spans.items():
            colder = T < low * (1 - _SAME_T)
            hotter = T > high * (1 + _SAME_T)
            # A gas needs no saturation data at its own T, but colder than them it may be frost.
            if quantity == "rho_l":
                colder = colder & condensed
            if quantity != "Cp_ideal":
                hotter = hotter & condensed
            name = _NAMES[quantity]
            ways[f"the data for {name} begin at {low:.4g} K"] = colder
            ways[f"the data for {name} end at {high:.4g} K"] = hotter
        ways[f"no datum lies above {self.P_max / 1e6:.3g} MPa"] = P > _SAME_P * self.P_max
        return ways
