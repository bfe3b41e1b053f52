"""What an Antoine equation cannot say: its curvature, against that of a better equation."""

import numpy as np

from benchmarks.measured.likelihood import MEDIAN_SIGMAS, rounded
from chlorotherm.sources.handbooks.comparison import logarithms, median_logarithms

_SAMPLES = 12
_SHORTEST = 0.1  # in ln T; over less, a curvature is lost in the constants' rounding


def _curvature_errors(survey):
    """In units of ΔCp/R, over each Antoine equation's range up to the boiling point."""
    sound = [x for x, found in survey.judgements.items() if x.of == "P" and found.share]
    equations = [entry for entry in sound if entry.equation and not entry.estimate]
    better = [entry for entry in equations if not entry.equation.is_rigid]
    for entry in equations:
        low = max(entry.equation.low, survey.marks.Tm)
        high = min(entry.equation.high, survey.marks.Tb)
        if entry.equation.is_rigid and np.log(high / low) > _SHORTEST:
            T = np.geomspace(low, high, _SAMPLES)
            gaps = logarithms(entry, T) - median_logarithms(better, T)
            if np.isfinite(gaps).all():
                yield 2 * np.polyfit(np.log(T), gaps, 2)[0]


def learn_antoine(surveys):
    """The usual error. A fit allows for the tails, as it does for any handbook's."""
    errors = [error for survey in surveys.values() for error in _curvature_errors(survey)]
    return {
        "curvature": rounded(np.median(np.abs(errors)) / MEDIAN_SIGMAS),
        "equations": len(errors),
    }
