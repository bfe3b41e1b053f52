"""model.json: every release must open every earlier format."""

import json
import math
import warnings
from dataclasses import asdict, fields
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from chlorotherm.errors import InputError, refuse
from chlorotherm.model.data import Limits
from chlorotherm.model.evidence import Evidence
from chlorotherm.model.model import Model
from chlorotherm.project.files import write_json
from chlorotherm.project.freshness import out_of_date
from chlorotherm.thermo.curves import Curve, Piecewise
from chlorotherm.thermo.families import equation_classes
from chlorotherm.thermo.fluid import Fluid
from chlorotherm.thermo.martin_hou.equation import MartinHou

FORMAT_VERSION = 2
_CURVES = ("vapour_pressure", "liquid_density", "vapour_density", "latent_heat")


def save(model: Model, path: Path) -> None:
    tags = {"format_version": FORMAT_VERSION, "family": model.fluid.eos.family}
    write_json(path, tags | asdict(model))


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError(f"{text} is not a finite number")
    return number


def _build(content: dict[str, Any]) -> Model:
    fluid = content["fluid"]
    family = equation_classes()[content.pop("family")]
    # A constant that is left out must not fall back on zero.
    eos = family(**{field.name: fluid["eos"][field.name] for field in fields(family)})
    parts = {
        "fluid": Fluid(eos, Curve(**fluid["Cp_ideal"]), fluid["CH"], fluid["CS"]),
        "limits": Limits(**content["limits"]),
        "evidence": content["evidence"] and Evidence(**content["evidence"]),
        "errors": list(content["errors"]),
        **{name: Piecewise([Curve(**c) for c in content[name]["pieces"]]) for name in _CURVES},
    }
    return Model(**(content | parts))


def load(path: str | PathLike[str]) -> Model:
    """Open a model.json, or the folder that holds one. Warns if its raw data have changed."""
    file = Path(path) / "model.json" if Path(path).is_dir() else Path(path)
    model = read_model(file)
    if reason := out_of_date(file):
        warnings.warn(reason, stacklevel=2)
    return model


def read_model(file: Path) -> Model:
    """Reads this file and no other."""
    try:
        content = json.loads(file.read_bytes(), parse_float=_finite, parse_constant=_finite)
        version = content.pop("format_version")
        if version == 1:
            content |= {"family": MartinHou.family, "evidence": None, "errors": []}
        elif version != FORMAT_VERSION:
            cause = f"format version {version} is unknown to this release; upgrade chlorotherm"
            raise refuse(file, 1, cause)
        model = _build(content)
        # Evaluating once turns a damaged file into an error here, not in the caller's code.
        T = np.array(model.Tc)
        model.fluid.at(T, np.array(model.Pc / 2))
        for name in _CURVES:
            getattr(model, name)(T)
        for each in (model, *model.variants):
            each.fluid.entropy(T, np.array(model.Vc))
        _ = model.state(T=T, P=model.Pc / 2, errors="flag").extrapolated
        return model
    except InputError:
        raise
    except OSError as error:
        raise refuse(file, 1, f"cannot read the file: {error.strerror}") from None
    except KeyError as error:
        raise refuse(file, 1, f"not a model file: {error} is missing or unknown") from None
    except (ValueError, TypeError, AttributeError, RecursionError, ArithmeticError) as error:
        raise refuse(file, getattr(error, "lineno", 1), f"not a model file: {error}") from None
