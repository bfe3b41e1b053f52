"""Models from a substance's own papers, each of which is left out in turn."""

import shutil

import pandas as pd

from benchmarks.measured.models import COMPRESSED, compared, fitted, of_the_liquid
from chlorotherm.substance.substance import Substance

_HEADERS = {
    "vapour_pressure": "P [kPa]",
    "density": "rho [kg/m^3]",
    "speed_of_sound": "w [m/s]",
    "Cp": "Cp [J/(mol K)]",
    "dH_vap": "dH_vap [kJ/mol]",
}
_HIGHEST_P = 100e6  # Pa
_FEWEST_PAPERS = 3  # of a property
_MOST_LEFT_OUT = 3  # of a kind, since each takes a fit


def with_papers(handbooks, rows, folder):
    """A copy of the handbooks' folder, with a data set for each property of the rows."""
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(handbooks, folder)
    (folder / "data").mkdir(exist_ok=True)
    lines = []
    for name, own in rows.groupby("property"):
        columns = {"T [K]": own["T"], _HEADERS[name]: own.value, "source": own.doi}
        if own.P.notna().all():
            columns["P [Pa]"] = own.P
        pd.DataFrame(columns).to_csv(folder / f"data/measured_{name}.csv", index=False)
        lines.append(f"  - {{file: data/measured_{name}.csv, kind: measured, source: ThermoML}}")
    lines.append(f"recommended: {{range: {{P_max: {_HIGHEST_P:g} Pa}}}}")
    with (folder / "substance.yaml").open("a", encoding="utf-8") as stream:
        stream.write("\n".join(lines) + "\n")
    return folder


def usable(handbooks, rows):
    substance = Substance(handbooks)
    rows = of_the_liquid(rows, substance.Tc, substance.molar_mass / substance.Vc)
    return rows[~(rows.P > _HIGHEST_P)]


def _to_leave_out(rows):
    """The first papers, by DOI, of each kind that has enough others beside it."""
    new = rows[~rows.repeated]
    pressures, densities = (new[new.property == name] for name in ("vapour_pressure", "density"))
    kinds = [own for own in (pressures, densities) if own.doi.nunique() >= _FEWEST_PAPERS]
    if (compressed := densities[densities.P > COMPRESSED]).doi.nunique() > 1:
        kinds.append(compressed)
    return sorted({doi for own in kinds for doi in sorted(set(own.doi))[:_MOST_LEFT_OUT]})


def left_out_in_turn(handbooks, rows, scratch):
    """Each left-out paper's rows against the model from the handbooks and all the other papers."""
    rows = usable(handbooks, rows)
    for doi in _to_leave_out(rows):
        built = fitted(with_papers(handbooks, rows[rows.doi != doi], scratch))
        if built and built.model.has_liquid:
            yield compared(built.model, rows[(rows.doi == doi) & ~rows.repeated])
