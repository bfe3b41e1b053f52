"""Which surface judges a table: the tightest one that the table follows.

Martin and Hou's form is tried first, where it could apply. Unless it fits a paper that declares it
to within the rounding, the general surface is fitted too. The one that predicts the left-out cells
better is taken, with a handicap for every cell that the stiffer form alone would accuse.
"""

from typing import NamedTuple

import numpy as np

from chlorotherm.audit.engine.tolerances import FEWEST_ROWS, ROUNDING_SD, THRESHOLD
from chlorotherm.audit.surfaces.cubic import apparent_critical
from chlorotherm.audit.surfaces.helmholtz import HelmholtzSurface
from chlorotherm.audit.surfaces.helmholtz_fit import fit_helmholtz, refit_helmholtz
from chlorotherm.audit.surfaces.martin_hou import GIVEN, MartinHouSurface
from chlorotherm.audit.surfaces.martin_hou_fit import AT_ROUNDING, fit_martin_hou
from chlorotherm.audit.surfaces.states import LIQUID_DENSITY, Critical, States, Surface
from chlorotherm.thermo.constants import Array, Mask

_FEWEST_FOR_FORM = 12  # rows; the form has as many constants
_FEWEST_LINES = 3  # isobars, and isotherms
_MET = np.c_[[0.01, 0.05, 0.05, 0.05]]  # in ln V, H/RT, S/R and U/RT: a cell is roughly met
_SOUND_SHARE = 0.4  # of the cells; a surface that meets fewer describes nothing
_ERROR = 6.0  # -ln of the chance of a wrong cell
_MISFIT = 25.0  # the lead that it takes to outweigh one cell at which the form may fail
_STRAY_SHARE = 0.02  # of the rows may look liquid through a slip
_SURELY_LIQUID = 1.2 * LIQUID_DENSITY
_SOME_GAS = 0.1  # of the rows, which then tie the liquid's volumes to the gas law


class ChosenSurfaces(NamedTuple):
    for_cells: Surface | None
    martin_hou: MartinHouSurface | None  # if the table follows that form, or its paper declares it


def _errors(surface: Surface) -> tuple[Array, Array]:
    """The gaps of V, H and S, and their standard deviations."""
    states = surface.states
    sd = np.hypot(ROUNDING_SD * states.steps[:GIVEN], surface.spread[:GIVEN])
    return np.abs(states.read[:GIVEN] - surface.expected[:GIVEN]), sd


def _describes(surface: Surface) -> bool:
    states = surface.states
    count = len(surface.expected)
    allowed = _MET * states.sizes(states.V) + states.steps
    met = np.abs(states.read[:count] - surface.expected) < allowed[:count]
    return bool(met.sum() > _SOUND_SHARE * np.isfinite(states.read[:count]).sum())


def _costs(surface: Surface) -> Array:
    """-ln of each cell's density, as a sound cell or as a wrong one."""
    gap, sd = _errors(surface)
    return np.minimum((gap / sd) ** 2 / 2 + np.log(sd), _ERROR + np.log(np.maximum(gap, sd)))


def _lead(one: Surface, other: Surface) -> float:
    """By how much the first predicts the cells better, as ln of a likelihood ratio."""
    own, others = _costs(one), _costs(other)
    more_judged = np.isnan(others).sum() - np.isnan(own).sum()
    return float(np.nansum(others - own) + _ERROR * more_judged)


def _general_surface(states: States, critical: Critical) -> Surface | None:
    """Without volumes, or in liquid alone, a function of T and P may serve better."""
    density = critical.V / states.V
    surfaces = []
    if np.isfinite(density).any():
        surfaces.append(fit_helmholtz(states, critical))
    if np.mean(density < LIQUID_DENSITY) <= _SOME_GAS:
        surfaces.append(fit_helmholtz(states, critical, gibbs=True))
    sound = list(filter(_describes, surfaces))
    return max(sound, key=lambda surface: _lead(surface, sound[0]), default=None)


def _could_have_form(states: States, critical: Critical) -> bool:
    """Martin and Hou's form has no liquid, and gives U only through H."""
    has_liquid = np.mean(critical.V / states.V > _SURELY_LIQUID) >= _STRAY_SHARE
    has_V, has_H, has_S, has_U = (bool(np.isfinite(values).any()) for values in states.read)
    return has_V + has_H + has_S > 1 and not (has_U or has_liquid)


def _martin_hou(
    states: States, placed: Mask, critical: Critical, declared: bool
) -> MartinHouSurface | None:
    lines = min(len(set(states.T[placed])), len(set(states.P[placed])))
    if placed.sum() < _FEWEST_FOR_FORM or lines < _FEWEST_LINES:
        return None
    if not (declared or _could_have_form(states, critical)):
        return None
    form = fit_martin_hou(states, critical, declared)
    return form if form and _describes(form) else None


def _form_wins(form: Surface, general: Surface, declared: bool) -> bool:
    gap, sd = _errors(form)
    general_gap, general_sd = _errors(general)
    # Cells that only the stiffer surface accuses are small slips, or show where it fails.
    misfits = np.sum((gap > THRESHOLD * sd) & (general_gap < THRESHOLD * general_sd))
    return bool(_lead(form, general) > (0 if declared else _MISFIT * misfits))


def best_surface(
    states: States, critical: Critical | None, declared: bool, last: Surface | None = None
) -> ChosenSurfaces:
    """`declared` says that the table's paper prints a Martin-Hou equation.

    The `last` surface, of the same table before a few rows were corrected, saves most of the work.
    """
    if isinstance(last, HelmholtzSurface) and not declared:
        return ChosenSurfaces(refit_helmholtz(states, last), None)
    placed = np.isfinite(states.T + states.P) & np.isfinite(states.read).any(axis=0)
    if placed.sum() < FEWEST_ROWS:
        return ChosenSurfaces(None, None)
    critical = critical or apparent_critical(states)
    form = _martin_hou(states, placed, critical, declared)
    if form and declared and np.nanmedian(form.fit.noise_sd / form.data.rounding) < AT_ROUNDING:
        return ChosenSurfaces(form, form)
    general = _general_surface(states, critical)
    if form and general and _form_wins(form, general, declared):
        return ChosenSurfaces(form, form)
    return ChosenSurfaces(general or form, form) if declared else ChosenSurfaces(general, None)
