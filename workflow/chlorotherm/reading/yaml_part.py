"""A part of substance.yaml, whose quantities are read with errors that name their line."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from chlorotherm.errors import InputError, Problem
from chlorotherm.reading.units import UnitError, split_quantity
from chlorotherm.reading.yaml_file import Document, Key
from chlorotherm.thermo.constants import Array


@dataclass(frozen=True)
class YamlPart:
    document: Document
    key: Key
    molar_mass: float
    warnings: list[Problem]

    def problem(self, cause: str, *key: str) -> Problem:
        return self.document.problem((*self.key, *filter(None, key)), cause)

    def refusal(self, cause: str, *key: str) -> InputError:
        return InputError(self.problem(cause, *key))

    def warn(self, cause: str, *key: str) -> None:
        if (warning := self.problem(cause, *key)) not in self.warnings:
            self.warnings.append(warning)

    @contextmanager
    def at(self, *key: str) -> Iterator[None]:
        """Within this, a faulty unit is refused with the line of `key`."""
        try:
            yield
        except UnitError as error:
            raise self.refusal(str(error), *key) from None

    def quantity(self, text: str, dimension: str, *key: str) -> float:
        """A positive value in molar SI."""
        with self.at(*key):
            number, unit = split_quantity(text)
            value = float(unit.molar(dimension, self.molar_mass).to_si(number))
            if unit.note:
                self.warn(unit.note, *key)
            if value <= 0:
                raise UnitError(f"'{text}' is not above zero")
            return value

    def half_width(self, text: str, dimension: str, values: Array, *key: str) -> Array:
        """An uncertainty, typed in a unit or in %, in molar SI for each of the values."""
        with self.at(*key):
            number, unit = split_quantity(text)
            if number <= 0:
                raise UnitError(f"'{text}' is not above zero")
            if unit.dimension == "fraction":
                return number * unit.scale * np.abs(values)
            return np.full_like(values, number * unit.molar(dimension, self.molar_mass).scale)
