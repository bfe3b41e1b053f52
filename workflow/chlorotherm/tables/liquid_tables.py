"""Tables of the significant-structure theory."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from chlorotherm.errors import StateError
from chlorotherm.fit.papers.published_constants import traced
from chlorotherm.fit.papers.stated import as_stated
from chlorotherm.fit.record import Constant, save_constants
from chlorotherm.paper.origins import Origin
from chlorotherm.paper.paper import Paper
from chlorotherm.paper.provenance import Provenance
from chlorotherm.project.files import write_csv
from chlorotherm.substance.substance import Substance
from chlorotherm.tables.table_files import Columns, Tables
from chlorotherm.thermo.constants import ATM, CALORIE, LITRE, Array
from chlorotherm.thermo.liquid_theory import LAYERS, PARAMETERS, Liquid, from_melting_point
from chlorotherm.thermo.roots import solve_rising

CAVEATS = [
    "The theory assumes a roughly spherical, freely rotating molecule; for any other it is a "
    "rough guide.",
    "The partition function is a reconstruction from damaged text, chosen by comparison with the "
    "paper's tables.",
    "The melting point gives three conditions for four parameters. The fourth, ω = λ, is a "
    "conjecture found in no source.",
]
_UNITS = {
    "T": ("K", 1.0),
    "P": ("atm", ATM),
    "V": ("L/mol", LITRE),
    "dS": ("cal/(mol K)", CALORIE),
    "dH": ("cal/mol", CALORIE),
    "sigma": ("dyn/cm", 1e-3),
    "layer": ("%", 0.01),
}


def liquid_model(substance: Substance, paper: Paper | None, name: str) -> Liquid:
    """`published` takes the printed parameters; the others go by the melting point."""
    if paper is None:
        return from_melting_point(substance.molar_mass, **substance.melting)

    source = paper if name == "published" else as_stated(substance, paper)

    def printed(*names: str) -> list[float]:
        return [source.require(source.constants, constant).value for constant in names]

    if name == "published":
        return Liquid(substance.molar_mass, *printed("Vm", *PARAMETERS))
    return from_melting_point(substance.molar_mass, *printed("Tm", "Pm", "Vm", "dH_vap_m"))


def saturation(liquid: Liquid, T: Array) -> Columns:
    rows = np.full((len(T), 4), np.nan)
    for row, t in enumerate(T):
        try:
            rows[row] = list(vars(liquid.coexistence(float(t))).values())
        except StateError:
            continue
    return (
        {"T": T}
        | dict(zip(("P", "V_l", "V_g", "dS_vap"), rows.T, strict=True))
        | {"dH_vap": T * rows[:, 3]}
    )


def surface_tension(liquid: Liquid, T: Array, observed_Tc: float) -> Columns:
    rows = np.full((len(T), 1 + LAYERS), np.nan)
    for row, t in enumerate(T):
        try:
            rows[row] = np.append(*liquid.surface_tension(float(t), observed_Tc))
        except StateError:
            continue
    return {"T": T, "sigma": rows[:, 0]} | {f"layer_{n}": rows[:, n] for n in range(1, LAYERS + 1)}


def _boiling_point(liquid: Liquid, paper: Paper | None) -> float:
    """The observed one where a paper lists it, as that paper does; else the theory's own."""
    if paper and (table := paper.table("saturated")):
        observed = table.values("T")[np.isclose(table.values("P_obs"), ATM, rtol=1e-4)]
        if len(observed):
            return float(observed[0])
    Tc = liquid.critical_point[0]
    return float(
        solve_rising(
            lambda T: np.log(saturation(liquid, T.reshape(1))["P"][0] / ATM),
            np.array(0.5 * Tc),
            np.array(0.85 * Tc),
        )
    )


def liquid_tables(liquid: Liquid, substance: Substance, paper: Paper | None) -> Tables:
    """At a paper's temperatures, or else from the melting point to the theory's critical point."""
    Tc, Pc, Vc = liquid.critical_point
    Tb = _boiling_point(liquid, paper)
    if paper:
        T, T_surface = (
            table.values("T") if (table := paper.table(name)) else np.zeros(0)
            for name in ("saturated", "surface_tension")
        )
    else:
        T = np.append(
            substance.melting["T"], np.arange(10 * (substance.melting["T"] // 10 + 1), Tc, 10)
        )
        T_surface = T[T < Tb + 10][::2]
    observed_Tc = (paper and paper.optional("Tc")) or substance.Tc
    points = {
        "T_boil": Tb,
        "dS_vap": saturation(liquid, np.array([Tb]))["dS_vap"][0],
        "Tc": Tc,
        "Pc": Pc,
        "Vc": Vc,
    }
    return {
        "saturated": saturation(liquid, T),
        "surface_tension": surface_tension(liquid, T_surface, observed_Tc),
        "critical": {name: np.array([value]) for name, value in points.items()},
    }


def in_printed_columns(tables: Tables) -> Tables:
    """The same tables under a paper's column names."""
    printed = {"V_l": "V_calc", "P": "P_calc", "sigma": "sigma_calc"} | {
        n: f"{n}_calc" for n in ("dS_vap", "Tc", "Pc", "Vc")
    }
    return {
        name: {printed.get(column, column): values for column, values in columns.items()}
        for name, columns in tables.items()
    }


def _constants(liquid: Liquid, printed_in: Paper | None) -> list[Constant]:
    source = "the melting point, with the conjecture ω = λ"
    units = {"Vs": ("cm^3/mol", 1e-6), "Es_over_R": ("K", 1.0), "theta": ("K", 1.0), "a": ("", 1.0)}
    rows = [
        Constant(name, getattr(liquid, name) / scale, None, unit, Origin.DERIVED, source)
        for name, (unit, scale) in units.items()
    ]
    if printed_in:
        provenance = Provenance(printed_in)
        rows = [traced(row, provenance, printed_in.constants, row.name) for row in rows]
    return [
        *rows,
        Constant("Vm", 1e6 * liquid.Vm, None, "cm^3/mol", Origin.ADOPTED, "the melting point"),
    ]


def write_liquid(
    liquid: Liquid, tables: Tables, printed_in: Paper | None, paths: Mapping[str, Path]
) -> None:
    """`paths` has `constants` and each table. `printed_in` is the paper, if these are its own."""
    save_constants(_constants(liquid, printed_in), paths["constants"])
    for name, columns in tables.items():
        chosen = [_UNITS[column.partition("_")[0].removesuffix("c")] for column in columns]
        header = [f"{column} [{unit}]" for column, (unit, _) in zip(columns, chosen, strict=True)]
        numbers = [
            [float(f"{v / scale:.7g}") for v in values]
            for values, (_, scale) in zip(columns.values(), chosen, strict=True)
        ]
        write_csv(paths[name], header, zip(*numbers, strict=True))
