"""Tables on disk, in the papers' units or SI, molar or per mass."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from chlorotherm.model.model import Model
from chlorotherm.project.files import read_records, write_csv
from chlorotherm.reading.units import Unit, parse_unit
from chlorotherm.thermo.constants import CALORIE, Array
from chlorotherm.thermo.quantities import DIMENSIONS

Columns = dict[str, Array]
Tables = dict[str, Columns]
TABLE_NAMES = ("saturated", "superheated")  # every model has these
LIQUID = "liquid"  # and recommended this too
_ORDER = ("temperature", "pressure", "molar volume", "molar energy", "molar entropy", "speed")
_SYSTEMS = {
    ("paper", "molar"): ("K", "atm", "L/mol", "cal/mol", "cal/(mol K)", "m/s"),
    ("paper", "mass"): ("K", "atm", "L/g", "cal/g", "cal/(g K)", "m/s"),
    ("SI", "molar"): ("K", "Pa", "m^3/mol", "J/mol", "J/(mol K)", "m/s"),
    ("SI", "mass"): ("K", "Pa", "m^3/kg", "J/kg", "J/(kg K)", "m/s"),
}


def _unit(model: Model, text: str, dimension: str) -> Unit:
    unit = parse_unit(text).molar(dimension, model.molar_mass)
    return replace(unit, scale=unit.scale * model.calorie / CALORIE) if "cal" in text else unit


@dataclass(frozen=True)
class UnitSystem:
    """Output units. A paper's models keep that paper's calorie."""

    model: Model
    units: str = "paper"
    basis: str = "molar"

    def of(self, column: str) -> Unit:
        dimension = DIMENSIONS[column.removeprefix("u_")]
        text = _SYSTEMS[self.units, self.basis][_ORDER.index(dimension)]
        return _unit(self.model, text, dimension)

    def rows(self, columns: Columns) -> tuple[list[str], list[list[float]]]:
        """Header and rows, with seven figures for a value and two for its uncertainty."""
        header = [f"{name} [{self.of(name).text}]" for name in columns]
        converted = [
            [
                float(f"{number:.{2 if name.startswith('u_') else 7}g}")
                for number in self.of(name).from_si(values)
            ]
            for name, values in columns.items()
        ]
        return header, [list(row) for row in zip(*converted, strict=True)]


def write_tables(tables: Tables, system: UnitSystem, paths: Mapping[str, Path]) -> None:
    for name, columns in tables.items():
        write_csv(paths[name], *system.rows(columns))


def read_tables(model: Model, paths: Iterable[Path]) -> Tables:
    """A model's tables by their files' names, back in molar SI. One without rows is left out."""
    tables: Tables = {}
    for path in paths:
        name = path.stem
        records = read_records(path)
        if not records:
            continue
        tables[name] = {}
        for header in records[0]:
            column, text = re.split(r" \[|\]", header)[:2]
            unit = _unit(model, text, DIMENSIONS[column.removeprefix("u_")])
            tables[name][column] = unit.to_si(
                np.array([float(r[header] or "nan") for r in records])
            )
    return tables
