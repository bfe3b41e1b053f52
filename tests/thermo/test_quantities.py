"""What the rest of the package takes from each quantity's record."""

import pytest

from chlorotherm.fit.multiparameter import predictions
from chlorotherm.reading.headers import parse_header
from chlorotherm.reading.units import FAMILIAR
from chlorotherm.thermo.quantities import FITTED, QUANTITIES, Locus, names_at


@pytest.mark.parametrize("record", QUANTITIES.values(), ids=QUANTITIES)
def test_a_quantity_is_read_by_each_of_its_names(record):
    unit = next(iter(FAMILIAR[record.dimension]))
    for name in (record.name, *record.aliases.split()):
        header = parse_header(f"{name} [{unit}]", QUANTITIES)
        assert (header.name, header.unit) == (record.name, unit)


@pytest.mark.parametrize(
    ("locus", "formulas"),
    [
        (Locus.SATURATION, predictions._AT_SATURATION),
        (Locus.ONE_PHASE, predictions._IN_ONE_PHASE),
        (Locus.DILUTE_GAS, predictions._IN_THE_DILUTE_GAS),
    ],
)
def test_every_fitted_quantity_has_its_prediction(locus, formulas):
    assert set(names_at(locus)) == set(formulas)


def test_a_quantity_at_a_pressure_keeps_its_dimension():
    for record in FITTED.values():
        if record.at_a_pressure:
            other = FITTED[record.at_a_pressure]
            assert (other.locus, other.dimension) == (Locus.ONE_PHASE, record.dimension)
