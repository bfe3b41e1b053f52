import numpy as np
import pytest

from tests.reference_fluid import fitted


@pytest.mark.parametrize(
    "name", ["ethyl chloroacetate", "2-chloroethanol", "benzyl chloride", "phosgene"]
)
@pytest.mark.pipeline
def test_poor_books_still_give_a_liquid_that_could_exist(command, tmp_path, name):
    assert command("add", name, "--from-handbooks").exit_code == 0
    model = fitted(tmp_path / "raw_data" / name)
    T = np.linspace(model.limits.T_min, 0.9 * model.Tc, 50)
    assert model.has_liquid and np.all(model.fluid.eos.second_virial(T) < 0)
    cold = T[T < 0.65 * model.Tc]
    assert np.all(model.state(T=cold, Q=0).Cv > model.fluid.Cp_ideal(cold) - 8.314)
