"""The keys of paper.yaml."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PositiveFloat

from chlorotherm.reading.yaml_file import Schema


def _as_list(value: Any) -> Any:
    if isinstance(value, dict):
        return [value]
    return value or []


# A list of `label: text` pairs can hold a label twice, as a paper can; a mapping serves otherwise.
Labelled = Annotated[list[dict[str, str | None]], BeforeValidator(_as_list)]
Range = tuple[PositiveFloat, PositiveFloat]

FORMS_OF = {
    "P": ("antoine", "kirchhoff", "inverse_quadratic", "extended_quadratic"),
    "Cp_ideal": ("cubic",),
    "dH_vap": ("watson",),
}
CONSTANT_DIMENSIONS = {
    **dict.fromkeys(("Tc", "T_ref", "Tm", "theta", "Es_over_R"), "temperature"),
    **dict.fromkeys(("Pc", "Pm"), "pressure"),
    **dict.fromkeys(("Vc", "Vm", "Vs"), "molar volume"),
    **dict.fromkeys(("CH", "H_ref", "dH_f0", "dH_vap_m"), "molar energy"),
    **dict.fromkeys(("CS", "S_ref"), "molar entropy"),
    "rho_c": "molar density",
    "M": "molar mass",
    "a": "fraction",
}


class ConventionsSpec(Schema):
    gas_constant: str | None = None
    cal_per_litre_atm: Annotated[float, Field(gt=24, lt=24.5)] | None = None
    ice_point: str | None = None
    saturated_enthalpy_uses: Literal["equation_of_state", "vapour_pressure"] = "equation_of_state"


class EquationSpec(Schema):
    label: str
    of: Literal["P", "Cp_ideal", "dH_vap"]
    form: str
    unit: str
    range: Range
    constants: Labelled
    used: bool = True
    stated: Labelled = []


class EquationOfStateSpec(Schema):
    form: Literal["nine_constant", "ten_constant"]
    pressure_unit: str = "atm"
    volume_unit: str = "L/mol"
    constants: Labelled
    stated: Labelled = []


class PaperSpec(Schema):
    format: Literal["1"] = "1"
    citation: str = ""
    transcription: str = ""
    theory: Literal["martin_hou", "significant_structure"] = "martin_hou"
    conventions: ConventionsSpec = ConventionsSpec()
    constants: Labelled = []
    critical_volume_from: Literal["constants", "diameter"] = "constants"
    equations: list[EquationSpec] = []
    equation_of_state: EquationOfStateSpec | None = None
    measured: dict[Literal["P", "V_l", "V_g", "dH_vap"], list[Range]] = {}
    stated: dict[str, Labelled] = {}
    notes: list[str] = []
