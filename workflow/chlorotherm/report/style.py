"""One style for every figure, and repeatable files."""

from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter

from chlorotherm.project.files import atomic

# Okabe and Ito's palette, which the colour-blind can tell apart.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#E69F00",
    "#CC79A7",
    "#56B4E9",
)
INK, GREY = "#1d2327", "#8a9299"
COLOURS = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY)

matplotlib.rcParams.update(
    {
        "font.size": 9,
        "axes.titlesize": 10,
        "axes.titlelocation": "left",
        "axes.grid": True,
        "axes.axisbelow": True,
        "grid.color": "#e6e9ec",
        "grid.linewidth": 0.6,
        "legend.fontsize": 8,
        "legend.framealpha": 0.9,
        "text.parse_math": False,  # a $ in a name or a citation is text
        "axes.formatter.useoffset": False,
    }
)


def panels(
    rows: int,
    columns: int,
    width: float,
    height: float,
    top: float = 0.4,
    gap: float = 0.28,
    right: float = 0.25,
) -> tuple[Figure, list[Axes]]:
    """Sizes are in inches. Margins are fixed, since automatic layout would draw it all twice."""
    figure = Figure(figsize=(width, height))
    margins = {
        "left": 0.75 / width,
        "right": 1 - right / width,
        "bottom": 0.55 / height,
        "top": 1 - top / height,
    }
    axes = figure.subplots(
        rows, columns, squeeze=False, gridspec_kw=margins | {"wspace": gap, "hspace": 0.38}
    )
    return figure, list(axes.ravel())


def logarithmic(axes: Axes, which: str) -> None:
    """A logarithmic axis with plain numbers."""
    axes.set(**{f"{which}scale": "log"})
    axis: Any = getattr(axes, f"{which}axis")
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(NullFormatter())


def save(figure: Figure, path: Path) -> None:
    options: dict[str, Any] = (
        {"metadata": {"CreationDate": None}}
        if path.suffix == ".pdf"
        else {"pil_kwargs": {"compress_level": 3}}
    )
    with atomic(path) as scratch:
        figure.savefig(scratch, dpi=110, **options)
