"""Residuals of fits, and maps of deviations over T and P."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from chlorotherm.fit.record import Fit
from chlorotherm.reading.citations import short_citation
from chlorotherm.report.style import COLOURS, GREY, INK, logarithmic, panels
from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.quantities import description_of

_MOST_NAMED = 12  # sources in a legend
_MARKERS = "osD"


def _residuals(axes: Axes, fit: Fit) -> None:
    points = [point for point in fit.residuals if point.deviation is not None]
    # The few furthest points do not set the scale, so that they cannot flatten the rest.
    fitted = [abs(point.deviation or 0) for point in points if point.status == "fitted"] or [0]
    reach = max(min(1.3 * max(fitted), 2.5 * float(np.quantile(fitted, 0.85))), 1e-3)
    series = defaultdict(list)
    for point in points:
        other = "" if point.quantity == fit.of else f"{description_of(point.quantity)}: "
        series[other, point.source].append(point)
    for index, ((other, source), members) in enumerate(series.items()):
        T, deviation = np.array([(p.T, p.deviation) for p in members]).T
        status = np.array([p.status for p in members])
        beyond = np.abs(deviation) > reach
        colour = COLOURS[index % len(COLOURS)]
        marker = _MARKERS[index // len(COLOURS) % len(_MARKERS)]
        label = other + short_citation(source) if index < _MOST_NAMED else None
        shown = np.clip(deviation, -reach, reach)
        for rows, style in (
            (~beyond & (status == "fitted"), {"marker": marker}),
            (~beyond & (status == "outlier"), {"marker": "x", "markersize": 6}),
            (~beyond & ~np.isin(status, ("fitted", "outlier")), {"marker": marker, "mfc": "none"}),
            (beyond & (deviation > 0), {"marker": "^", "markersize": 7}),
            (beyond & (deviation < 0), {"marker": "v", "markersize": 7}),
        ):
            if rows.any():
                options: dict[str, Any] = {"markersize": 3.5, "color": colour, "label": label}
                axes.plot(T[rows], shown[rows], linestyle="", **options | style)
                label = None
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.set(title=fit.name, ylabel="fit − data, %", ylim=(-1.12 * reach, 1.12 * reach))
    if series:
        axes.legend(
            loc="upper left",
            bbox_to_anchor=(1.01, 1.04),
            fontsize=7,
            frameon=False,
            labelspacing=0.2,
        )


def residual_plot(fits: list[Fit]) -> Figure:
    height = 0.9 + 1.9 * len(fits)
    figure, all_axes = panels(len(fits), 1, 11, height, top=0.65, right=3.5)
    for axes, fit in zip(all_axes, fits, strict=True):
        _residuals(axes, fit)
    all_axes[-1].set_xlabel("T, K")
    key = "filled: fitted    hollow: not fitted    ×: outlier    ▲ ▼: beyond the scale"
    figure.text(0.72, 1 - 0.25 / height, key, color=INK, size=8, ha="right")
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
    figure, all_axes = panels(rows, 3, 12, 0.6 + 3.2 * rows, top=0.5, gap=0.26, right=0.45)
    for axes, item in zip(all_axes, maps, strict=True):
        known = np.isfinite(item.values)
        usual = float(np.quantile(np.abs(item.values[known]), 0.9)) if known.any() else 0
        reach = item.reach or usual or 1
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
