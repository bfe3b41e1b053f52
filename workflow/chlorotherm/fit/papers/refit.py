"""Refit a paper's equation forms to its data. No printed fit or derivation is read here."""

from dataclasses import replace

import numpy as np

from chlorotherm.fit.common.curve_fit import CurveTask, direct, residual_of, run
from chlorotherm.fit.papers.assembly import paper_inputs, vapour_pressure_of
from chlorotherm.fit.papers.stated import as_stated
from chlorotherm.fit.record import Fit
from chlorotherm.paper.paper import Equation, Paper
from chlorotherm.substance.datasets.paper_rows import measured_points
from chlorotherm.substance.points import Point, select
from chlorotherm.substance.substance import Substance
from chlorotherm.thermo.curves import FORMS, Curve
from chlorotherm.thermo.martin_hou.derivation import derive

_TABLE = "the paper's saturated table (smoothed measurements)"
_TOP_OF_THE_DOME = 0.9  # of Tc
_NEAR_CRITICAL = 0.95  # of Tc; beyond it the diameter bends and the vapour root may not exist


class _Refit:
    def __init__(self, substance: Substance, paper: Paper) -> None:
        self.substance, self.paper = substance, paper
        self.measured = measured_points(paper, _TABLE)
        self.literature = substance.points(papers=False)
        self.Tc_cell = paper.require(paper.constants, "Tc")
        self.Tc = self.Tc_cell.value
        self.Pc = paper.require(paper.constants, "Pc").value
        self.fits: list[Fit] = []

    def fit(
        self, name: str, of: str, unit: str, curve: Curve, points: list[Point], note: str = ""
    ) -> Fit:
        task = CurveTask(name, of, unit, curve, [direct(points, curve.form)], note=note)
        self.fits.append(run(task, self.substance.folder))
        return self.fits[-1]

    def fit_equation(self, equation: Equation, points: list[Point], note: str = "") -> None:
        start = equation.curve(dict(FORMS[equation.form].start), self.Tc, self.paper.ice_point)
        inside = [point for point in points if equation.covers(np.array(point.T))]
        self.fit(equation.label, equation.of, equation.unit.text, start, inside, note)

    def below_critical(self, quantity: str) -> list[Point]:
        return select(self.measured, quantity, lambda point: point.T < self.Tc)

    def printed_forms(self) -> None:
        cell = self.Tc_cell
        critical = Point("P", self.Tc, self.Pc, cell.file, cell.line, "the paper's critical point")
        for equation in self.paper.equations:
            if equation.of == "P":
                self.fit_equation(equation, [*self.below_critical("P"), critical])
            elif equation.of == "Cp_ideal":
                note = "The paper's own heat capacities are not printed; these stand in."
                self.fit_equation(equation, select(self.literature, "Cp_ideal"), note)

    def densities(self) -> None:
        liquid, vapour = self.below_critical("rho_l"), self.below_critical("rho_g")
        vapour_at = {point.T: point.value for point in vapour}
        means = [
            replace(point, quantity="rho_mean", value=(point.value + vapour_at[point.T]) / 2)
            for point in liquid
            if point.T in vapour_at
        ]
        if len(means) > 2 or self.paper.spec.critical_volume_from == "diameter":
            start = Curve("diameter", {"rho_c": 1.0, "a": 0.0, "Tc": self.Tc}, 1e3)
            self.fit("diameter", "rho_mean", "mol/L", start, means)
        inputs = paper_inputs(self.paper, self.fits)
        fixed = {"Tc": self.Tc, "rho_c": 1e-3 / inputs.Vc}

        # Data that stop far below Tc cannot shape the top of the dome: two terms, as Guggenheim.
        curve = Curve("liquid_density", FORMS["liquid_density"].start | fixed, 1e3)
        reaches_top = bool(liquid) and liquid[-1].T > _TOP_OF_THE_DOME * self.Tc
        task = CurveTask("liquid density", "rho_l", "mol/L", curve, [direct(liquid, curve.form)])
        self.fits.append(
            run(replace(task, free=[] if reaches_top else ["a", "c"]), self.substance.folder)
        )

        # As in the papers, the equation of state fills the rows that have no measured volume.
        table = self.paper.require_table("saturated")
        eos = derive(inputs)
        pressure = vapour_pressure_of(self.paper, self.fits)
        source = "this refit's equation of state"
        filled = [
            Point("rho_g", cell.value, float(1 / V), cell.file, cell.line, source, "calculated")
            for cell in table.columns["T"]
            if cell.value < _NEAR_CRITICAL * self.Tc and cell.value not in vapour_at
            if np.isfinite(V := eos.volume(cell.value, pressure(cell.value)))
        ]
        curve = Curve("vapour_density", FORMS["vapour_density"].start | fixed, 1e3)
        self.fit("vapour density", "rho_g", "mol/L", curve, vapour + filled)

    def latent_heat(self) -> None:
        points = self.below_critical("dH_vap")
        note = ""
        equations = self.paper.equations_of("dH_vap")
        if equations and not points:
            points = self._by_clapeyron() + select(
                self.literature, "dH_vap", lambda p: p.T < self.Tc
            )
            note = "The tabulated heats come from the printed equation, so they are not fitted."
        for equation in equations:
            self.fit_equation(equation, points, note)
        if len(points) > 2 and not equations:
            reach = self.Tc if points[-1].T > _NEAR_CRITICAL * self.Tc else points[-1].T
            curve = Curve(
                "watson", FORMS["watson"].start | {"Tc": self.Tc}, self.paper.calorie, reach
            )
            self.fit("heat of vaporization", "dH_vap", "cal/mol", curve, points)

    def with_unfitted(self, fit: Fit) -> Fit:
        """The fit, listing too the cells of its range that were set aside."""
        aside = [
            residual_of(point, None, f"not fitted: {point.set_aside}", self.substance.folder)
            for point in self.measured
            if point.set_aside and point.quantity == fit.of and point.T <= fit.curve.T_max
        ]
        return replace(fit, residuals=fit.residuals + aside)

    def _by_clapeyron(self) -> list[Point]:
        slope = vapour_pressure_of(self.paper, self.fits).slope
        liquid = {point.T: point.value for point in self.below_critical("rho_l")}
        return [
            replace(
                point,
                quantity="dH_vap",
                value=float(point.T * (1 / point.value - 1 / liquid[point.T]) * slope(point.T)),
                source="Clapeyron's equation on the measured rows",
            )
            for point in self.below_critical("rho_g")
            if point.T in liquid
        ]


def fit_paper(substance: Substance, paper: Paper) -> list[Fit]:
    refit = _Refit(substance, as_stated(substance, paper))
    refit.printed_forms()
    refit.densities()
    refit.latent_heat()
    return [refit.with_unfitted(fit) for fit in refit.fits]
