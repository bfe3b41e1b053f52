"""How laboratories err: from pairs of papers that measured the same states.

A smooth surface through one paper's points stands for that paper between them. Its distance from
another paper's points is the difference of two laboratories' errors. What all papers have in
common cannot be seen so, and is found against reference equations.
"""

import CoolProp.CoolProp as coolprop
import numpy as np
import pandas as pd

from benchmarks.measured.likelihood import (
    ENOUGH_TO_COUNT,
    ONE_SIGMA,
    likeliest,
    once_each,
    rounded,
    stretch_to_hold,
    stretched,
)
from chlorotherm.fit.common.laboratories import LaboratoryErrors
from chlorotherm.thermo.constants import Z95

# Each property's quantity in the fit, and first guesses of its errors.
GUESSES = {
    "vapour_pressure": ("P", {"level": 0.005, "faint": 0.005}),
    "density": ("rho_l", {"level": 0.001, "pressed": 0.001}),
    "speed_of_sound": ("w_l", {"level": 0.002, "pressed": 0.002}),
    "Cp": ("Cp_l", {"level": 0.01}),
    "dH_vap": ("dH_vap", {"level": 0.015}),
}
_COOLPROP = {"density": "Dmass", "speed_of_sound": "A", "Cp": "Cpmolar"}
_SAME_T = 0.02  # K
_SAME_P = 2e5  # Pa
_SMOOTH = 0.002  # a surface that misses its own points by more cannot stand for them
_SMOOTH_P = 0.02
_GUESSED_COMMON = 0.1
_FEWEST_SUBSTANCES = 5
_WILD = 3  # half-widths


def allowance(errors: LaboratoryErrors, rows):
    """The 95% half-width of each measurement's own error, for rows of one property."""
    is_pressure = (rows.property == "vapour_pressure").all()
    return errors.half_width((1e3 * rows.value if is_pressure else rows.P.fillna(0)).to_numpy())


def with_allowances(rows, learnt):
    """An ordinary paper's error, or the one that the paper states if that is larger."""
    allowances = pd.Series(np.nan, rows.index)
    for name, own in rows.groupby("property"):
        errors = LaboratoryErrors(**learnt[GUESSES[name][0]]["errors"])
        allowances[own.index] = allowance(errors, own)
    return rows.assign(allowance=np.fmax(allowances, rows.u95 / rows.value))


def _degree(values, width, most):
    """As many terms as the distinct values can bear."""
    distinct = len(np.unique(np.round(values / width)))
    return min(distinct - 1, max(distinct // 2, 1), most)


def _gaps(paper, other):
    """ln(paper/other) at those states of `other` that lie among the paper's own."""
    P, other_P = paper.P.fillna(0).to_numpy(), other.P.fillna(0).to_numpy()
    T, other_T = paper["T"].to_numpy(), other["T"].to_numpy()
    inside = (T.min() - _SAME_T <= other_T) & (other_T <= T.max() + _SAME_T)
    inside &= (P.min() - _SAME_P <= other_P) & (other_P <= P.max() + _SAME_P)
    degrees = [_degree(T, 1.0, 2), _degree(P, 2 * _SAME_P, 3)]

    def terms(at_T, at_P):
        return np.polynomial.polynomial.polyvander2d(T.mean() / at_T - 1, at_P / 1e8, degrees)

    logs = np.log(paper.value.to_numpy())
    constants = np.linalg.lstsq(terms(T, P), logs)[0]
    limit = _SMOOTH_P if paper.property.iloc[0] == "vapour_pressure" else _SMOOTH
    is_smooth = np.std(terms(T, P) @ constants - logs) < limit
    gaps = terms(other_T, other_P) @ constants - np.log(other.value.to_numpy())
    return pd.Series(gaps, other.index)[inside & is_smooth]


def _pairs(rows):
    """A row for each measurement and each other paper that covers its state."""
    gaps = pd.concat(
        _gaps(paper, own[own.doi != doi])
        for _, own in rows.groupby("cas")
        for doi, paper in own.groupby("doi")
        if len(paper) < len(own)
    )
    return rows.loc[gaps.index].assign(error=gaps.to_numpy())


def _against_references(rows):
    """Each substance's median paper against its reference equation, and the number of papers."""
    fluids = {coolprop.get_fluid_param_string(x, "CAS"): x for x in coolprop.FluidsList()}
    found = []
    for cas, own in rows[rows.cas.isin(fluids)].groupby("cas"):
        name, T = own.property.iloc[0], own["T"].to_numpy()
        try:
            if name in _COOLPROP:
                true = coolprop.PropsSI(_COOLPROP[name], "T", T, "P", own.P.to_numpy(), fluids[cas])
            elif name == "vapour_pressure":
                true = coolprop.PropsSI("P", "T", T, "Q", 0, fluids[cas]) / 1e3
            else:
                continue
        except ValueError:  # no state lies within the equation's range
            continue
        found.append(own.assign(error=np.log(true / own.value))[np.isfinite(true)])
    return pd.concat(found) if found else rows.iloc[:0].assign(error=0.0)


def _common_share(errors, rows):
    rows = _against_references(rows)
    papers = rows.assign(width=allowance(errors, rows)).groupby(["cas", "doi"])[["error", "width"]]
    substances = papers.median().groupby("cas")
    medians, count = substances.median(), substances.size()

    def compare(sizes):
        return medians.error, medians.width * np.sqrt(sizes["common"] + 1 / count)

    sizes = likeliest({"common": _GUESSED_COMMON}, compare, np.ones(len(count)))
    return min(sizes["common"], 1.0), len(count)


def _learn_one(rows, guesses):
    pairs = _pairs(rows)
    errors, weights = pairs.error.to_numpy(), once_each(pairs)

    def compare(sizes):
        return errors, np.sqrt(2) * allowance(LaboratoryErrors(**sizes), pairs)

    sizes = guesses
    if pairs.cas.nunique() >= _FEWEST_SUBSTANCES:
        sizes = likeliest(guesses, compare, weights)
    wild, tails = 0.0, 1.0

    def compare_stretched(factor):
        return compare(stretched(sizes, guesses, factor))

    if pairs.cas.nunique() >= ENOUGH_TO_COUNT:
        sizes = stretched(sizes, guesses, stretch_to_hold(ONE_SIGMA, 1, compare_stretched, weights))
        # One wild paper spoils a pair.
        wild = np.average(np.abs(errors) > _WILD * compare(sizes)[1], weights=weights) / 2
        tails = stretch_to_hold(0.95 * (1 - wild), Z95, compare_stretched, weights)
    common, references = _common_share(LaboratoryErrors(**sizes), rows)
    return {
        "errors": sizes | {"common": rounded(common), "tails": rounded(tails)},
        "wild papers": rounded(wild),
        "substances": pairs.cas.nunique(),
        "reference equations": references,
    }


def learn_laboratories(rows):
    return {
        quantity: _learn_one(rows[rows.property == name], guesses)
        for name, (quantity, guesses) in GUESSES.items()
    }
