"""The printed ideal-gas heat capacity, against the superheated table's H and S."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from chlorotherm.audit.case import Case, EstablishedConstants, Result
from chlorotherm.audit.engine.constant_findings import foreign_constants, wrong_constants
from chlorotherm.audit.engine.constant_search import ConstantSearch
from chlorotherm.audit.engine.unknowns import Unknown
from chlorotherm.audit.findings import Finding, Kind
from chlorotherm.audit.stages import Stage, paper_check
from chlorotherm.audit.surfaces.conversions import named_factor
from chlorotherm.audit.surfaces.martin_hou import (
    CP_NAMES,
    IDEAL_NAMES,
    Constants,
    MartinHouSurface,
    Tangent,
    typical_sizes,
)
from chlorotherm.audit.surfaces.states import VOLUME
from chlorotherm.paper.paper import Equation, Paper
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import Array

_DRIFT_MARGIN = 10.0  # times a drift's size: what a constant must outdo to be blamed
_SAME_FACTOR = 0.005  # how near a unit's factor lies; a molar mass may be an old one
_EVEN_FACTOR = 0.01  # and how little it varies with T
_SAMPLES = 20  # temperatures at which two polynomials are compared


def _drift_sd(surface: MartinHouSurface, sizes: Constants) -> Array:
    """Cell errors, widened by what no Cp* can fit, lest a drift be blamed on a constant."""
    sd = surface.cell_sd
    if not surface.drifts:
        return sd
    quantity = np.asarray(surface.data.groups)
    sound = surface.fit.inliers & (quantity != VOLUME)
    columns = surface.tangent.columns(surface.constants, sizes)[sound] / sd[sound, None]
    errors = (surface.data.y - surface.tangent(surface.constants))[sound] / sd[sound]
    left = (errors - columns @ np.linalg.lstsq(columns, errors)[0]) * sd[sound]
    for each in np.unique(quantity[sound]):
        sd[quantity == each] += _DRIFT_MARGIN * np.sqrt(np.mean(left[quantity[sound] == each] ** 2))
    return sd


def _in_si(equation: Equation, numbers: Constants) -> Constants:
    """The printed a, b, c and d, as constants of the surface."""
    return {f"Cp_{name}": number * equation.unit.scale for name, number in numbers.items()}


def _search(equation: Equation, surface: MartinHouSurface, sizes: Constants) -> ConstantSearch:
    # A free drift in T would take up any wrong heat capacity.
    extras = [extra for extra in surface.extras if extra is not Tangent.temperature_drift]
    misfit = replace(surface, extras=extras).misfit(
        free={name: sizes[name] for name in ("CH", "CS")},
        sd=_drift_sd(surface, {name: size for name, size in sizes.items() if name in IDEAL_NAMES}),
        cells=np.asarray(surface.data.groups) != VOLUME,
    )
    printed, scale = equation.constants, equation.unit.scale
    unknowns = [
        Unknown(letter, surface.constants[n] / scale, sizes[n] / scale, cell=printed.get(letter))
        for letter, n in zip("abcd", CP_NAMES, strict=True)
    ]
    return ConstantSearch(unknowns, lambda x: misfit(_in_si(equation, x)), printed.cells)


def _wrong_as_a_whole(
    equation: Equation, search: ConstantSearch, T_range: tuple[float, float], molar_mass: float
) -> Finding:
    """Another unit, if one factor leads from the print to the table; else another equation."""
    T = np.linspace(*T_range, _SAMPLES)
    of_table = equation.curve(search.named(search.best), 0, 0)(T)
    printed = equation.curve(search.named(search.printed), 0, 0)(T)
    ratio = of_table / printed
    furthest = np.max(np.abs(1 / ratio - 1))
    evidence = f"This Cp* lies up to {furthest:.0%} from that of the paper's own table."
    finding = foreign_constants(search, equation.constants, evidence)

    mean = float(np.mean(ratio))
    factor = named_factor(mean, _SAME_FACTOR, molar_mass, equation.of)
    if factor and np.ptp(ratio) < _EVEN_FACTOR * abs(mean):
        words = f"Cp* must be multiplied by {factor.value:.6g} ({factor.words}) to give the table."
        return replace(finding, kind=Kind.UNIT, evidence=words)
    return finding


@paper_check(Stage.CONSTANTS)
def heat_capacity(case: Case, paper: Paper, substance: Substance) -> Iterator[Result]:
    equations, fitted = paper.equations_of("Cp_ideal"), case.martin_hou
    if not (equations and fitted and case.critical):
        return
    equation = equations[0]
    search = _search(equation, fitted.surface, typical_sizes(paper.R, case.critical))
    diagnosis = search.diagnose()
    if diagnosis.is_wholesale(len(search.unknowns)):
        yield _wrong_as_a_whole(equation, search, fitted.surface.states.T_range, case.molar_mass)
        yield search.expectations(None)
        yield EstablishedConstants(_in_si(equation, search.named(search.best)))
    else:
        yield from wrong_constants(diagnosis, equation.constants, "the superheated table's H and S")
        yield search.expectations(diagnosis)
        yield EstablishedConstants(_in_si(equation, diagnosis.values))
