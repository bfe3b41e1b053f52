"""Warnings from a finished model: missed or conflicting data, and checks that it fails."""

from collections import defaultdict
from pathlib import Path

import numpy as np

from chlorotherm.errors import Problem
from chlorotherm.fit.common.laboratories import laboratory_errors, property_of
from chlorotherm.project.files import read_records
from chlorotherm.substance.points import Point
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.constants import ATM
from chlorotherm.thermo.quantities import FITTED, Locus, names_at

_CRITICAL_MISSED = 4.0  # percent, of Tc, Pc or Vc
_NEAR_CRITICAL = 0.97  # of Tc; nearer to it, a tenth of a kelvin moves a density by percents
_CALM = ("P", *names_at(Locus.DILUTE_GAS))  # what does nothing steep there
_FAINT = 0.5  # of Tc; colder pressures are tiny, and are measured several times worse
_FAINT_ALLOWANCE = 3.0
# A laboratory with this share of its points rejected, and this many, has more than misprints.
_REJECTED_SHARE = 1 / 3
_FEWEST_REJECTED = 3
_WILD = 3.0  # half-widths of an ordinary paper's error
_MOST_NAMES = 4


def missed_data(
    substance: Substance, points: list[Point], residuals: Path
) -> dict[tuple[str, str, str], Problem]:
    """For each source and quantity with points that a model misses, one warning."""
    model = residuals.parent.name
    stated: dict[tuple[Path, str], float] = defaultdict(float)
    for point in (point for point in points if point.u > 0 and point.value):
        place = point.file, str(point.line)
        stated[place] = max(stated[place], 100 * point.u / abs(point.value))
    estimates = {point.source for point in points if point.kind == "estimated"}
    series = defaultdict(list)
    for row in read_records(residuals):
        is_datum = row["status"] in ("fitted", "outlier") and row["source"] not in estimates
        if is_datum and row["deviation [%]"]:
            series[row["file"], row["source"], row["quantity"]].append(row)

    def is_missed(row: dict[str, str]) -> bool:
        quantity = row["quantity"]
        reduced = float(row["T [K]"]) / substance.Tc
        limit = FITTED[quantity].missed_beyond if quantity in FITTED else _CRITICAL_MISSED
        if quantity == "P" and reduced < _FAINT:
            limit *= _FAINT_ALLOWANCE
        if quantity not in _CALM and _NEAR_CRITICAL < reduced < 1 / _NEAR_CRITICAL:
            return False
        limit = max(limit, stated[substance.folder / row["file"], row["line"]])
        return abs(float(row["deviation [%]"])) > limit

    found = {}
    for (file, source, quantity), rows in series.items():
        if missed := list(filter(is_missed, rows)):
            worst = max(missed, key=lambda row: abs(float(row["deviation [%]"])))
            cause = (
                f"{model} misses {len(missed)} of these {len(rows)} values of {quantity}, by "
                f"up to {float(worst['deviation [%]']):+.3g}% at {float(worst['T [K]']):.5g} K"
            )
            if quantity == "P" and len(missed) > 2 and not substance.melting:
                cause += "; if the coldest are of the solid, give the melting point"
            found[file, source, quantity] = Problem(
                substance.folder / file, int(worst["line"]), cause
            )
    return found


def _few(names: set[str]) -> str:
    first = sorted(names)[:_MOST_NAMES]
    more = f" and {len(names) - len(first)} more" if len(names) > len(first) else ""
    return "; ".join(first) + more


def _wild_limits(points: list[Point]) -> dict[tuple[Path, str, str], float]:
    """By file, line and quantity: the percentage beyond which a measurement is no ordinary one."""
    limits = {}
    for point in points:
        if point.kind == "measured" and (errors := laboratory_errors(property_of(point.quantity))):
            pressure = np.array(point.value if point.quantity == "P" else ATM)
            usual = np.fmax(_WILD * errors.half_width(pressure), point.u / point.value)
            limits[point.file, str(point.line), point.quantity] = 100 * float(usual)
    return limits


def conflicts(substance: Substance, points: list[Point], residuals: Path) -> list[Problem]:
    """For each source and quantity of which a fit rejects much, a warning that names its rivals."""
    limits = _wild_limits(points)

    def size(row: dict[str, str]) -> float:
        return abs(float(row["deviation [%]"]))

    def is_rejected(row: dict[str, str]) -> bool:
        limit = limits.get((substance.folder / row["file"], row["line"], row["quantity"]))
        return limit is not None and (row["status"] == "outlier" or size(row) > limit)

    series = defaultdict(list)
    sources = defaultdict(set)
    for row in read_records(residuals):
        if row["status"] in ("fitted", "outlier") and row["quantity"] in FITTED:
            series[row["file"], row["source"], row["quantity"]].append(row)
            sources[property_of(row["quantity"])].add(row["source"])

    found = []
    for (file, source, quantity), rows in series.items():
        rejected = list(filter(is_rejected, rows))
        if len(rejected) < max(_REJECTED_SHARE * len(rows), _FEWEST_REJECTED):
            continue
        against = _few(sources[property_of(quantity)] - {source})
        if not against:
            against = (
                f"what follows from other properties, of {_few(set().union(*sources.values()))}"
            )
        worst = max(rejected, key=size)
        cause = (
            f"{len(rejected)} of the {len(rows)} values of {quantity} from {source} lie up to "
            f"{size(worst):.2g}% from {residuals.parent.name}; they conflict with {against}"
        )
        found.append(Problem(substance.folder / file, int(worst["line"]), cause))
    return found


def failed_checks(consistency: Path) -> str:
    """The checks that a model fails, in a few words; nothing if it fails none."""
    checks = defaultdict(list)
    for row in read_records(consistency):
        checks[row["check"]].append(row["passed"] != "True")
    return ", ".join(
        f"{name.replace('_', ' ')} ({sum(failed)} of {len(failed)} cases)"
        for name, failed in checks.items()
        if any(failed)
    )
