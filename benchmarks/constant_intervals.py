"""How often value ± 1.96 standard errors holds the true constant, under the robust loss.

The data are synthetic: a Wagner curve with Gaussian noise, of a size that the fit is not told.
"""

import argparse

import numpy as np

from chlorotherm.fit.regression.least_squares import least_squares

TRUE = {"a": -7.1, "b": 1.7, "c": -1.9, "d": -3.0}
POWERS = np.array([1, 1.5, 2.5, 5])
STATED_SIGMA = 3e-3


def coverage(count, outliers, noise, trials, seed=2026, fit=least_squares):
    """In percent. `outliers` is the share of points that lie 6 to 60 standard deviations off."""
    rng = np.random.default_rng(seed)
    reduced = np.linspace(0.5, 0.98, count)
    design = (1 - reduced[:, None]) ** POWERS / reduced[:, None]
    true = np.array(list(TRUE.values()))
    held = []
    for _ in range(trials):
        errors = rng.standard_normal(count)
        far = rng.choice(count, round(outliers * count), replace=False)
        errors[far] = rng.choice([-1, 1], len(far)) * np.exp(
            rng.uniform(*np.log([6, 60]), len(far))
        )
        data = design @ true + noise * errors
        found = fit(
            lambda c, data=data: design @ np.array([c[name] for name in TRUE]) - data,
            {name: 1.001 * value for name, value in TRUE.items()},
            np.full(count, STATED_SIGMA),
            robust=True,
        )
        gaps = np.array(list(found.values.values())) - true
        held.append(np.abs(gaps) <= 1.96 * np.sqrt(np.diag(found.covariance)))
    return 100 * float(np.mean(held))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=1000)
    trials = parser.parse_args().trials
    print("| points | noise, % | no outliers | 10% outliers |\n| ---: | ---: | ---: | ---: |")
    for count, noise in ((10, 2e-3), (20, 2e-3), (20, 1e-2), (60, 2e-3)):
        shares = (f"{coverage(count, share, noise, trials):.1f}" for share in (0, 0.1))
        print(f"| {count} | {100 * noise:g} | {' | '.join(shares)} |", flush=True)


if __name__ == "__main__":
    main()
