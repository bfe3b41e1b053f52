"""Our two general robust fitters beside SciPy's, on the same synthetic data."""

import argparse
from types import SimpleNamespace

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from scipy import optimize, stats

from benchmarks import reference_tables
from benchmarks.constant_intervals import coverage
from benchmarks.faults import unit_of
from chlorotherm.audit.engine.laws import fit_trend
from chlorotherm.audit.engine.robust import NoisyValues
from chlorotherm.audit.engine.tolerances import ROUNDING_SD, THRESHOLD

CAUCHY = 2.385  # the width at which this loss is 95% efficient on normal errors
TERMS = 18


def cauchy_fit(residual, start, least_scale, count):
    """SciPy's loss needs the scale, which is taken anew from the first `count` errors."""
    x = start
    for _ in range(6):
        scale = max(stats.median_abs_deviation(residual(x, 1)[:count], scale="normal"), least_scale)
        found = optimize.least_squares(residual, x, args=(scale,), loss="cauchy", f_scale=CAUCHY)
        x = found.x
    return found


def library_curve(deviation, start, sigma, robust):
    def residual(x, scale):
        return deviation(dict(zip(start, x, strict=True))) / sigma / scale

    found = cauchy_fit(residual, np.array(list(start.values())), 0.05, len(sigma))
    covariance = np.linalg.pinv(found.jac.T @ found.jac)
    return SimpleNamespace(values=dict(zip(start, found.x, strict=True)), covariance=covariance)


def library_outliers(terms, y, rounding, spans):
    def residual(x, scale):
        return np.append((terms @ x - y) / rounding / scale, x)

    weighted = np.vstack([terms / rounding[:, None], np.eye(terms.shape[1])])
    start = np.linalg.lstsq(weighted, np.pad(y / rounding, (0, terms.shape[1])))[0]
    found = cauchy_fit(residual, start, 1.0, len(y))
    return np.abs(found.fun[: len(y)]) > THRESHOLD


def own_outliers(terms, y, rounding, spans):
    return ~fit_trend(terms, NoisyValues(y, rounding, spans)).inliers


def slips_in_columns(rounds):
    """Each fitter's found and falsely accused cells, with a small slip in a column of volumes."""
    rng, counts = np.random.default_rng(2026), []
    for fluid in reference_tables.HELD_OUT:
        header, *rows = reference_tables.saturated(fluid, 5, False, differences=False)
        T = np.array([float(row[0]) + 273.15 for row in rows])
        # The terms and the noise are those that the audit gives a column; the last row is at Tc.
        tau = (1 - T / T[-1])[:-1]
        nearness = 0.03 / (1.002 - T / T[-1])[:-1]
        spans = nearness ** np.c_[[0, 1, 2]]
        terms = 10 * chebvander(2 * (tau / tau[0]) ** 0.35 - 1, TERMS) * 0.3 ** np.arange(TERMS + 1)
        for column in (2, 3) * rounds:  # V_l and V_g
            V, steps = np.transpose([(float(r[column]), unit_of(r[column])) for r in rows[:-1]])
            wrong = rng.integers(len(V))
            V[wrong] += rng.choice([-1, 1]) * rng.integers(5, 101) * steps[wrong]
            data = terms, np.log(V / np.median(V)), ROUNDING_SD * steps / V, spans
            accused = [fitter(*data) for fitter in (own_outliers, library_outliers)]
            counts.append([(each[wrong], each.sum() - each[wrong], len(V)) for each in accused])
    return np.sum(counts, axis=0), len(counts)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=300)
    trials = parser.parse_args().trials
    print("| points | outliers, % | held by ours, % | held by SciPy's, % |\n" + "| ---: " * 4 + "|")
    for count in (10, 20, 60):
        for share in (0, 0.1):
            own = coverage(count, share, 2e-3, trials)
            other = coverage(count, share, 2e-3, trials, fit=library_curve)
            print(f"| {count} | {100 * share:g} | {own:.1f} | {other:.1f} |", flush=True)
    totals, planted = slips_in_columns(max(trials // 60, 1))
    for name, (found, false, cells) in zip(("ours", "SciPy's"), totals, strict=True):
        print(f"{name}: {found} of {planted} slips found, {false} of {cells} cells falsely accused")


if __name__ == "__main__":
    main()
