"""Rows whose cells are right for another T or P.

A row in which several cells are suspects may have sound cells under a wrong label. Each such row is
solved for the T, and for the P, that suits its cells best. Rows under one printed label that agree
on a new one are put together, the likeliest text for it is found, and the cells that it makes
right are counted. The best supported relabelling of each row is reported.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from chlorotherm.audit.engine.misprints import ONE_SLIP
from chlorotherm.audit.engine.predicted_table import PredictedTable, Spot
from chlorotherm.audit.engine.repairs import WORTH_SAYING, Repair, beyond_misfit, is_round
from chlorotherm.audit.engine.tolerances import FEWEST_ROWS, ROUNDING_SD, THRESHOLD, Indices
from chlorotherm.audit.findings import Finding, Kind, correcting
from chlorotherm.audit.surfaces.states import VOLUME, Surface
from chlorotherm.project.phrases import counted
from chlorotherm.reading.printed import last_digit, significant
from chlorotherm.thermo.constants import Array, Mask

_T_AXIS, _P_AXIS = 0, 1

# Solving for a label.
_MOST_ROWS = 120  # that are tried; a table with more has another fault
_STARTS = 12  # of the table's own labels, from the best of which the search starts
_STEPS = 5  # of Gauss-Newton
_LONGEST_STEP = 0.7  # in ln T or ln P
_NUDGE = 1e-5  # relative; well above the error of the surface's roots

# Judging it.
_LEAST_CHANGE = {_T_AXIS: 2e-4, _P_AXIS: 3e-3}  # relative; less only imitates the surface's misfit
_FAR_OUT = 1.1  # times the labels that the surface reaches
_MOSTLY = 1.5  # a shared label may head this many times the rows that prove it wrong
_WITHOUT_VOLUMES = 0.7  # a function of T and P misses a dense state as a wrong label would
_LUCK = 0.02  # the chance that a further cell fits a wrong label as well


class _Relabelling(NamedTuple):
    axis: int
    rows: Indices
    repair: Repair
    value: float
    support: int  # cells that are right under the new label


def _errors(surface: Surface, rows: Indices, axis: int, labels: Array) -> tuple[Array, Array]:
    """The gaps of these rows' cells under other labels, and their standard deviations."""
    states = surface.states
    T = labels if axis == _T_AXIS else states.T[rows]
    P = labels if axis == _P_AXIS else states.P[rows]
    V = np.where(states.V[rows] > 0, states.V[rows], states.R * T / P)
    values, spread = surface.at(T, P, V)
    cells = slice(len(values)), rows
    return states.read[cells] - values, np.hypot(spread, ROUNDING_SD * states.steps[cells])


def _best_starts(surface: Surface, rows: Indices, axis: int) -> Array:
    """For each row, the one of a few labels across the table that suits it best."""
    states = surface.states
    labels = np.unique(states.T if axis == _T_AXIS else states.P)
    starts = np.nanquantile(labels, np.linspace(0, 1, _STARTS), method="nearest")
    tried = np.repeat(rows, _STARTS)
    gaps, _ = _errors(surface, tried, axis, np.tile(starts, len(rows)))
    misfit = np.nanmean(np.abs(gaps / states.sizes(states.V)[: len(gaps), tried]), axis=0)
    return starts[np.argmin(np.nan_to_num(misfit, nan=np.inf).reshape(len(rows), -1), axis=1)]


def _solved(surface: Surface, rows: Indices, axis: int) -> tuple[Array, Array]:
    """The label that suits each row best, and its standard deviation."""
    labels = _best_starts(surface, rows, axis)
    for _ in range(_STEPS):
        gaps, sd = _errors(surface, rows, axis, labels)
        moved, _ = _errors(surface, rows, axis, labels * (1 + _NUDGE))
        slopes = (gaps - moved) / _NUDGE / sd
        information = np.nansum(slopes**2, axis=0)
        step = np.nansum(slopes * gaps / sd, axis=0) / information
        labels = labels * np.exp(np.clip(step, -_LONGEST_STEP, _LONGEST_STEP))
    return labels, labels * information**-0.5


def _tally(
    surface: Surface, rows: Indices, axis: int, value: float, slack: float
) -> tuple[Indices, Indices]:
    """How many cells of each row are right, and how many wrong, under the label value ± slack."""
    gaps, sd = _errors(surface, rows, axis, np.full(len(rows), value))
    moved, _ = _errors(surface, rows, axis, np.full(len(rows), value + slack))
    right = np.sum(np.abs(gaps) <= THRESHOLD * sd + np.abs(moved - gaps), axis=0)
    return right, np.isfinite(gaps).sum(axis=0) - right


def _fitting_rows(right: Indices, wrong: Indices, printed: Indices) -> Mask:
    """Rows with two right cells, if they have two, and no wrong one."""
    enough = right >= np.minimum(printed, 2)
    flawless = enough & (wrong == 0)
    # In a run of rows, one cell of a row may have a slip of its own.
    return enough & (wrong <= 1) if flawless.sum() > 1 else flawless


def _relabellings(
    table: PredictedTable, surface: Surface, axis: int, rows: Indices, values: Array, sds: Array
) -> Iterator[_Relabelling]:
    """The labels that suit some of the rows under one printed label, from their solved `values`."""
    reading, labels = table.reading, table.axes[axis]
    known_labels = np.unique(labels.values[labels.values > 0])
    printed = np.isfinite(table.read[:, rows]).sum(axis=0)
    # A table of one quantity has a label for any number, so it takes one cell more.
    least_support = 3 if printed.max() == 1 else 2
    untried = np.isfinite(values + sds)
    while untried.any():
        median = np.flatnonzero(untried)[np.argsort(values[untried])[untried.sum() // 2]]
        row, solved, sd = rows[median], values[median], sds[median]
        cell = labels.cells[row]
        repair = reading.repair_label(cell, solved, sd, known_labels)
        value = solved if cell.blank else reading.value_of(cell, repair.text)
        # Unless the label is round, its own rounding moves each cell too.
        slack = 0 if is_round(repair.text) else last_digit(repair.text) * reading.scale(cell) / 2
        right, wrong = _tally(surface, rows, axis, value, slack)
        fits = _fitting_rows(right, wrong, printed)

        old = labels.values[row]
        noise = THRESHOLD * sd + surface.states.label_steps[axis, row] / 2
        is_same = abs(solved - old) < max(_LEAST_CHANGE[axis] * old, noise)
        support = right[fits].sum()
        if support >= least_support and value > 0 and not is_same:
            yield _Relabelling(axis, rows[fits], repair, value, support)
        untried &= ~fits & (np.abs(values - solved) > THRESHOLD * sds)


def _widened(
    table: PredictedTable, found: _Relabelling, headed: Indices, doubted: Indices
) -> _Relabelling:
    """With the other rows under that label, which the surface may miss or have bent to.

    `headed` are all the rows that print the label, and `doubted` those of them with suspects.
    """
    own, other = table.axes[found.axis], table.axes[1 - found.axis]
    is_rounder = len(significant(found.repair.text)) < len(significant(own.cells[headed[0]].text))
    would_repeat = np.isin(other.values[headed], other.values[own.values == found.value]).any()
    # Where several lines show it, or the label is odd, so does every line that lacks the right one.
    if not would_repeat and (len(found.rows) > 1 or is_rounder):
        return found._replace(rows=headed)
    if len(headed) <= _MOSTLY * len(found.rows):
        return found._replace(rows=doubted)
    return found


def _confidence(table: PredictedTable, found: _Relabelling, has_volumes: bool) -> float:
    labels, rows = table.axes[found.axis], found.rows
    confidence = found.repair.share * (1 - _LUCK ** (found.support - 1))
    worst_misses = np.fmax.reduce(np.abs(table.miss)[:, rows] / table.tolerance[:, rows])
    is_finer = len(significant(found.repair.text)) > len(significant(labels.cells[rows[0]].text))
    if np.isnan(worst_misses).all():
        # Nothing speaks against a label beyond the surface's reach, unless it is far out.
        reached = labels.values[np.isfinite(table.expected).any(axis=0)]
        if reached.min() / _FAR_OUT < labels.values[rows[0]] < _FAR_OUT * reached.max():
            return 0.0
    elif found.repair.cost > ONE_SLIP or is_finer:  # no likely misprint, so perhaps a misfit
        confidence *= beyond_misfit(float(np.nanmedian(worst_misses)))
    if len(rows) < FEWEST_ROWS and not has_volumes:
        confidence *= _WITHOUT_VOLUMES
    return confidence


def _finding(table: PredictedTable, found: _Relabelling, has_volumes: bool) -> Finding:
    column = table.axes[found.axis].cells
    rows = found.rows.tolist()
    corrections = {column[row]: found.repair.text for row in rows}
    evidence = (
        f"{table.where(rows)}: the cells of {counted(len(rows), 'row')} are right for "
        f"{column[0].quantity} = {found.repair.text}."
    )
    confidence = _confidence(table, found, has_volumes)
    finding = correcting(Kind.LABEL, corrections, evidence, confidence, size=len(rows))
    headed = sum(cell in corrections for cell in column)
    if headed <= _MOSTLY * len(rows):
        return finding
    evidence += " The label is right for the other rows that it heads, so it stays."
    marks = tuple(cells[row] for row in rows for cells in table.columns)
    return replace(finding, evidence=evidence, corrections={}, marks=marks)


def _doubted_rows(
    table: PredictedTable, surface: Surface, suspects: frozenset[Spot]
) -> dict[int, Mask]:
    """By axis: rows with two cells, or their only one, suspect or beyond the surface's reach."""
    printed = np.isfinite(table.read)
    bad = printed & np.isnan(table.expected)
    for spot in suspects:
        bad[spot] = True
    doubted = bad.sum(axis=0) >= np.clip(printed.sum(axis=0), 1, 2)
    # At the end of a table, a wrong T may show in V alone.
    by_volume = bad[VOLUME] & surface.states.whole_isotherms(bad[VOLUME])
    return {_T_AXIS: doubted | by_volume, _P_AXIS: doubted}


def _along_axis(
    table: PredictedTable, surface: Surface, axis: int, doubted: Mask
) -> Iterator[_Relabelling]:
    rows = np.flatnonzero(doubted)[:_MOST_ROWS]
    if not len(rows):
        return
    values, sds = _solved(surface, rows, axis)
    texts = np.array([cell.text for cell in table.axes[axis].cells])
    for text in np.unique(texts[rows]):
        own = texts[rows] == text
        for found in _relabellings(table, surface, axis, rows[own], values[own], sds[own]):
            yield _widened(table, found, np.flatnonzero(texts == text), rows[own])


def wrong_labels(
    table: PredictedTable, surface: Surface, suspects: frozenset[Spot]
) -> tuple[list[Finding], Array]:
    """One finding for the rows under each wrong label, and each row's true T and P."""
    options: list[_Relabelling] = []
    for axis, doubted in _doubted_rows(table, surface, suspects).items():
        options += _along_axis(table, surface, axis, doubted)
    options.sort(key=lambda each: (-each.support, -each.repair.share))

    findings = []
    labels = np.array([axis.values for axis in table.axes])
    relabelled: set[int] = set()
    for option in options:
        finding = _finding(table, option, surface.states.has_volumes)
        worth_saying = finding.confidence >= WORTH_SAYING or finding.cell.blank
        if worth_saying and relabelled.isdisjoint(option.rows):
            relabelled.update(option.rows)
            labels[option.axis, option.rows] = option.value
            findings.append(finding)
    return findings, labels
