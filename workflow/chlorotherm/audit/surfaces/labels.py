"""Rows whose cells are right for another T or P."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from chlorotherm.audit.engine.misprints import ONE_SLIP
from chlorotherm.audit.engine.predicted_table import PredictedTable, Spot
from chlorotherm.audit.engine.repairs import WORTH_SAYING, Repair, beyond_misfit
from chlorotherm.audit.engine.robust import FEWEST_ROWS, ROUNDING_SD, THRESHOLD, Indices
from chlorotherm.audit.findings import Finding, Kind, correcting
from chlorotherm.audit.surfaces.states import Surface
from chlorotherm.project.phrases import counted
from chlorotherm.reading.printed import last_digit, significant
from chlorotherm.thermo.constants import Array

_MOST_ROWS = 120  # that are tried; a table with more has another fault
_STARTS, _STEPS = 12, 5  # labels from which a row's own is sought, and the steps from the best
_LONGEST_STEP, _NUDGE = 0.7, 1e-5  # in ln T or ln P
_FAR_OUT = 1.1  # times the labels that the surface reaches
_LEAST_MOVE = 2e-4, 3e-3  # of T and of P; a smaller one only imitates the surface's misfit
_MOSTLY = 1.5  # a shared label may head this many times the rows that prove it wrong
_WITHOUT_VOLUMES = 0.7  # a function of T and P misses a dense state as a wrong label would
_LUCK = 0.02  # the chance that a further cell fits a wrong label as well


def _errors(surface: Surface, rows: Indices, axis: int, labels: Array) -> tuple[Array, Array]:
    """The gaps of these rows' cells under other labels, and their standard deviations."""
    states = surface.states
    T, P = (labels, states.P[rows]) if axis == 0 else (states.T[rows], labels)
    V = np.where(states.read[0, rows] > 0, states.read[0, rows], states.R * T / P)
    values, spread = surface.at(T, P, V)
    read, steps = states.read[: len(values), rows], states.steps[: len(values), rows]
    return read - values, np.hypot(spread, ROUNDING_SD * steps)


def _solved(surface: Surface, rows: Indices, axis: int) -> tuple[Array, Array]:
    """The label that suits each row best, and its standard deviation."""
    states, shares = surface.states, np.linspace(0, 1, _STARTS)
    starts = np.nanquantile(np.unique((states.T, states.P)[axis]), shares, method="nearest")
    tried = np.repeat(rows, _STARTS)
    gaps, _ = _errors(surface, tried, axis, np.tile(starts, len(rows)))
    misfit = np.nanmean(np.abs(gaps / states.sizes(states.read[0])[: len(gaps), tried]), axis=0)
    labels = starts[np.argmin(np.nan_to_num(misfit, nan=np.inf).reshape(len(rows), -1), axis=1)]
    for _ in range(_STEPS):
        gaps, sd = _errors(surface, rows, axis, labels)
        moved, _ = _errors(surface, rows, axis, labels * (1 + _NUDGE))
        slopes = (gaps - moved) / _NUDGE / sd
        information = np.nansum(slopes**2, axis=0)
        step = np.nansum(slopes * gaps / sd, axis=0) / information
        labels = labels * np.exp(np.clip(step, -_LONGEST_STEP, _LONGEST_STEP))
    return labels, labels * information**-0.5


class _Relabelling(NamedTuple):
    support: int  # cells that are right under the new label
    repair: Repair
    axis: int
    rows: Indices
    value: float


def _options(
    grid: PredictedTable, surface: Surface, axis: int, rows: Indices, values: Array, sds: Array
) -> Iterator[_Relabelling]:
    """The labels that suit some of the rows under one printed label."""
    reading, labels, untried = grid.reading, grid.axes[axis], np.isfinite(values + sds)
    printed = np.isfinite(grid.read[:, rows]).sum(axis=0)
    while untried.any():
        middle = np.flatnonzero(untried)[np.argsort(values[untried])[untried.sum() // 2]]
        cell, others = labels.cells[rows[middle]], np.unique(labels.values[labels.values > 0])
        repair = reading.repair_label(cell, values[middle], sds[middle], others)
        value = values[middle] if cell.blank else reading.value_of(cell, repair.text)
        # Unless the label is round, its own rounding moves each cell too.
        is_round = len(significant(repair.text)) <= 2
        half = 0 if is_round else last_digit(repair.text) * reading.scale(cell) / 2
        gaps, sd = _errors(surface, rows, axis, np.full(len(rows), value))
        moved, _ = _errors(surface, rows, axis, np.full(len(rows), value + half))
        right = np.sum(np.abs(gaps) <= THRESHOLD * sd + np.abs(moved - gaps), axis=0)
        wrong, enough = np.isfinite(gaps).sum(axis=0) - right, right >= np.minimum(printed, 2)
        # In a run of rows, one cell of a row may have a slip of its own.
        fits = enough & (wrong <= (np.sum(enough & (wrong == 0)) > 1))
        old, rounding = labels.values[rows[middle]], surface.states.label_steps[axis, rows[middle]]
        least = max(_LEAST_MOVE[axis] * old, THRESHOLD * sds[middle] + rounding / 2)
        moves = value > 0 and not abs(values[middle] - old) < least
        if right[fits].sum() > 1 + (printed.max() == 1) and moves:
            yield _Relabelling(right[fits].sum(), repair, axis, rows[fits], value)
        untried &= ~fits & (np.abs(values - values[middle]) > THRESHOLD * sds)


def _widened(
    grid: PredictedTable, option: _Relabelling, headed: Indices, doubted: Indices
) -> _Relabelling:
    """With the other rows under that label, which the surface may miss or have bent to."""
    own, other = grid.axes[option.axis].values, grid.axes[1 - option.axis].values
    printed = grid.axes[option.axis].cells[headed[0]].text
    is_rounder = len(significant(option.repair.text)) < len(significant(printed))
    # Where several lines show it, or the label is odd, so does every line that lacks the right one.
    lacking = not np.isin(other[headed], other[own == option.value]).any()
    if lacking and (len(option.rows) > 1 or is_rounder):
        return option._replace(rows=headed)
    return option._replace(rows=doubted) if len(headed) <= _MOSTLY * len(option.rows) else option


def _finding(grid: PredictedTable, option: _Relabelling, has_volumes: bool) -> Finding:
    column, rows, text = grid.axes[option.axis].cells, option.rows.tolist(), option.repair.text
    corrections = {column[row]: text for row in rows}
    evidence = (
        f"{grid.where(rows)}: the cells of {counted(len(rows), 'row')} are right for "
        f"{column[0].quantity} = {text}."
    )
    confidence = option.repair.share * (1 - _LUCK ** (option.support - 1))
    misses = np.fmax.reduce(np.abs(grid.read - grid.expected)[:, rows] / grid.tolerance[:, rows])
    cell, old = column[rows[0]], grid.axes[option.axis].values[rows[0]]
    no_finer = len(significant(text)) <= len(significant(cell.text))
    if np.isnan(misses).all():
        # Nothing speaks against a label beyond the surface's reach, unless it is far out.
        judged = grid.axes[option.axis].values[np.isfinite(grid.expected).any(axis=0)]
        confidence *= not judged.min() / _FAR_OUT < old < _FAR_OUT * judged.max()
    elif not (option.repair.cost <= ONE_SLIP and no_finer):
        confidence *= beyond_misfit(float(np.nanmedian(misses)))
    if len(rows) < FEWEST_ROWS and not has_volumes:
        confidence *= _WITHOUT_VOLUMES
    finding = correcting(Kind.LABEL, corrections, evidence, confidence, size=len(rows))
    if sum(cell in corrections for cell in column) <= _MOSTLY * len(rows):
        return finding
    evidence += " The label is right for the other rows that it heads, so it stays."
    marks = tuple(cells[row] for row in rows for cells in grid.columns)
    return replace(finding, evidence=evidence, corrections={}, marks=marks)


def wrong_labels(
    grid: PredictedTable, surface: Surface, suspects: frozenset[Spot]
) -> tuple[list[Finding], Array]:
    """One finding for the rows under each wrong label, and each row's true T and P."""
    labels, printed = np.array([axis.values for axis in grid.axes]), np.isfinite(grid.read)
    bad = printed & np.isnan(grid.expected)
    for spot in suspects:
        bad[spot] = True
    doubted = bad.sum(axis=0) >= np.clip(printed.sum(axis=0), 1, 2)
    # At the end of a table, a wrong T may show in V alone.
    by_volume = bad[0] & surface.states.whole_isotherms(bad[0])
    options, findings = list[_Relabelling](), []
    for axis, rows in enumerate((doubted | by_volume, doubted)):
        if not len(pending := np.flatnonzero(rows)[:_MOST_ROWS]):
            continue
        values, sds = _solved(surface, pending, axis)
        texts = np.array([cell.text for cell in grid.axes[axis].cells])
        for text in np.unique(texts[pending]):
            same = texts[pending] == text
            for option in _options(grid, surface, axis, pending[same], values[same], sds[same]):
                options.append(_widened(grid, option, np.flatnonzero(texts == text), pending[same]))
    placed: set[int] = set()
    for option in sorted(options, key=lambda each: (-each.support, -each.repair.share)):
        finding = _finding(grid, option, surface.states.has_volumes)
        worth_saying = finding.confidence >= WORTH_SAYING or finding.cell.blank
        if worth_saying and placed.isdisjoint(option.rows):
            placed.update(option.rows)
            labels[option.axis, option.rows] = option.value
            findings.append(finding)
    return findings, labels
