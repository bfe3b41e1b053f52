"""Errors and coverage as tables. Each substance counts once, however many points it has."""

import numpy as np
import pandas as pd

from benchmarks.handbooks import table
from benchmarks.measured.models import COMPRESSED
from chlorotherm.reading.formula import elements

_TITLES = {
    "vapour_pressure": "vapour pressure",
    "density": "density at 1 atm",
    "compressed": "compressed density",
    "Cp": "liquid Cp",
    "dH_vap": "ΔHv",
    "speed_of_sound": "speed of sound",
}
_FAR_OFF = 0.02  # relative, and also
_FAR_OFF_WIDTHS = 3


def _titled(rows):
    compressed = (rows.property == "density") & (rows.P > COMPRESSED)
    return rows.assign(title=rows.property.mask(compressed, "compressed").map(_TITLES))


def _figures(rows):
    def median(values):
        return f"{100 * values.groupby(rows.cas).median().median():.2f}"

    def share(holds):
        return f"{100 * holds.groupby(rows.cas).mean().mean():.0f}"

    error = rows.error.abs()
    figures = {
        "substances": rows.cas.nunique(),
        "error, %": median(error),
        "bias, %": median(rows.error),
        "half-width, %": median(rows.width),
        "covered, %": share(error <= np.hypot(rows.width, rows.allowance)),
        "without allowance": share(error <= rows.width),
    }
    if "thermo" in rows:
        both = rows.thermo.notna()
        pair = f"{median(error.where(both))} / {median(rows.thermo.abs())}"
        figures["ours / `thermo`'s error"] = pair if both.any() else ""
    return figures


def print_figures(rows):
    rows = _titled(rows)
    is_chlorinated = rows.formula.map(lambda formula: "Cl" in elements(formula))
    for heading, part in (("All", rows), ("Chlorinated", rows[is_chlorinated])):
        titles = [title for title in _TITLES.values() if (part.title == title).any()]
        figures = pd.DataFrame([_figures(part[part.title == title]) for title in titles], titles)
        print(f"\n### {heading}: {part.cas.nunique()} substances\n")
        table(["property", *figures], figures.itertuples())


def print_far_off(rows):
    """The substances whose median point, in some property, is far off."""
    rows = rows.assign(size=rows.error.abs(), widths=rows.error.abs() / rows.width)
    medians = rows.groupby(["name", "property"])[["error", "size", "widths"]].median()
    far = medians[(medians["size"] > _FAR_OFF) & (medians.widths > _FAR_OFF_WIDTHS)]
    names = far.index.unique("name")
    print(f"\nOff by both 2% and three half-widths: {len(names)} of {rows.cas.nunique()}.")
    for (name, title), row in far.iterrows():
        print(f"- {name}: {_TITLES[title]}, {np.expm1(row.error):+.1%}")
