"""The regression by which `add` estimates a liquid's speed of sound."""

import numpy as np
import pandas as pd

from benchmarks.measured.books import near_saturation
from benchmarks.measured.likelihood import MEDIAN_SIGMAS, once_each, rounded
from chlorotherm.sources.handbooks.sound import HOTTEST, SoundRegression
from chlorotherm.thermo.constants import Z95

_TRUSTED = 0.03  # in ln w; beyond it, a liquid's weight falls as under Cauchy's loss
_ROUNDS = 10


def _robust_fit(features, targets, weights):
    trust = weights
    for _ in range(_ROUNDS):
        gram = features.T * trust @ features
        coefficients = np.linalg.solve(gram, features.T * trust @ targets)
        trust = weights / (1 + ((features @ coefficients - targets) / _TRUSTED) ** 2)
    return coefficients, np.linalg.inv(gram)


def _examples(surveys, rows):
    """The measurements, each with its `target`; and their features."""
    kept, features = [], []
    for cas, own in rows[rows.property == "speed_of_sound"].groupby("cas"):
        liquid = surveys[cas].liquid
        own = near_saturation(surveys[cas], own[own["T"] < HOTTEST * liquid.Tc])
        T = own["T"].to_numpy()
        found = liquid.features(T)
        known = np.isfinite(found).all(axis=1)
        kept.append(own.assign(target=np.log(own.value / liquid.thermal_speed(T)))[known])
        features.append(found[known])
    return pd.concat(kept), np.vstack(features)


def learn_sound(surveys, rows):
    """Its width is from each liquid's error when that liquid is left out."""
    rows, features = _examples(surveys, rows)
    targets, weights = rows.target.to_numpy(), once_each(rows)
    errors, leverage = np.zeros((2, len(rows)))
    for cas in rows.cas.unique():
        out = (rows.cas == cas).to_numpy()
        coefficients, inverse = _robust_fit(features[~out], targets[~out], weights[~out])
        errors[out] = np.abs(features[out] @ coefficients - targets[out])
        leverage[out] = SoundRegression(coefficients, inverse, 0.0).leverage(features[out])
    width = np.quantile(
        errors / np.sqrt(1 + leverage), 0.95, weights=weights, method="inverted_cdf"
    )
    coefficients, inverse = _robust_fit(features, targets, weights)
    median = pd.Series(errors, rows.index).groupby(rows.cas).median().median()
    return {
        "regression": {
            "coefficients": coefficients.round(6).tolist(),
            "inverse_gram": inverse.round(7).tolist(),
            "half_width": rounded(width),
        },
        "median error": rounded(median),
        "core": rounded(median / MEDIAN_SIGMAS * Z95 / width),
        "substances": rows.cas.nunique(),
    }
