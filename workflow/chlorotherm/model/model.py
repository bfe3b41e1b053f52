"""The one model type that `published`, `refit`, `martin_hou` and `recommended` share."""

from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike

from chlorotherm.model.arguments import in_si
from chlorotherm.model.data import Limits, ModelData
from chlorotherm.model.flash import PAIRS
from chlorotherm.model.queries import saturation_at, state_at
from chlorotherm.model.reference import with_reference
from chlorotherm.model.saturation import saturated
from chlorotherm.model.state import Saturation, State

__all__ = ["Limits", "Model", "saturated"]

Errors = Literal["raise", "flag"]


@dataclass(frozen=True)
class Model(ModelData):
    """A fluid's properties, with their range and their uncertainty.

    Use `state`, `saturation` and `with_reference`; the fields are internal.
    """

    def with_reference(self, name: str) -> "Model":
        """The same model, with H and S on the IIR, ASHRAE or NBP reference state."""
        return with_reference(self, name)

    def state(
        self,
        *,
        T: ArrayLike | None = None,
        P: ArrayLike | None = None,
        V: ArrayLike | None = None,
        H: ArrayLike | None = None,
        S: ArrayLike | None = None,
        Q: ArrayLike | None = None,
        errors: Errors = "raise",
    ) -> State:
        """The fluid at (T, P), (T, V), (P, H), (P, S), (T, Q) or (P, Q), in molar SI units.

        A state that the model does not cover raises StateError. With errors="flag" it gives NaN
        instead, and `State.phase` says why.
        """
        given = {n: v for n, v in zip("TPVHSQ", (T, P, V, H, S, Q), strict=True) if v is not None}
        pair = "".join(given)
        if pair not in PAIRS:
            pairs = ", ".join(f"({first}, {second})" for first, second in map(tuple, PAIRS))
            raise TypeError(f"give one of the pairs {pairs}")
        first, second = (in_si(name, value, self.molar_mass) for name, value in given.items())
        return state_at(self, pair, first, second, strict=_raises(errors))

    def saturation(
        self, *, T: ArrayLike | None = None, P: ArrayLike | None = None, errors: Errors = "raise"
    ) -> Saturation:
        """Coexisting liquid and vapour at T in K or P in Pa, up to the critical point."""
        if (T is None) == (P is None):
            raise TypeError("give either T or P")
        name = "P" if T is None else "T"
        given = in_si(name, P if T is None else T, self.molar_mass)
        return saturation_at(self, name, given, strict=_raises(errors))


def _raises(errors: str) -> bool:
    if errors not in ("raise", "flag"):
        raise ValueError('errors must be "raise" or "flag"')
    return errors == "raise"
