"""How wrong the handbooks are: each of their curves against the measurements in its range."""

from dataclasses import fields, replace

import numpy as np
import pandas as pd

from benchmarks.measured.laboratories import GUESSES
from benchmarks.measured.likelihood import (
    ENOUGH_TO_COUNT,
    MEDIAN_SIGMAS,
    likeliest,
    once_each,
    rounded,
    stretch_to_hold,
    stretched,
)
from benchmarks.measured.models import COMPRESSED, of_the_liquid
from chlorotherm.sources.handbooks.book_errors import CurveErrors, Standing
from chlorotherm.sources.handbooks.comparison import kind_of, logarithms
from chlorotherm.thermo.constants import Z95

_FACTORS = {"alone": 1.5, "two": 1.2, "spread": 1.0, "unexplained": 1.0}
# By judgement. Where no measurement says otherwise, these are what ships.
_GUESSES = {
    "P": {"boiling": 0.01, "cold": 0.3, "hot": 0.04} | _FACTORS,
    "rho_l": {"boiling": 0.003, "cold": 0.012, "hot": 0.03} | _FACTORS,
    "dH_vap": {"boiling": 0.02, "cold": 0.08, "hot": 0.2} | _FACTORS,
    "Cp_l": {"boiling": 0.016, "cold": 0.04, "hot": 0.3} | _FACTORS,
    "Cp_ideal": {"boiling": 0.014, "cold": 0.03, "hot": 0.0} | _FACTORS,
    "B": {"boiling": 0.2, "cold": 0.4, "hot": 0.0} | _FACTORS,
    "boiling point": {"boiling": 0.01, "cold": 0.0, "hot": 0.0} | _FACTORS,
    "COSTALD": {"boiling": 0.006, "cold": 0.05, "hot": 0.12},
    "P through the boiling point": {"boiling": 0.03, "cold": 0.9, "hot": 0.12},
    "rho_l through one density": {"boiling": 0.01, "cold": 0.03, "hot": 0.1},
    "rho_l from the critical point": {"boiling": 0.06, "cold": 0.05, "hot": 0.1},
    "Cp_ideal from groups": {"boiling": 0.07, "cold": 0.15, "hot": 0.0},
}
_STRETCHED = ("boiling", "cold", "spread", "unexplained")
# A fit takes the boiling point and the curves of different quantities as independent, though they
# rest on the same measurements. With these factors its intervals hold where they were learnt.
_OVERLAP = {"vapour_pressure": 1.55, "dH_vap": 1.55, "density": 1.1, "Cp": 1.1}
_LEAST_CORE = 0.25  # a smaller error is lost in the measurements' own
_MISPRINT = 0.3  # in ln Cp; among so few substances, one such would set the errors' shape
_NEAR_BOILING = (50.0, 200.0)  # kPa
_STANDING = [field.name for field in fields(Standing)]
_HOTTEST_AT_1_ATM = 0.75  # of Tc; above it, even 1 MPa compresses a liquid


def _entry_errors(survey, entry, rows):
    judgement = survey.judgements[entry]
    T = rows["T"].to_numpy()
    to_si = {"density": 1 / survey.compound.molar_mass, "Cp": 1.0}.get(rows.property.iloc[0], 1e3)
    standing = {
        name: np.interp(T, judgement.T, getattr(judgement.standing, name)) for name in _STANDING
    }
    return rows.assign(
        kind=entry.basis or kind_of(entry),
        book=entry.label,
        share=judgement.share,
        error=logarithms(entry, T) - np.log(to_si * rows.value),
        **standing,
    )


def _boiling_errors(survey, rows):
    """The boiling point's, as a pressure: of the generalised curve through it, close by."""
    rows = rows[(rows.property == "vapour_pressure") & rows.value.between(*_NEAR_BOILING)]
    curve = survey.generalised_pressure()
    standing = {name: getattr(survey.boiling_standing(), name)[0] for name in _STANDING}
    errors = np.log(curve(rows["T"].to_numpy()) / (1e3 * rows.value))
    book = survey.boiling_source
    return rows.assign(kind="boiling point", book=book, share=1.0, error=errors, **standing)


def near_saturation(survey, rows):
    """The measurements that a curve for the saturated liquid can be held against."""
    marks = survey.marks
    rows = of_the_liquid(rows, marks.Tc, critical_density=400.0)
    hot_liquid = rows.P.notna() & (rows["T"] > _HOTTEST_AT_1_ATM * marks.Tc)
    return rows[(rows["T"] > marks.Tm) & ~(rows.P > COMPRESSED) & ~hot_liquid]


def book_errors(surveys, rows):
    """A row for each sound entry and measurement, indexed by the measurement."""
    found = []
    for cas, own in rows.groupby("cas"):
        survey = surveys[cas]
        if survey.generalised_pressure():
            found.append(_boiling_errors(survey, near_saturation(survey, own)))
        for name, measured in near_saturation(survey, own).groupby("property"):
            for entry, judgement in survey.judgements.items():
                if kind_of(entry) == GUESSES[name][0] and judgement.share:
                    found.append(_entry_errors(survey, entry, measured))
    errors = pd.concat(found).dropna(subset="error")
    is_copied = errors.error.abs() < 1e-9  # the book has taken this very measurement
    is_misprint = (errors.error.abs() > _MISPRINT) & (errors.property == "Cp")
    return errors[~is_copied & ~is_misprint]


def _standing(rows):
    return Standing(**{name: rows[name].to_numpy() for name in _STANDING})


def _likeliest(rows, guesses, compare, weights):
    """Few substances show how large errors are, but not how they depend on a book's company."""
    fixed = {}
    if rows.cas.nunique() < ENOUGH_TO_COUNT:
        fixed = {name: guesses[name] for name in _FACTORS if name in guesses}
    free = {name: guess for name, guess in guesses.items() if name not in fixed}
    return likeliest(free, lambda sizes: compare(sizes | fixed), weights) | fixed


def _book_factors(rows, guesses):
    """Each book's error against the usual one for its standing."""
    books, which = np.unique(rows.book, return_inverse=True)
    standing = replace(_standing(rows), voices=np.ones(len(rows)))
    weights = once_each(rows.assign(cas=rows.cas + rows.book))

    def compare(sizes):
        factors = np.array([sizes[book] for book in books])[which]
        errors = CurveErrors(**{name: sizes[name] for name in guesses})
        return rows.error, np.hypot(errors.half_widths(standing, factors), rows.allowance)

    sizes = _likeliest(rows, guesses | dict.fromkeys(books, 1.0), compare, weights)
    usual = np.exp(np.mean([np.log(sizes[book]) for book in books]))
    return {book: rounded(sizes[book] / usual) for book in books}


def _learn_one(rows, guesses, wild):
    """The sizes under which the books' weighted mean, which a fit follows, errs as it claims."""
    if rows.empty:
        return {"errors": guesses, "substances": 0}
    books = _book_factors(rows, guesses) if rows.book.nunique() > 1 else {}
    factors = np.array([books.get(book, 1.0) for book in rows.book])
    standing = _standing(rows)
    _, first, which = np.unique(rows.index, return_index=True, return_inverse=True)
    measured = rows.iloc[first]

    def compare(sizes):
        precision = rows.share / CurveErrors(**sizes).half_widths(standing, factors) ** 2
        total = np.bincount(which, precision)
        mean = np.bincount(which, precision * rows.error) / total
        return mean, np.hypot(total**-0.5, measured.allowance)

    weights = once_each(measured)
    sizes = _likeliest(rows, guesses, compare, weights)
    found = {"substances": rows.cas.nunique()}

    def compare_stretched(factor):
        return compare(stretched(sizes, _STRETCHED, factor))

    whole = 1.0
    if found["substances"] >= ENOUGH_TO_COUNT:
        whole = stretch_to_hold(0.95 * (1 - wild), Z95, compare_stretched, weights)
    whole *= _OVERLAP[rows.property.iloc[0]]
    core = stretch_to_hold(0.5, MEDIAN_SIGMAS, compare_stretched, weights)
    found["core"] = rounded(np.clip(core / whole, _LEAST_CORE, 1))
    return {"errors": stretched(sizes, _STRETCHED, whole) | {"books": books}} | found


def learn_books(surveys, rows, laboratories):
    """`rows` has each measurement's `allowance` for its own error.

    An interval need not hold the wild papers. `core` is the share of it that books usually err by.
    """
    errors = book_errors(surveys, rows)
    found = {}
    for kind, guesses in _GUESSES.items():
        own = errors[errors.kind == kind]
        wild = laboratories[GUESSES[own.property.iloc[0]][0]]["wild papers"] if len(own) else 0.0
        found[kind] = _learn_one(own, guesses, wild)
    return found
