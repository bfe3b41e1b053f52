"""Models from a name, with or without papers, and how they lie against measurements."""

from pathlib import Path

import numpy as np
import pandas as pd

from chlorotherm.errors import FitError, InputError
from chlorotherm.fit.models import build_model
from chlorotherm.sources.handbooks.folder import folder_text
from chlorotherm.sources.handbooks.survey import Survey
from chlorotherm.sources.new_folder import write_folder
from chlorotherm.substance.substance import Substance
from chlorotherm.substance.validation.folder import validate_data

COMPRESSED = 1e6  # Pa; a liquid below it counts as at 1 atm
_JUST_LIQUID = 1.0001  # of the vapour pressure
_NEAR_CRITICAL = 0.97  # of Tc


def from_handbooks(survey: Survey, root: Path):
    """The folder that `add` makes, or None if it lacks what a fit needs."""
    folder = root / survey.compound.cas
    if not survey.judgements:
        return None
    write_folder(folder, folder_text(survey, survey.compound.name))
    return None if validate_data(folder).errors else folder


def fitted(folder):
    """None if the folder is refused, or no equation fits."""
    try:
        substance = Substance(folder)
        return build_model(substance, substance.points())
    except (FitError, InputError):
        return None


def _answers(model, name, T, P):
    """Values in the measurements' unit, and their relative half-widths. NaN out of range."""
    dome = model.saturation(T=T, errors="flag")
    if name in ("vapour_pressure", "dH_vap"):
        column = "P" if name == "vapour_pressure" else "dH_vap"
        values = getattr(dome, column)
        return values / 1e3, dome.interval(column) / values
    # "101 kPa" is often quoted for a liquid just above its boiling point.
    liquid = model.state(T=T, P=np.fmax(P, _JUST_LIQUID * dome.P), errors="flag")
    column = {"density": "V", "Cp": "Cp", "speed_of_sound": "speed_of_sound"}[name]
    values = getattr(liquid, column)
    widths = liquid.interval(column) / values
    return (model.molar_mass / values if name == "density" else values), widths


def of_the_liquid(rows, Tc, critical_density):
    """Without the critical region, and without values that can only be a gas's."""
    is_gas = (rows.property == "density") & (rows.value < critical_density)
    return rows[(rows["T"] < _NEAR_CRITICAL * Tc) & ~is_gas]


@np.errstate(all="ignore")
def compared(model, rows):
    """The rows within the model's range, with `error`, ln(model/measured), and its `width`."""
    rows = of_the_liquid(rows, model.Tc, model.molar_mass / model.Vc)
    parts = [rows.iloc[:0].assign(error=0.0, width=0.0)]
    for name, own in rows.groupby("property"):
        values, widths = _answers(model, name, own["T"].to_numpy(), own.P.to_numpy())
        parts.append(own.assign(error=np.log(values / own.value), width=widths))
    return pd.concat(parts).dropna(subset=["error", "width"])
