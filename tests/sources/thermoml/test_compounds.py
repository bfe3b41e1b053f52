"""`chlorotherm import`, on synthetic ThermoML reports in the archive's two forms."""

import pytest

from tests.sources.thermoml.reports import DENSITY, T, data, report


@pytest.mark.pipeline  # an unknown name loads the whole index of names
def test_an_unknown_name_is_taken_only_on_the_users_word_or_by_its_key(run, folder):
    stated, names = data(DENSITY, 1250, {T: 298}), ["solvent 7"]
    assert "--compound 'solvent 7'" in run(report(stated, names=names))
    other = report(stated, names=names, sStandardInChIKey="SCYULBFZEHDVBN-UHFFFAOYSA-N")
    assert "an isomer" in run(other)
    assert "to data/" in run(report(stated, names=names), "--compound", "Solvent 7")
    same = report(stated, names=names, sStandardInChIKey="WSLDOOZREJYCGB-UHFFFAOYSA-N")
    assert "already in" in run(same)
