"""Quantities in a YAML file."""

from pathlib import Path

import numpy as np
import pytest

from chlorotherm.errors import InputError
from chlorotherm.reading.yaml_file import Document
from chlorotherm.reading.yaml_part import YamlPart


@pytest.fixture
def part():
    return YamlPart(Document(Path("a.yaml"), lines={("critical", "P"): 4}), ("critical",), 0.1, [])


def test_a_fault_names_its_key_and_line(part):
    with pytest.raises(InputError, match="a.yaml:4: critical.P: '-1 bar' is not above zero"):
        part.quantity("-1 bar", "pressure", "P")


def test_an_assumption_is_a_warning_once(part):
    values = [part.quantity("1 barg", "pressure", "P") for _ in range(2)]
    assert values == [201325, 201325] and len(part.warnings) == 1


def test_an_uncertainty_is_relative_or_a_difference(part):
    values = np.array([200.0, 400.0])
    assert part.half_width("1 %", "temperature", values) == pytest.approx([2, 4])
    assert part.half_width("0.5 °C", "temperature", values) == pytest.approx([0.5, 0.5])
