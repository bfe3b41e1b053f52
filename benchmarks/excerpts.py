"""Clean synthetic tables as people copy them: some rows and columns, in any units and precision."""

from functools import cache

import numpy as np

from benchmarks import reference_tables

ENGLISH = {
    "T": (1.8, "°F"),
    "P": (1 / 6.894757, "psia"),
    "V": (16.01846, "ft^3/lb"),
    "U": (1 / 2.326, "Btu/lb"),
    "H": (1 / 2.326, "Btu/lb"),
    "S": (1 / 4.1868, "Btu/(lb °R)"),
}
MOLAR = {"V": "L/mol", "U": "J/mol", "H": "J/mol", "S": "J/(mol K)"}
STYLES = ("SI", "SI", "English", "molar", "mixed", "densities")


@cache
def whole(fluid, saturated, variant):
    if saturated:
        header, *rows = reference_tables.saturated(fluid, 9, variant, "VUHS", variant)
    else:
        header, *rows = reference_tables.single_phase(fluid, 9, variant, "VUHS")
    return header, np.array(rows, float)


def some_rows(values, saturated, rng):
    def run(count, length):
        start = rng.integers(max(count - length + 1, 1))
        return slice(-length, None) if rng.random() < 0.3 else slice(start, start + length)

    if saturated:
        options = (
            run(len(values), rng.choice([3, 5, 7, 10, 15, 22])),
            slice(None, None, -3),
            slice(None),
        )
        return values[options[rng.choice(3, p=[0.5, 0.2, 0.3])]]
    isobars = np.unique(values[:, 1])
    values = values[np.isin(values[:, 1], isobars[run(len(isobars), rng.choice([1, 2, 3, 5, 8]))])]
    return values[values[:, 0] < np.median(values[:, 0])] if rng.random() < 0.3 else values


def converted(heading, values, style, grams):
    name = heading.split()[0]
    letter = name.lstrip("d")[0]
    if style == "English":
        factor, unit = ENGLISH[letter]
        zero = 32 if letter == "T" else 0
        return f"{name} [{unit}]", values * factor + zero
    if letter in {"molar": "VUHS", "mixed": "UHS"}.get(style, ""):
        return f"{name} [{MOLAR[letter]}]", values * grams
    if style == "densities" and letter == "V":
        return f"{name.replace('V', 'rho')} [kg/m^3]", 1 / values
    return heading, values


def printed(heading, values, figures):
    if heading[0] in "Vr":
        return [reference_tables.figures(value, figures) for value in values]
    if heading[0] == "P":
        texts = [reference_tables.figures(value, max(figures, 4)) for value in values]
    else:
        largest = reference_tables.figures(np.abs(values).max(initial=0), figures)
        decimals = max(figures - 3, 1) if heading[0] == "T" else len(largest.partition(".")[2])
        texts = [f"{round(value, decimals) + 0.0:.{decimals}f}" for value in values]
    chosen = [heading[0] in "TP" and abs(float(f"{x:.4g}") - x) < 1e-9 for x in values]
    return [f"{x:g}" if own else text for x, own, text in zip(values, chosen, texts, strict=True)]


def excerpt(fluid, rng):
    """Rows of text under their header, and a few words on how they were made."""
    import CoolProp.CoolProp as coolprop

    saturated = rng.random() < 0.6
    variant = rng.random() < 0.5  # by P and with differences; or else with the liquid
    header, values = whole(fluid, saturated, variant)
    values = some_rows(values, saturated, rng)
    letters = [letter for letter in "VUHS" if rng.random() < 0.7] or ["V"]
    style = rng.choice(STYLES)
    figures = rng.choice([3, 4, 4, 5, 5, 6])
    drops_zeros = rng.random() < 0.4
    grams = 1e3 * coolprop.PropsSI("M", fluid)
    columns = []
    for heading, column in zip(header, values.T, strict=True):
        letter = heading.lstrip("d")[0]
        is_lost = saturated and rng.random() < 0.15
        if letter in "TP" or (letter in letters and not is_lost):
            heading, column = converted(heading, column, style, grams)
            texts = printed(heading, column, figures)
            if drops_zeros:
                texts = [text.rstrip("0").rstrip(".") if "." in text else text for text in texts]
            columns.append([heading, *texts])
    names = " ".join(column[0].split()[0] for column in columns)
    words = f"{fluid}, {len(values)} rows of {names}, {style}, {figures} figures"
    return list(zip(*columns, strict=True)), words
