"""The printed ideal-gas heat capacity, against the superheated table's H and S."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from chlorotherm.audit.case import Case, Stage, paper_check
from chlorotherm.audit.engine.constant_findings import foreign_constants, wrong_constants
from chlorotherm.audit.engine.constant_search import ConstantSearch, EstablishedConstants, Unknown
from chlorotherm.audit.findings import Kind
from chlorotherm.audit.surfaces.conversions import named_factor
from chlorotherm.audit.surfaces.martin_hou import (
    CP_NAMES,
    IDEAL_NAMES,
    Constants,
    MartinHouSurface,
    Tangent,
    typical_sizes,
)
from chlorotherm.paper.paper import Paper
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import Array

_DRIFT_MARGIN = 10.0  # times a drift's size: what a constant must outdo to be blamed
_SAME_FACTOR, _EVEN_FACTOR = 0.005, 0.01  # how near a unit's factor lies, and how evenly over T
_SAMPLES = 20  # temperatures at which two polynomials are compared


def _drift_sd(surface: MartinHouSurface, sizes: Constants) -> Array:
    """Cell errors, widened so that a drift in T is not blamed on a constant."""
    sd, groups = surface.cell_sd, np.asarray(surface.data.groups)
    if Tangent.temperature_drift not in surface.extras:
        return sd
    sound = surface.fit.inliers & (groups > 0)
    cubic = surface.tangent.columns(surface.constants, sizes)[sound] / sd[sound, None]
    gap = (surface.data.y - surface.tangent(surface.constants))[sound] / sd[sound]
    left = (gap - cubic @ np.linalg.lstsq(cubic, gap)[0]) * sd[sound]
    for group in np.unique(groups[sound]):
        sd[groups == group] += _DRIFT_MARGIN * np.sqrt(np.mean(left[groups[sound] == group] ** 2))
    return sd


@paper_check(Stage.CONSTANTS)
def heat_capacity(case: Case, paper: Paper, substance: Substance) -> Iterator[object]:
    equations, fitted = paper.equations_of("Cp_ideal"), case.martin_hou
    if not (equations and fitted and case.critical):
        return
    equation, group, surface = equations[0], equations[0].constants, fitted[1]
    sizes = {n: s for n, s in typical_sizes(paper.R, case.critical).items() if n in IDEAL_NAMES}
    steady = [extra for extra in surface.extras if extra is not Tangent.temperature_drift]
    offsets, scale = {name: sizes[name] for name in ("CH", "CS")}, equation.unit.scale
    energies = np.asarray(surface.data.groups) > 0
    misfit = replace(surface, extras=steady).misfit(offsets, _drift_sd(surface, sizes), energies)
    unknowns = [
        Unknown(n, surface.constants[own] / scale, sizes[own] / scale, cell=group.get(n))
        for n, own in zip("abcd", CP_NAMES, strict=True)
    ]

    def in_si(numbers: Constants) -> Constants:
        return {f"Cp_{name}": number * scale for name, number in numbers.items()}

    search = ConstantSearch(unknowns, lambda numbers: misfit(in_si(numbers)), group.cells)
    diagnosis = search.diagnose()
    if not diagnosis.is_wholesale(len(unknowns)):
        yield from wrong_constants(diagnosis, group, "the superheated table's H and S")
        yield from (search.expectations(diagnosis), EstablishedConstants(in_si(diagnosis.values)))
        return

    T, both = np.linspace(*surface.states.T_range, _SAMPLES), (search.best, search.printed)
    ratio = np.divide(*(equation.curve(search.named(x), 0, 0)(T) for x in both))
    mean, furthest = float(np.mean(ratio)), np.max(np.abs(1 / ratio - 1))
    evidence = f"This Cp* lies up to {furthest:.0%} from that of the paper's own table."
    finding = foreign_constants(search, group, evidence)
    factor = named_factor(mean, _SAME_FACTOR, case.molar_mass, equation.of)
    if factor and np.ptp(ratio) < _EVEN_FACTOR * abs(mean):
        words = f"Cp* must be multiplied by {factor.value:.6g} ({factor.words}) to give the table."
        finding = replace(finding, kind=Kind.UNIT, evidence=words)
    yield from (
        finding,
        search.expectations(None),
        EstablishedConstants(in_si(search.named(search.best))),
    )
