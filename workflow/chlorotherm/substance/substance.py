"""A substance's folder: identity, critical point, reference state, settings and data sets."""

import math
from dataclasses import replace
from pathlib import Path, PurePosixPath

import numpy as np

from chlorotherm.errors import InputError, Problem, collecting, nearest_name
from chlorotherm.paper.paper import Paper
from chlorotherm.reading.formula import elements, parse_formula
from chlorotherm.reading.units import UnitError, split_quantity
from chlorotherm.reading.yaml_file import Key, read_yaml
from chlorotherm.reading.yaml_part import YamlPart
from chlorotherm.substance.critical_estimate import estimate_critical
from chlorotherm.substance.datasets.correlation import correlation_points, read_correlation
from chlorotherm.substance.datasets.paper_rows import measured_points
from chlorotherm.substance.datasets.spectrum import read_spectrum, spectrum_points
from chlorotherm.substance.datasets.table import read_points
from chlorotherm.substance.points import Point
from chlorotherm.substance.reference import Reference, read_reference
from chlorotherm.substance.schema import CorrelationSpec, SpectrumSpec, SubstanceSpec, TableSpec
from chlorotherm.substance.validation.boiling import Yardstick, usual_slope, validate_boiling_point
from chlorotherm.substance.validation.equations import validate_equation
from chlorotherm.substance.validation.molecule import validate_entropy, validate_spectrum
from chlorotherm.substance.validation.screening import screened
from chlorotherm.thermo.constants import ATM, GAS_CONSTANT, STANDARD_T
from chlorotherm.thermo.corresponding_states import USUAL_ZC
from chlorotherm.thermo.molecule import Molecule
from chlorotherm.thermo.quantities import CRITICAL, DIMENSIONS

# 95% half-widths, relative, where substance.yaml gives none
DEFAULT_CRITICAL_UNCERTAINTY = {"Tc": 0.003, "Pc": 0.03, "Vc": 0.04}
_USUAL_ZC_SPREAD = 0.1  # relative; most fluids lie this near to the usual Zc
_VAGUEST_CRITICAL = 0.25  # relative; a larger uncertainty is a slip of the pen


class Substance:
    """Everything in molar SI. Data sets are read on demand."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.document = read_yaml(folder / "substance.yaml")
        self.spec = spec = self.document.validate(SubstanceSpec)
        self.name = spec.name
        self._problems: list[Problem] = []
        # What the user should hear of, though it stops nothing. `points` adds to it.
        self.warnings: list[Problem] = []
        self.molar_mass = math.nan  # reading a stated one looks at it
        self.molar_mass = self._molar_mass()
        self._read_critical()
        with collecting(self._problems):
            self._read_reference()
        Tb = self._group("boiling", T="temperature").get("T", math.inf)
        self._stated = Yardstick(self.Tc, self.Pc, Tb)
        self.melting = self._group(
            "melting", T="temperature", P="pressure", V_l="molar volume", dH_vap="molar energy"
        )
        self._read_settings()
        with collecting(self._problems):
            self._boiling_point()
        if self._problems:
            raise InputError(*self._problems)
        self._estimate_critical()

    def _quantity(self, key: Key, text: str, dimension: str) -> float:
        """NaN if it cannot be read, so that the rest of the file is still validated."""
        with collecting(self._problems):
            return self._section(*key).quantity(text, dimension)
        return math.nan

    def _group(self, path: str, **dimensions: str) -> dict[str, float]:
        """Those of the named quantities that a section gives."""
        section = self.spec
        key = tuple(path.split("."))
        for part in key:
            section = getattr(section, part)
        return {
            name: self._quantity((*key, name), text, dimension)
            for name, dimension in dimensions.items()
            if (text := getattr(section, name, None))
        }

    def _molar_mass(self) -> float:
        if self.spec.molar_mass:
            return self._quantity(("molar_mass",), self.spec.molar_mass, "molar mass")
        try:
            return float(parse_formula(self.spec.formula).mass) / 1e3
        except ValueError as error:
            cause = f"{str(error).splitlines()[0]}; write the like of CH3Cl, or give molar_mass"
            self._problems.append(self.document.problem(("formula",), cause))
            return math.nan

    def _section(self, *key: str | int) -> YamlPart:
        return YamlPart(self.document, key, self.molar_mass, self.warnings)

    def _read_critical(self) -> None:
        """What is stated. The rest is infinite until it has been estimated."""
        given = self._group(
            "critical", T="temperature", P="pressure", rho="molar density", V="molar volume"
        )
        if "rho" in given and "V" in given:
            self._problems.append(self.document.problem(("critical",), "give either rho or V"))
        self.Tc, self.Pc = given.get("T", math.inf), given.get("P", math.inf)
        self.Vc = 1 / given["rho"] if "rho" in given else given.get("V", math.inf)
        self.estimated = {name for name in CRITICAL if getattr(self, name) == math.inf}
        self.critical_uncertainty = dict(DEFAULT_CRITICAL_UNCERTAINTY)
        for name, target, dimension, value in (
            ("u_T", "Tc", "temperature", self.Tc),
            ("u_P", "Pc", "pressure", self.Pc),
            ("u_V", "Vc", "molar volume", self.Vc),
            ("u_rho", "Vc", "molar density", 1 / self.Vc),
        ):
            if not (text := getattr(self.spec.critical, name)):
                continue
            try:
                if target in self.estimated:
                    raise UnitError("there is no value for it to be the uncertainty of")
                number, unit = split_quantity(text)
                if unit.dimension != "fraction":
                    number = number / value
                    unit = unit.molar(dimension, self.molar_mass)
                if number < 0 or number * unit.scale > _VAGUEST_CRITICAL:
                    most = f"{_VAGUEST_CRITICAL:.0%}"
                    raise UnitError(f"'{text}' is not between 0 and {most} of the value")
                self.critical_uncertainty[target] = number * unit.scale
            except UnitError as error:
                self._problems.append(self.document.problem(("critical", name), str(error)))

    def _estimate_critical(self) -> None:
        if self.estimated & {"Tc", "Pc"}:
            points = self._read_points(spectra=False)
            melting_T = self.melting.get("T", 0.0)
            atoms = elements(self.spec.formula)
            estimate = estimate_critical(points, self.Tc, self.Pc, self.Vc, melting_T, atoms)
            if not estimate:
                key = "T" if "Tc" in self.estimated else "P"
                cause = "a value is required, or vapour pressures or 'boiling' to estimate it from"
                raise self._section("critical").refusal(cause, key)
            self.Tc, self.Pc = estimate.Tc, estimate.Pc
            for name, value, u in (
                ("Tc", f"{self.Tc:.0f} K", estimate.u_Tc),
                ("Pc", f"{self.Pc / 1e6:.2g} MPa", estimate.u_Pc),
            ):
                if name in self.estimated:
                    self.critical_uncertainty[name] = u
                    cause = f"{name} is estimated from {estimate.basis}, as {value} ± {u:.0%}"
                    self._section("critical").warn(cause)
        if "Vc" in self.estimated:
            self.Vc = USUAL_ZC * GAS_CONSTANT * self.Tc / self.Pc
            self.critical_uncertainty["Vc"] = _USUAL_ZC_SPREAD

    @property
    def critical_source(self) -> str:
        """The citation, and what it does not vouch for."""
        names = " and ".join(name for name in CRITICAL if name in self.estimated)
        if not self.estimated:
            return self.spec.critical.source
        if self.estimated == set(CRITICAL):
            return f"{names} estimated"
        return f"{self.spec.critical.source}; {names} estimated"

    def _molecule(self, index: int, spec: SpectrumSpec) -> Molecule:
        section = self._section("datasets", index)
        spectrum = read_spectrum(spec, section)
        validate_spectrum(spectrum, sum(elements(self.spec.formula).values()), section)
        return spectrum.molecule()

    def _read_reference(self) -> None:
        self.reference: Reference | None = None
        self.spectral_entropy: float | None = None  # of the ideal gas at 298.15 K and 1 atm
        molecules = [
            self._molecule(index, spec)
            for index, spec in enumerate(self.spec.datasets)
            if isinstance(spec, SpectrumSpec)
        ]
        molecule = min(molecules, key=lambda molecule: math.isnan(molecule.inertia), default=None)
        if molecule and not math.isnan(molecule.inertia):
            self.spectral_entropy = molecule.entropy(STANDARD_T, ATM, self.molar_mass)
        if spec := self.spec.reference:
            section = self._section("reference")
            self.reference = read_reference(spec, section, self.spec.formula, molecule)
            if molecule:
                validate_entropy(self.reference, molecule, section)

    def _read_settings(self) -> None:
        T = "temperature"
        settings = self.spec.recommended
        self.range = self._group("recommended.range", T_min=T, T_max=T, P_max="pressure")
        self.martin_hou = self._group(
            "recommended.martin_hou", m="pressure slope", T_B=T, T_prime=T
        )
        self.martin_hou |= settings.martin_hou.model_dump(
            include={"beta", "n", "k"}, exclude_none=True
        )
        self.grid = {
            name: sorted(
                {
                    self._quantity(("recommended", "grid", name, index), text, dimension)
                    for index, text in enumerate(getattr(settings.grid, name))
                }
            )
            for name, dimension in (("T", T), ("P", "pressure"), ("saturated_T", T))
        }

    def paper(self, name: str, corrected: bool = True) -> Paper:
        return Paper(self.folder / "papers" / name, self.molar_mass, corrected)

    def points(self, problems: list[Problem] | None = None, papers: bool = True) -> list[Point]:
        """The data sets' points. Given a list, problems go there instead of being raised.

        Without `papers`, they are what a paper is held against. Its unweighted fits would count
        an equation's samples as data, so equations then serve only where no table does.
        """
        points = self._read_points(problems, papers)
        if not papers:
            tabulated = {p.quantity for p in points if p.file != self.document.path and p.weight}
            points = [
                p for p in points if p.file != self.document.path or p.quantity not in tabulated
            ]
        return screened(points, self.Tc, self.Pc, self.melting.get("T", 0.0))

    def _read_points(
        self, problems: list[Problem] | None = None, papers: bool = True, spectra: bool = True
    ) -> list[Point]:
        found: list[Problem] = [] if problems is None else problems
        points = []
        for index, spec in enumerate(self.spec.datasets):
            section = self._section("datasets", index)
            weight = float(spec.kind != "calculated") if spec.weight is None else spec.weight
            line = self.document.line("datasets", index)
            like = Point("", 0, 0, self.document.path, line, spec.source, spec.kind, weight=weight)
            # A fit without speeds of sound estimates them anyway, through its prior.
            if spec.kind == "estimated" and getattr(spec, "of", None) != "w_l":
                section.warn(f"this data set is an estimate: {spec.source}")
            with collecting(found):
                if isinstance(spec, TableSpec):
                    points += self._read_table(index, spec, like, papers)
                elif isinstance(spec, CorrelationSpec):
                    points += self._read_equation(spec, section, like)
                elif spectra:
                    molecule = self._molecule(index, spec)
                    points += spectrum_points(spec, section, like, molecule, self.Tc)
        if found and problems is None:
            raise InputError(*found)
        return points + self._boiling_point()

    def _read_equation(self, spec: CorrelationSpec, section: YamlPart, like: Point) -> list[Point]:
        correlation = read_correlation(spec, section)
        T = correlation.samples(self.Tc, self.melting.get("T", 0.0))
        validate_equation(correlation, T, self._stated, section)
        return correlation_points(correlation, T, spec, section, like)

    def _boiling_point(self) -> list[Point]:
        if not (spec := self.spec.boiling):
            return []
        Tb = self._stated.Tb
        section = self._section("boiling")
        validate_boiling_point(Tb, self.Tc, section)
        u_T = float(section.half_width(spec.u_T, "temperature", np.array(Tb), "u_T"))
        u = ATM * usual_slope(Tb) * u_T / Tb
        line = self.document.line("boiling", "T")
        return [Point("P", Tb, ATM, self.document.path, line, spec.source, u=u)]

    def _read_table(self, index: int, dataset: TableSpec, like: Point, papers: bool) -> list[Point]:
        section = self._section("datasets", index)

        def refusal(cause: str) -> InputError:
            return section.refusal(cause, "file")

        relative = PurePosixPath(dataset.file.replace("\\", "/"))
        if relative.is_absolute() or ".." in relative.parts or not relative.parts:
            raise refusal("a data file must lie inside the substance's folder")
        path = self.folder / relative
        in_paper = relative.parts[0] == "papers"
        if in_paper and not papers:
            return []
        if not path.is_file():
            present = [p.relative_to(self.folder).as_posix() for p in self.folder.rglob("*.*")]
            raise refusal(f"'{dataset.file}' is missing; {nearest_name(dataset.file, present)}")
        if any(other.file == dataset.file for other in self.spec.datasets[:index]):
            raise refusal(f"'{dataset.file}' is listed twice")
        if not in_paper:
            notes: list[Problem] = []
            like = replace(like, file=path)
            points = read_points(like, self.molar_mass, dataset.ignore, dataset.decimal, notes)
            self.warnings += [note for note in notes if note not in self.warnings]
        elif len(relative.parts) == 3 and relative.stem == "saturated":
            points = [
                replace(point, kind=like.kind, weight=like.weight * point.weight)
                for point in measured_points(self.paper(relative.parts[1]), dataset.source)
            ]
        else:
            raise refusal("of a paper's tables, only papers/NAME/saturated.csv is a data set")
        return _with_uncertainties(points, dataset.uncertainty, section)


def _with_uncertainties(
    points: list[Point], stated: dict[str, str], section: YamlPart
) -> list[Point]:
    """Give each point that has no uncertainty of its own the one stated for its quantity."""
    present = list(dict.fromkeys(point.quantity for point in points))
    for name, text in stated.items():
        if name not in present:
            cause = f"the file has no such points; {nearest_name(name, present)}"
            raise section.refusal(cause, "uncertainty", name)
        values = np.array([point.value for point in points])
        widths = section.half_width(text, DIMENSIONS[name], values, "uncertainty", name)
        points = [
            replace(point, u=float(u)) if point.quantity == name and math.isnan(point.u) else point
            for point, u in zip(points, widths, strict=True)
        ]
    return points
