"""All data made in this file are synthetic."""

import numpy as np
import pytest

from benchmarks.recommended import errors_of, summary
from chlorotherm.fit.multiparameter import conditions
from chlorotherm.fit.multiparameter.predictions import Observations, Trial
from chlorotherm.fit.multiparameter.prior import shipped_priors
from chlorotherm.substance.substance import Substance
from tests.reference_fluid import FLUID, fitted, residuals


def test_every_kind_of_datum_is_fitted_and_improves_the_model(rich):
    points = residuals(rich)
    assert len({point.quantity for point in points}) == 17
    assert {point.status for point in points} == {"fitted"}
    assert max(abs(point.deviation) for point in points) < 2.5
    found = summary([errors_of(fitted(rich), FLUID)])
    assert found["w"][0] < 0.4 and found["V"][0] < 0.08 and found["dH_vap"][0] < 0.2


@pytest.mark.pipeline
def test_the_jacobian_matches_differences(rich):
    substance, prior, found = Substance(rich), shipped_priors()[0], fitted(rich)
    data = Observations(
        substance.points() + conditions._critical_points(substance), substance.molar_mass
    )
    Cp = found.fluid.Cp_ideal
    rest = [*np.log([found.Tc, found.Vc]), *(Cp.constants[name] for name in "abcd")]
    at = np.append(np.zeros(prior.directions.shape[1]), rest)

    def predicted(parameters):
        return data.predict(Trial(prior, np.array(found.fluid.eos.n), Cp, parameters))

    steps = 1e-6 * np.eye(len(at))
    slopes = [(predicted(at + s).deviations - predicted(at - s).deviations) / 2e-6 for s in steps]
    assert predicted(at).jacobian == pytest.approx(np.transpose(slopes), rel=2e-3, abs=2e-5)
