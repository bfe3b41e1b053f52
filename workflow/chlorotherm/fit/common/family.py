"""What an equation family offers to the fit. fit/families.py registers each."""

from collections.abc import Callable
from dataclasses import dataclass

from chlorotherm.fit.record import Constant, Fit
from chlorotherm.model.model import Model
from chlorotherm.substance.points import Point
from chlorotherm.substance.substance import Substance


@dataclass(frozen=True)
class EquationFamily:
    """The fits are stored between `fit` and the other two, so they must hold all that is needed.

    The first fit is the equation's own, and its `of` is the family's name. Only Martin-Hou's fits
    have none such, since its equation is derived from curves.
    """

    name: str  # of its folders in thermo/ and fit/
    fit: Callable[[Substance, list[Point]], list[Fit]]  # raises FitError
    model: Callable[[Substance, list[Point], list[Fit]], Model]  # with its errors and notes
    constants: Callable[[Substance, Model, list[Fit]], list[Constant]]  # with Tc, Pc and Vc
