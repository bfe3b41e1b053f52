"""Residuals of fits, and maps of deviations over T and P."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from chlorotherm.fit.record import Fit
from chlorotherm.report.style import COLOURS, GREY, INK, logarithmic, panels, shortened
from chlorotherm.thermo.constants import Array

_MOST_SERIES = 6


def residual_plot(fits: list[Fit]) -> Figure:
    rows = (len(fits) + 1) // 2
    figure, all_axes = panels(rows, 2, 11, 0.6 + 2.7 * rows, gap=0.18)
    for axes, fit in zip(all_axes, fits, strict=False):
        points = [point for point in fit.residuals if point.deviation is not None]
        # Outliers and unfitted points sit on the frame, so that they cannot flatten the rest.
        reach = 2.2 * max([abs(p.deviation or 0) for p in points if p.status == "fitted"] + [1e-3])
        series = defaultdict(list)
        for point in points:
            series[f"{point.quantity}: {shortened(point.source, 40)}"].append(point)
        for index, (label, members) in enumerate(series.items()):
            T, deviation = np.array(
                [(p.T, np.clip(p.deviation or 0, -reach, reach)) for p in members]
            ).T
            status, colour = np.array([p.status for p in members]), COLOURS[index % len(COLOURS)]
            faces = [colour if s == "fitted" else "none" for s in status]
            axes.scatter(
                T,
                deviation,
                16,
                edgecolors=colour,
                facecolors=faces,
                linewidths=0.8,
                label=label if index < _MOST_SERIES else None,
            )
            axes.plot(
                T[status == "outlier"], deviation[status == "outlier"], "x", color=INK, markersize=7
            )
        axes.axhline(0, color=GREY, linewidth=0.8)
        axes.set(
            title=fit.name,
            xlabel="T, K",
            ylabel="fit − data, %",
            ylim=(-1.08 * reach, (1.08 + 0.3 * min(len(series) - 1, _MOST_SERIES)) * reach),
        )
        axes.legend(loc="upper left", fontsize=7)
    for axes in all_axes[len(fits) :]:
        axes.set_visible(False)
    return figure


@dataclass(frozen=True)
class Map:
    """Deviations at states (T in K, P in atm). Colours saturate at `reach`, or the 90th centile."""

    title: str
    T: Array
    P: Array
    values: Array
    reach: float | None = None


def deviation_maps(maps: list[Map]) -> Figure:
    rows = len(maps) // 3
    figure, all_axes = panels(rows, 3, 12, 0.6 + 3 * rows, gap=0.26)
    for axes, item in zip(all_axes, maps, strict=True):
        known = np.isfinite(item.values)
        reach = (
            item.reach
            or (float(np.quantile(np.abs(item.values[known]), 0.9)) if known.any() else 1)
            or 1
        )
        dots = axes.scatter(
            item.T[known],
            item.P[known],
            30,
            item.values[known],
            marker="s",
            cmap="RdBu_r",
            vmin=-reach,
            vmax=reach,
            edgecolors=GREY,
            linewidths=0.3,
        )
        axes.plot(item.T[~known], item.P[~known], "x", color=GREY, markersize=3.5)
        logarithmic(axes, "y")
        axes.set(title=item.title, xlabel="T, K", ylabel="P, atm")
        axes.grid(False)
        figure.colorbar(dots, ax=axes, extend="both", pad=0.02)
    return figure
