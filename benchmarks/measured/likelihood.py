"""The sizes of errors that make some observed errors likeliest."""

import numpy as np
from scipy.optimize import minimize
from scipy.stats import t as student

from chlorotherm.thermo.constants import Z95

_GUESS_SPREAD = 1.0  # of ln(size): how far the truth may lie from a first guess
_VOTES = 3.0  # independent errors that one substance is worth: a level, a slope and a laboratory
_TAILS = 2.0  # the degrees of freedom of Student's t
ENOUGH_TO_COUNT = 40  # substances, so that two lie outside a 95% interval
MEDIAN_SIGMAS = 0.674  # the median size of a normal error
ONE_SIGMA = 0.683  # the share of normal errors within a standard deviation


def once_each(rows):
    """Weights under which each substance counts once, and each of its papers alike."""
    papers = rows.groupby("cas").doi.transform("nunique")
    points = rows.groupby(["cas", "doi"]).doi.transform("size")
    return (1 / papers / points).to_numpy()


def rounded(value):
    return float(f"{value:.3g}")


def likeliest(guesses, compare, weights):
    """`compare(sizes)` gives the errors and their 95% half-widths.

    A size of which the errors say nothing stays at its guess, and so does a zero.
    """
    free = [name for name, guess in guesses.items() if guess]
    start = np.log([guesses[name] for name in free])
    reach = student.ppf(0.975, _TAILS)

    def cost(logs):
        errors, widths = compare(guesses | dict(zip(free, np.exp(logs), strict=True)))
        surprise = np.log(widths) + (_TAILS + 1) / 2 * np.log1p(
            (reach * errors / widths) ** 2 / _TAILS
        )
        return np.sum((logs - start) ** 2) / (2 * _GUESS_SPREAD**2) + _VOTES * weights @ surprise

    sizes = np.exp(minimize(cost, start, method="L-BFGS-B").x)
    return guesses | dict(zip(free, map(rounded, sizes), strict=True))


def stretched(sizes, names, factor):
    return sizes | {name: rounded(factor * sizes[name]) for name in names if name in sizes}


def stretch_to_hold(share, sigmas, compare, weights):
    """The least factor, given to `compare`, that puts this share of errors within so many sigmas.

    Real tails follow no formula, so they are counted.
    """
    for factor in np.geomspace(0.1, 5, 100):
        errors, widths = compare(factor)
        if np.average(np.abs(errors) <= widths * sigmas / Z95, weights=weights) >= share:
            break
    return factor
