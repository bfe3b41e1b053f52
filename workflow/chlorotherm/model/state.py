"""What a model answers, in molar SI units. Every array that is handed out is the caller's own."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from chlorotherm.errors import nearest_name
from chlorotherm.model import flash
from chlorotherm.model.data import ModelData
from chlorotherm.model.flash import Codes
from chlorotherm.model.intervals import (
    half_width,
    mixture_responses,
    one_phase_responses,
    saturation_responses,
)
from chlorotherm.model.properties import PROPERTIES, of_mixture, of_one_phase
from chlorotherm.model.saturation import Boundary, quality, saturated
from chlorotherm.thermo.constants import Array, Mask

_BLOCK = 8192  # states at a time: the temporaries stay in the processor's cache


def blocks(count: int) -> list[slice]:
    return [slice(start, start + _BLOCK) for start in range(0, count, _BLOCK)]


def _require(name: str, names: Any) -> None:
    if name not in names:
        raise ValueError(f"there is no property '{name}'; {nearest_name(name, names)}")


def _ways_beyond(model: ModelData, T: Array, P: Array, condensed: Mask) -> dict[str, Mask]:
    known = np.isfinite(T + P)
    ways = model.evidence.beyond(T, P, condensed) if model.evidence else {}
    return {words: mask & known for words, mask in ways.items()}


def _any_of(ways: dict[str, Mask], shape: tuple[int, ...]) -> Mask:
    return np.logical_or.reduce([np.zeros(shape, bool), *ways.values()])[()]


class _Property:
    """Computed when first read, and read-only."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, state: "State | None", owner: type) -> Array:
        found: Any = self if state is None else state._shaped(state._values(self._name).copy())
        return found

    def __set__(self, state: "State", value: object) -> None:
        raise AttributeError(f"a state's {self._name} cannot be changed; ask for another state")


class State:
    """Each property is a float or an array, computed when first read.

    T in K, P and fugacity in Pa, V in m³/mol, H in J/mol, S, Cp and Cv in J/(mol K), and
    speed_of_sound in m/s. Q is the vapour's share of a saturated or two-phase state. Where `valid`
    is false, the properties are NaN and `phase` says why.
    """

    T, P, V, H, S, Q = (_Property() for _ in range(6))
    Z, Cp, Cv, speed_of_sound, fugacity = (_Property() for _ in range(5))

    def __init__(
        self, model: ModelData, pair: str, known: dict[str, Array], codes: Codes, shape: Any
    ) -> None:
        """`known` holds T, P and V, and Q if it was given, all flat."""
        self._model = model
        self._pair = pair
        self._known = known
        self._codes = codes
        self._shape = shape

    def _shaped(self, flat: NDArray[Any]) -> Any:
        return flat.reshape(self._shape)[()]

    def _at(self, where: Any) -> list[Array]:
        return [self._known[name][where] for name in "TPV"]

    def _quality(self, where: Any, dome: Boundary) -> Array:
        if "Q" in self._pair:
            return self._known["Q"][where]
        return quality(dome, "V", self._known["V"][where])

    @np.errstate(all="ignore")
    def _values(self, name: str) -> Array:
        if name not in self._known:
            codes = self._codes
            values = np.empty(codes.size)
            for block in blocks(codes.size):
                values[block] = of_one_phase(self._model, name, *self._at(block))
            wet = np.flatnonzero((codes == flash.TWO_PHASE) & self._model.has_liquid)
            for where in (wet[block] for block in blocks(wet.size)):
                dome = saturated(self._model, self._known["T"][where])
                values[where] = of_mixture(self._model, name, dome, self._quality(where, dome))
            if name == "Q":
                values[codes == flash.DEW] = 1
                values[(codes == flash.BUBBLE) & self._model.has_liquid] = 0
            self._known[name] = values
        return self._known[name]

    @np.errstate(all="ignore")
    def interval(self, name: str) -> Array:
        """The half-width of the 95% interval of a property, in its unit; zero for an input."""
        _require(name, PROPERTIES)
        model, pair = self._model, self._pair
        widths = np.full(self._codes.size, np.nan)
        valid = flash.answers(model, self._codes)
        on_dome = (self._codes == flash.TWO_PHASE) | ("Q" in pair)
        single, wet = np.flatnonzero(valid & ~on_dome), np.flatnonzero(valid & on_dome)
        for where in (single[block] for block in blocks(single.size)):
            widths[where] = half_width(one_phase_responses(model, name, pair, *self._at(where)))
        for where in (wet[block] for block in blocks(wet.size)):
            T, Q = self._known["T"][where], self._values("Q")[where]
            widths[where] = half_width(mixture_responses(model, name, pair, T, Q))
        return self._shaped(widths)

    @property
    def phase(self) -> NDArray[np.str_]:
        """vapour, saturated vapour, supercritical, liquid, saturated liquid, two-phase or out of
        range.
        """
        return np.array(flash.PHASES)[self._shaped(self._codes)]

    @property
    def valid(self) -> Mask:
        return self._shaped(flash.answers(self._model, self._codes))

    def _ways_beyond(self) -> dict[str, Mask]:
        codes = self._codes
        T = np.where(flash.answers(self._model, codes), self._known["T"], np.nan)
        condensed = (codes != flash.VAPOUR) & (codes != flash.SUPERCRITICAL)
        return _ways_beyond(self._model, T, self._known["P"], condensed)

    @property
    def extrapolated(self) -> Mask:
        """Whether a state lies beyond the data that the model was fitted to."""
        return self._shaped(_any_of(self._ways_beyond(), self._codes.shape))

    @property
    def extrapolations(self) -> list[str]:
        """In words, each way in which any of the states lies beyond the data."""
        return [words for words, mask in self._ways_beyond().items() if mask.any()]

    def __repr__(self) -> str:
        return f"State(T={self.T}, P={self.P}, V={self.V}, phase={self.phase})"


class Saturation(Boundary):
    """Coexisting liquid (_l) and vapour (_g), in the units of `State`."""

    __slots__ = ("_given", "_model")  # apart from the columns, which vars() lists

    def of(self, model: ModelData, given: str) -> "Saturation":
        self._model, self._given = model, given
        return self

    def __getattribute__(self, name: str) -> Any:
        value = object.__getattribute__(self, name)
        return value.copy() if isinstance(value, np.ndarray) else value

    @np.errstate(all="ignore")
    def interval(self, name: str) -> Array:
        """The half-width of the 95% interval of a column, in its unit; zero for the input."""
        _require(name, list(vars(self)))
        return half_width(saturation_responses(self._model, name, self._given, self.T))[()]

    def _ways_beyond(self) -> dict[str, Mask]:
        return _ways_beyond(self._model, self.T, 0 * self.P, np.ones(np.shape(self.T), bool))

    @property
    def extrapolated(self) -> Mask:
        return _any_of(self._ways_beyond(), np.shape(self.T))

    @property
    def extrapolations(self) -> list[str]:
        return [words for words, mask in self._ways_beyond().items() if mask.any()]
