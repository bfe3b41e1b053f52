"""What every family of equations offers: a residual Helmholtz function, in molar SI units."""

from typing import Any, ClassVar, Protocol, runtime_checkable

from numpy.typing import ArrayLike

from chlorotherm.thermo.constants import Array


class EquationOfState(Protocol):
    """The residual is measured from a gas with P = RT/(V - b)."""

    family: ClassVar[str]  # its tag in model.json

    @property
    def R(self) -> float: ...
    @property
    def Tc(self) -> float: ...
    @property
    def b(self) -> float: ...

    def residual_helmholtz(self, T: Array, V: Array, order: int = 0) -> Array: ...
    def residual_energy(self, T: Array, V: Array) -> Array: ...
    def pressure(self, T: Array, V: Array) -> Array: ...
    def dP_dT(self, T: Array, V: Array) -> Array: ...
    def dP_dV(self, T: Array, V: Array) -> Array: ...
    def second_virial(self, T: Array) -> Array: ...
    def volume(self, T: ArrayLike, P: ArrayLike) -> Array: ...


COLDEST = 0.25  # of Tc: no reference fluid stays liquid much below it


@runtime_checkable
class HasLiquid(Protocol):
    """An equation that holds for the liquid too, and so has a saturation curve of its own.

    The curve runs from COLDEST to the equation's own critical point, and is NaN above it. The
    equation's `volume` is the stable root: the vapour's, at the vapour pressure.
    """

    @property
    def Vc(self) -> float: ...

    def vapour_pressure(self, T: Array) -> Array: ...
    def saturated_volumes(self, T: Array) -> tuple[Array, Array]: ...


@runtime_checkable
class HasCoolPropTerms(Protocol):
    """An equation with a liquid that CoolProp's kinds of term can express."""

    def coolprop_terms(self) -> list[dict[str, Any]]:
        """`alphar` of CoolProp's JSON format, in τ = Tc/T and δ = Vc/V."""


def coolprop_obstacle(eos: EquationOfState) -> str:
    """Why an equation with a liquid cannot be exported; nothing if it can, or has no liquid."""
    if isinstance(eos, HasLiquid) and not isinstance(eos, HasCoolPropTerms):
        return f"The {eos.family} family has no terms for CoolProp, so coolprop.json is empty."
    return ""
