"""The keys of substance.yaml. A quantity is text with its unit, such as `416.3 K`."""

import re
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, PositiveFloat

from chlorotherm.errors import nearest_name
from chlorotherm.reading.text import plain
from chlorotherm.reading.yaml_file import Schema
from chlorotherm.thermo.families import equation_classes

Text = Annotated[str, Field(min_length=1)]


def _folded(word: object) -> object:
    return plain(word).lower().rstrip(".") if isinstance(word, str) else word


def _registry_number(text: str) -> str:
    digits = [int(digit) for digit in re.findall(r"\d", text)]
    if not re.fullmatch(r"\d{2,7}-\d\d-\d", text) or digits[-1] != (
        sum(place * digit for place, digit in enumerate(reversed(digits))) % 10
    ):
        raise ValueError(f"'{text}' is no CAS number, or its last digit does not check")
    return text


Kind = Annotated[
    Literal["measured", "evaluated", "estimated", "calculated"], BeforeValidator(_folded)
]
Range = Annotated[list[str], Field(min_length=2, max_length=2)]


class CriticalSpec(Schema):
    T: str | None = None
    P: str | None = None
    rho: str | None = None
    V: str | None = None
    u_T: str | None = None
    u_P: str | None = None
    u_rho: str | None = None
    u_V: str | None = None
    source: Text


class ReferenceSpec(Schema):
    dH_f0: str | None = None
    dH_f298: str | None = None
    # A spectrum can stand in for these two.
    H298_minus_H0: str | None = None
    S298: str | None = None
    P: str = "1 bar"
    source: Text


class MeltingSpec(Schema):
    T: str
    # With all of these, the substance also gets the significant-structure theory.
    P: str | None = None
    V_l: str | None = None
    dH_vap: str | None = None
    source: Text


class BoilingSpec(Schema):
    T: str
    u_T: str = "0.5 K"
    source: Text


class _DatasetSpec(Schema):
    source: Text
    weight: Annotated[float, Field(ge=0)] | None = None


class TableSpec(_DatasetSpec):
    file: Text
    kind: Kind
    uncertainty: dict[str, str] = {}
    ignore: list[str] = []
    decimal: Literal[".", ","] | None = None


class _InlineSpec(_DatasetSpec):
    kind: Kind = "evaluated"

    @property
    def file(self) -> str:
        return "substance.yaml"


def _by_place(constants: object) -> object:
    if isinstance(constants, list):
        return {f"#{place}": value for place, value in enumerate(constants, start=1)}
    return constants


def _everywhere(uncertainty: object) -> object:
    return {"": uncertainty} if isinstance(uncertainty, str) else uncertainty


class CorrelationSpec(_InlineSpec):
    form: Text
    constants: Annotated[dict[str, str], BeforeValidator(_by_place)]
    range: Range
    of: str | None = None
    unit: str | None = None
    T_unit: str | None = None
    uncertainty: Annotated[dict[str, str], BeforeValidator(_everywhere)] = {}


def _listed(value: object) -> object:
    return [value] if isinstance(value, str) else value


Three = Annotated[list[str], Field(max_length=3), BeforeValidator(_listed)]


class SpectrumSpec(_InlineSpec):
    frequencies: Annotated[list[str], Field(max_length=1000), BeforeValidator(_listed)]
    moments_of_inertia: Three = []
    rotational_constants: Three = []
    symmetry_number: Annotated[int, Field(ge=1)] | None = None
    multiplicity: Annotated[int, Field(ge=1)] = 1
    uncertainty: str | None = None


DatasetSpec = TableSpec | CorrelationSpec | SpectrumSpec


def _dataset(entry: object) -> DatasetSpec:
    """Choose the kind of data set by its keys, so that errors speak of that kind alone."""
    keys = set(entry) if isinstance(entry, dict) else set()
    options: tuple[type[DatasetSpec], ...] = (TableSpec, CorrelationSpec, SpectrumSpec)
    return max(options, key=lambda spec: len(keys & set(spec.model_fields))).model_validate(entry)


class RangeSpec(Schema):
    T_min: str | None = None
    T_max: str | None = None
    P_max: str | None = None
    reduced_density_max: Annotated[float, Field(ge=1, le=2)] = 1.5


class GridSpec(Schema):
    T: Annotated[list[str], Field(max_length=500)] = []
    P: Annotated[list[str], Field(max_length=200)] = []
    saturated_T: Annotated[list[str], Field(max_length=2000)] = []


class FormsSpec(Schema):
    vapour_pressure: Literal["wagner", "wagner_36"] = "wagner"
    heat_capacity: Literal["einstein", "cubic"] = "einstein"
    equation_of_state: Literal["nine_constant", "ten_constant"] = "ten_constant"


class MartinHouSpec(Schema):
    m: str | None = None
    T_B: str | None = None
    T_prime: str | None = None
    beta: Annotated[float, Field(ge=2, le=4)] | None = None
    n: Annotated[float, Field(gt=1.1, le=2.5)] | None = None
    k: Annotated[PositiveFloat, Field(ge=2, le=10)] | None = None


def _family(name: str) -> str:
    if name not in (known := equation_classes()):
        raise ValueError(f"'{name}' is no equation family; {nearest_name(name, known)}")
    return name


class RecommendedSpec(Schema):
    family: Annotated[str, AfterValidator(_family)] | None = None
    range: RangeSpec = RangeSpec()
    grid: GridSpec = GridSpec()
    forms: FormsSpec = FormsSpec()
    martin_hou: MartinHouSpec = MartinHouSpec()
    reference_state: Literal["IIR", "ASHRAE", "NBP"] | None = None
    seed: Annotated[int, Field(ge=0)] = 0


class SubstanceSpec(Schema):
    format: Literal["1", "2"] = "1"  # format 2 only adds keys, so one schema reads both
    name: Text
    formula: Annotated[Text, Field(max_length=100)]
    cas: Annotated[str, AfterValidator(_registry_number)] | None = None
    molar_mass: str | None = None
    critical: CriticalSpec = CriticalSpec(source="estimated")
    boiling: BoilingSpec | None = None
    reference: ReferenceSpec | None = None
    melting: MeltingSpec | None = None
    datasets: list[Annotated[DatasetSpec, PlainValidator(_dataset)]] = []
    recommended: RecommendedSpec = RecommendedSpec()
