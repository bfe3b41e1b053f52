"""Temperature-entropy and pressure-enthalpy diagrams, in the papers' units."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from chlorotherm.model.model import Model, saturated
from chlorotherm.model.saturation import Boundary, mixture, quality
from chlorotherm.model.state import State
from chlorotherm.report.style import BLUE, GREEN, INK, RED, logarithmic, panels
from chlorotherm.thermo.constants import ATM, LITRE, Array

_LOWEST_PRESSURE = 0.1 * ATM
_JUST_BELOW = 1 - 1e-9  # times the boiling temperature, a state is liquid
_MARGIN = 0.022  # of the axes, which labels keep clear of
_LABEL_GAP = 24  # pixels
_STYLES: dict[str, dict[str, Any]] = {
    "P": {"color": BLUE, "linestyle": "-"},
    "T": {"color": BLUE, "linestyle": "-"},
    "H": {"color": RED, "linestyle": (0, (6, 2))},
    "S": {"color": RED, "linestyle": (0, (6, 2))},
    "V": {"color": GREEN, "linestyle": (0, (1.5, 1.5))},
}


def _decades(low: float, high: float, steps: Iterable[float]) -> Array:
    values = np.outer(10.0 ** np.arange(-4, 6), list(steps)).ravel()
    return values[(values >= low * 0.999) & (values <= high * 1.001)]


def _round_values(values: Array, count: int) -> Array:
    low, high = np.nanmin(values), np.nanmax(values)
    ticks = np.array(MaxNLocator(count, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high))
    return ticks[(ticks > low) & (ticks < high)]


def _dome(model: Model) -> Boundary:
    return saturated(
        model, model.Tc - (model.Tc - model.limits.T_min) * np.linspace(1, 0, 900) ** 2
    )


def _wet(dome: Boundary, given: str, value: float, wanted: str) -> Array:
    """A property inside the dome along a line of constant `given`."""
    Q = quality(dome, given, np.array(value))
    return np.where((Q >= 0) & (Q <= 1), mixture(dome, wanted, Q), np.nan)


def _one_phase(states: State, name: str) -> Array:
    """Without the states inside the dome, where `_wet` draws more finely."""
    return np.where(states.phase == "two-phase", np.nan, getattr(states, name))


class _Chart:
    """Draws labelled lines, and keeps each label clear of those before it."""

    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        self.taken = np.empty((0, 2))  # the labels' places, in pixels

    def line(self, kind: str, x: Array, y: Array, label: str = "", at: float = 0.95) -> None:
        self.axes.plot(x, y, linewidth=0.8, **_STYLES[kind])
        pixels = self.axes.transData.transform(np.column_stack([x, y]))
        inside = self.axes.transAxes.inverted().transform(pixels)
        spots = np.flatnonzero(
            np.all((inside > _MARGIN) & (inside < 1 - _MARGIN), axis=1)[:-1]
            & np.isfinite(pixels[1:]).all(axis=1)
        )
        if not label or len(spots) < 3:
            return
        for spot in spots[np.argsort(np.abs(np.linspace(0, 1, len(spots)) - at), kind="stable")]:
            if np.all(np.hypot(*(self.taken - pixels[spot]).T) > _LABEL_GAP):
                dx, dy = pixels[spot + 1] - pixels[spot]
                angle = (np.degrees(np.arctan2(dy, dx)) + 90) % 180 - 90
                box = {"facecolor": "white", "edgecolor": "none", "pad": 2.5}
                self.axes.text(
                    x[spot],
                    y[spot],
                    label.replace("-", "−"),
                    rotation=angle,
                    ha="center",
                    va="center",
                    size=7.5,
                    color=_STYLES[kind]["color"],
                    bbox=box,
                )
                self.taken = np.vstack([self.taken, pixels[spot]])
                return

    def finish(self, model: Model, title: str, legend: dict[str, str]) -> None:
        handles = [
            Line2D([], [], linewidth=1, label=text, **_STYLES[kind])
            for kind, text in legend.items()
        ]
        self.axes.legend(
            handles=[*handles, Line2D([], [], color=INK, label="saturation")], loc="upper left"
        )
        self.axes.set_title(f"{model.substance}: {title} ({model.name})\n{model.reference_state}")


@np.errstate(all="ignore")
def temperature_entropy(model: Model) -> Figure:
    figure, (axes,) = panels(1, 1, 11, 8.5, top=0.6)
    limits, cal = model.limits, model.calorie
    dome = _dome(model)
    chart = _Chart(axes)
    T = np.linspace(limits.T_min, limits.T_max, 400)
    dilute = model.state(T=T, P=_LOWEST_PRESSURE, errors="flag")
    axes.set(
        xlim=(np.nanmin(dome.S_l) / cal - 1, np.nanmax(dilute.S) / cal + 1), ylim=(T[0], T[-1])
    )
    axes.set(xlabel="S, cal/(mol K)", ylabel="T, K")

    pressures = ATM * _decades(_LOWEST_PRESSURE / ATM, limits.P_max / ATM, (1, 2, 5))
    boiling = model.saturation(P=pressures, errors="flag")
    for P, T_boil, S_l, S_g in zip(pressures, boiling.T, boiling.S_l, boiling.S_g, strict=True):
        hot = np.linspace(np.fmax(T_boil, T[0]), T[-1], 160)
        chart.line("P", model.state(T=hot, P=P, errors="flag").S / cal, hot, f"{P / ATM:g}", at=1)
        if model.has_liquid and T_boil > T[0]:
            cold = np.linspace(T[0], T_boil * _JUST_BELOW, 60)
            chart.line("P", model.state(T=cold, P=P, errors="flag").S / cal, cold)
        chart.line(
            "P", np.linspace(S_l, S_g, 30) / cal, np.full(30, T_boil), f"{P / ATM:g}", at=0.12
        )
    P = np.geomspace(limits.P_max, _LOWEST_PRESSURE, 120)
    enthalpies = _round_values(np.append(dilute.H, np.nanquantile(dome.H_l, 0.15)) / cal, 18)
    states = model.state(P=P, H=cal * enthalpies[:, None], errors="flag")
    lines = _one_phase(states, "S"), _one_phase(states, "T")
    for H, S_line, T_line in zip(enthalpies, *lines, strict=True):
        ends_as_gas = bool(H * cal > np.nanmin(dilute.H[dilute.phase == "vapour"]))
        dry_label, wet_label = (f"{H:g}", "") if ends_as_gas else ("", f"{H:g}")
        chart.line("H", S_line / cal, T_line, dry_label, at=0.93)
        chart.line("H", _wet(dome, "H", H * cal, "S") / cal, dome.T, wet_label, at=0.1)
    volumes = _decades(model.Vc / LITRE, np.nanmax(dilute.V) / LITRE / 2, (1, 3))
    states = model.state(T=T, V=LITRE * volumes[:, None], errors="flag")
    for V, S_line, P_line in zip(volumes, _one_phase(states, "S"), states.P, strict=True):
        chart.line(
            "V", np.where(P_line >= _LOWEST_PRESSURE, S_line, np.nan) / cal, T, f"{V:g}", at=0.55
        )
        chart.line("V", _wet(dome, "V", V * LITRE, "S") / cal, dome.T)
    axes.plot(
        np.append(dome.S_l, dome.S_g[::-1]) / cal,
        np.append(dome.T, dome.T[::-1]),
        color=INK,
        linewidth=1.6,
        zorder=4,  # over the labels
    )
    axes.plot(dome.S_g[-1] / cal, model.Tc, "o", color=INK, markersize=4)
    chart.finish(
        model, "temperature–entropy diagram", {"P": "P, atm", "H": "H, cal/mol", "V": "V, L/mol"}
    )
    return figure


@np.errstate(all="ignore")
def pressure_enthalpy(model: Model) -> Figure:
    figure, (axes,) = panels(1, 1, 11, 7, top=0.6)
    limits, cal = model.limits, model.calorie
    dome = _dome(model)
    chart = _Chart(axes)
    hottest = model.state(T=limits.T_max, P=_LOWEST_PRESSURE, errors="flag")
    logarithmic(axes, "y")
    axes.set(
        xlim=(np.nanmin(dome.H_l) / cal - 200, hottest.H / cal + 200),
        ylim=(_LOWEST_PRESSURE / ATM, limits.P_max / ATM),
    )
    axes.set(xlabel="H, cal/mol", ylabel="P, atm")
    temperatures = _round_values(np.array([limits.T_min, limits.T_max]), 14)
    boiling = model.saturation(T=temperatures, errors="flag")
    for T, P_boil, H_l, H_g in zip(temperatures, boiling.P, boiling.H_l, boiling.H_g, strict=True):
        P = np.geomspace(_LOWEST_PRESSURE, np.fmin(P_boil, limits.P_max), 140)
        chart.line("T", model.state(T=T, P=P, errors="flag").H / cal, P / ATM, f"{T:g}", at=0.05)
        if model.has_liquid and P_boil < limits.P_max:
            P = np.geomspace(max(P_boil / _JUST_BELOW, _LOWEST_PRESSURE), limits.P_max, 40)
            chart.line("T", model.state(T=T, P=P, errors="flag").H / cal, P / ATM, f"{T:g}", at=0.8)
        chart.line(
            "T", np.linspace(H_l, H_g, 30) / cal, np.full(30, P_boil / ATM), f"{T:g}", at=0.15
        )
    P = np.geomspace(_LOWEST_PRESSURE, limits.P_max, 120)
    lowest = np.nanmin(dome.S_l if model.has_liquid else dome.S_g)
    entropies = _round_values(np.array([lowest, hottest.S]) / cal, 20 if model.has_liquid else 12)
    for S, H_line in zip(
        entropies, model.state(P=P, S=cal * entropies[:, None], errors="flag").H, strict=True
    ):
        chart.line("S", H_line / cal, P / ATM, f"{S:g}", at=0.8)
    axes.plot(
        np.append(dome.H_l, dome.H_g[::-1]) / cal,
        np.append(dome.P, dome.P[::-1]) / ATM,
        color=INK,
        linewidth=1.6,
        zorder=4,  # over the labels
    )
    axes.plot(dome.H_g[-1] / cal, dome.P[-1] / ATM, "o", color=INK, markersize=4)
    chart.finish(model, "pressure–enthalpy diagram", {"T": "T, K", "S": "S, cal/(mol K)"})
    return figure
