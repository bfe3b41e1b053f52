"""Which surface judges a table: the tightest one that the table follows."""

from dataclasses import dataclass

import numpy as np

from chlorotherm.audit.engine.robust import FEWEST_ROWS, ROUNDING_SD, THRESHOLD
from chlorotherm.audit.surfaces.first_guess import apparent_critical
from chlorotherm.audit.surfaces.helmholtz import HelmholtzSurface, fit_helmholtz, refit_helmholtz
from chlorotherm.audit.surfaces.martin_hou import MartinHouSurface
from chlorotherm.audit.surfaces.martin_hou_fit import AT_ROUNDING, fit_martin_hou
from chlorotherm.audit.surfaces.states import LIQUID_DENSITY, Critical, States, Surface
from chlorotherm.reading.printed import Table
from chlorotherm.thermo.constants import Array

_FEWEST_FOR_FORM = 12  # rows, on at least three isobars and three isotherms
_MET = np.array([[0.01], [0.05], [0.05], [0.05]])  # in ln V, H/RT, S/R and U/RT
_SOUND_SHARE = 0.4  # of the cells; a surface that meets fewer describes nothing
_ERROR = 6.0  # -ln of the chance of a wrong cell
_MISFIT = 25.0  # the lead that it takes to outweigh one cell at which the form may fail
_STRAY_SHARE = 0.02  # of the rows may look liquid through a slip
_SURELY_LIQUID = 1.2 * LIQUID_DENSITY
_SOME_GAS = 0.1  # of the rows, which then tie the liquid's volumes to the gas law


@dataclass(frozen=True)
class FittedTable:
    table: Table
    surface: Surface
    martin_hou: MartinHouSurface | None  # by which printed constants are judged


def _errors(surface: Surface) -> tuple[Array, Array]:
    """The gaps of V, H and S, and their standard deviations."""
    states = surface.states
    sd = np.hypot(ROUNDING_SD * states.steps[:3], surface.spread[:3])
    return np.abs(states.read[:3] - surface.expected[:3]), sd


def _describes(surface: Surface) -> bool:
    states, count = surface.states, len(surface.expected)
    allowed = _MET * states.sizes(states.read[0])
    met = np.abs(states.read[:count] - surface.expected) < (allowed + states.steps)[:count]
    return bool(met.sum() > _SOUND_SHARE * np.isfinite(states.read[:count]).sum())


def _lead(one: Surface, other: Surface) -> float:
    """By how much the first predicts the cells better, as ln of a likelihood ratio."""
    costs = [
        np.minimum((gap / sd) ** 2 / 2 + np.log(sd), _ERROR + np.log(np.maximum(gap, sd)))
        for gap, sd in map(_errors, (one, other))
    ]
    unjudged = np.isnan(costs[1]).sum() - np.isnan(costs[0]).sum()
    return float(np.nansum(costs[1] - costs[0]) + _ERROR * unjudged)


def _free_surface(states: States, critical: Critical) -> Surface | None:
    """Without volumes, or in liquid alone, a function of T and P may serve better."""
    density = critical.V / states.read[0]
    surfaces = [fit_helmholtz(states, critical)] if np.isfinite(density).any() else []
    if not np.mean(density < LIQUID_DENSITY) > _SOME_GAS:
        surfaces.append(fit_helmholtz(states, critical, gibbs=True))
    sound = list(filter(_describes, surfaces))
    return max(sound, key=lambda surface: _lead(surface, sound[0]), default=None)


def best_surface(
    states: States, critical: Critical | None, declared: bool, last: Surface | None = None
) -> tuple[Surface | None, MartinHouSurface | None]:
    """The surface for the cells, and Martin and Hou's if the table follows or `declared` it.

    The `last` surface, of the same table before a few rows were mended, saves most of the work.
    """
    if isinstance(last, HelmholtzSurface) and not declared:
        return refit_helmholtz(states, last), None
    placed = np.isfinite(states.T + states.P) & np.isfinite(states.read).any(axis=0)
    if placed.sum() < FEWEST_ROWS:
        return None, None
    critical = critical or apparent_critical(states)
    lines = min(len(set(states.T[placed])), len(set(states.P[placed])))
    # The form has no liquid, and gives U only through H.
    liquid = np.mean(critical.V / states.read[0] > _SURELY_LIQUID) >= _STRAY_SHARE
    V, H, S, U = (bool(np.isfinite(values).any()) for values in states.read)
    suits = declared or (V + H + S > 1 and not (U or liquid))
    large = placed.sum() >= _FEWEST_FOR_FORM and lines > 2
    form = fit_martin_hou(states, critical, declared) if suits and large else None
    form = form if form and _describes(form) else None
    if form and declared and np.nanmedian(form.fit.noise_sd / form.data.rounding) < AT_ROUNDING:
        return form, form
    free = _free_surface(states, critical)
    if form and free:
        (gap, sd), (free_gap, free_sd) = _errors(form), _errors(free)
        # Cells that only the stiffer surface accuses are small slips, or show where it fails.
        misfits = np.sum((gap > THRESHOLD * sd) & (free_gap < THRESHOLD * free_sd))
        if _lead(form, free) > (0 if declared else _MISFIT * misfits):
            return form, form
    form = form if declared else None
    return free or form, form
