"""The diff of a Martin-Hou paper: its constants, cells and checks, and why they differ."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chlorotherm.compare.causes import largest_effect, one_at_a_time
from chlorotherm.compare.diff import Row, cell_rows, compare
from chlorotherm.compare.regenerated import (
    observed_liquid_heat_capacity,
    printed_table_checks,
    small_tables,
)
from chlorotherm.fit.common.constant_list import authors_inputs, eos_names, qualified
from chlorotherm.fit.papers.assembly import paper_inputs
from chlorotherm.fit.papers.published import printed_curve
from chlorotherm.fit.papers.stated import as_stated
from chlorotherm.fit.record import Fit
from chlorotherm.model.model import Model
from chlorotherm.paper.paper import Paper
from chlorotherm.paper.provenance import Provenance, Traced
from chlorotherm.reading.printed import tidy
from chlorotherm.substance.substance import Substance
from chlorotherm.tables.consistency import Basis, run_checks
from chlorotherm.tables.states import paper_tables
from chlorotherm.tables.table_files import TABLE_NAMES, Tables
from chlorotherm.thermo.constants import ATM
from chlorotherm.thermo.martin_hou.derivation import Inputs

# A difference that is worth a cause. H and S have no natural zero, so only digits count for them.
_LARGE_PERCENT = 0.1
_LARGE_DIGITS = 5  # units of the last digit
_CRITICAL = ("Tc", "Pc", "Vc", "rho_c")


def _is_small(row: Row) -> bool:
    """Whether a cell's two models nearly agree."""
    if abs(row["refit_digits"] - row["published_digits"]) < _LARGE_DIGITS:
        return True
    gap = abs(row["refit"] - row["published"])
    return row["quantity"][0] not in "HS" and gap < _LARGE_PERCENT / 100 * abs(row["published"])


@dataclass
class PaperDiff:
    substance: Substance
    as_read: Paper
    paper: Paper
    models: dict[str, Model]
    fits: list[Fit]

    def _tables(self, model: Model) -> Tables:
        return paper_tables(model, self.paper) | small_tables(model, self.paper)

    @cached_property
    def _variants(self) -> tuple[Model, dict[str, Model]]:
        return one_at_a_time(self.models["published"], self.models["refit"], self._refit_inputs)

    @cached_property
    def _refit_inputs(self) -> Inputs:
        return paper_inputs(as_stated(self.substance, self.paper), self.fits)

    def cells(self) -> list[Row]:
        base, variants = self._variants
        before = self._tables(base)
        after = {label: self._tables(model) for label, model in variants.items()}
        causes = {
            (name, column): largest_effect(
                values, {label: tables[name][column] for label, tables in after.items()}
            )
            for name, columns in before.items()
            for column, values in columns.items()
        }
        T = self.paper.require_table("saturated").values("T")
        measured = {column: self.paper.is_measured(column, T) for column in before["saturated"]}

        def extra(name: str, column: str, row: int) -> Row:
            origin = "measured" if name == "saturated" and measured[column][row] else "calculated"
            return {"origin": origin, "cause": causes[name, column][row]}

        computed = {name: self._tables(model) for name, model in self.models.items()}
        rows = cell_rows(self.as_read, self.paper, computed, extra)
        for row in rows:
            if _is_small(row) or np.isnan(row["refit_digits"]):
                row["cause"] = ""
        return rows

    def _cause(self, traced: Traced, row: Row, known: dict[str, dict[str, float]]) -> str:
        name = traced.accepted.quantity
        if name in _CRITICAL and row["refit"] != row["published"]:
            if name in ("Vc", "rho_c") and self.paper.spec.critical_volume_from == "diameter":
                return "the rectilinear diameter"
            return (
                f"the refit takes the stated {tidy(traced.read.text)}; {traced.accepted.text} was "
                "solved from the printed constants"
            )
        if not abs(row["refit_percent"]) > _LARGE_PERCENT:
            return ""
        moved = {label: np.array([known[label][name]]) for label in self._variants[1]}
        return largest_effect(np.array([known["base"][name]]), moved)[0]

    def constants(self) -> list[Row]:
        rows = []
        base, variants = self._variants
        provenance = Provenance(self.paper)
        known = {
            name: {"Pc": m.Pc, "Vc": m.Vc, "rho_c": 1 / m.Vc, "CH": m.fluid.CH, "CS": m.fluid.CS}
            | vars(m.fluid.eos)
            for name, m in (self.models | variants | {"base": base}).items()
        }

        def row_of(traced: Traced, values: dict[str, float]) -> Row:
            return compare("constants", traced.read, traced.accepted, values, origin=traced.origin)

        for group in (self.paper.constants, self.paper.eos_constants):
            for traced in provenance.group(group):
                name, value = traced.accepted.quantity, traced.accepted.value
                row = row_of(
                    traced, {model: known[model].get(name, value) for model in self.models}
                )
                rows.append(row | {"cause": self._cause(traced, row, known)})
        fits = {fit.name: fit for fit in self.fits}
        apart = {row["label"]: row["apart"] for row in self.curves()}
        for equation in self.paper.equations:
            fit = fits[equation.label]
            for traced in provenance.group(equation.constants):
                name = traced.accepted.quantity
                row = row_of(
                    traced, {"published": traced.accepted.value, "refit": fit.curve.constants[name]}
                )
                if abs(row["refit_percent"]) > _LARGE_PERCENT:
                    row["cause"] = (
                        f"the curves lie within {apart[equation.label]:.2g}% of each other; "
                        f"condition number {fit.condition_number:.0e}"
                    )
                rows.append(row | {"quantity": qualified(equation.label, name)})
        return rows

    def curves(self) -> list[Row]:
        """Each printed equation beside its refit, on the points of that refit. In percent."""
        rows = []
        fits = {fit.name: fit for fit in self.fits}
        for equation in self.paper.equations:
            fit = fits[equation.label]
            T, deviations = np.array(
                [(r.T, r.deviation) for r in fit.residuals if r.status == "fitted"]
            ).T
            refit = fit.curve(T)
            printed = printed_curve(self.paper, equation)(T)
            data = refit / (1 + deviations / 100)
            rms = {
                name: 100 * float(np.sqrt(np.mean(np.log(v / data) ** 2)))
                for name, v in (("printed", printed), ("refit", refit))
            }
            rows.append(
                {
                    "label": equation.label,
                    "of": equation.of,
                    "points": len(T),
                    "apart": 100 * float(np.max(np.abs(refit / printed - 1))),
                }
                | rms
            )
        return rows

    def replayed(self) -> Row:
        """The authors' unprinted inputs, and how closely they give the printed constants back."""
        published = self.models["published"]
        replayed = self._variants[0].fluid.eos
        authors = authors_inputs(published)
        ours = self._refit_inputs
        errors = {
            n: abs(getattr(replayed, n) / getattr(published.fluid.eos, n) - 1)
            for n in eos_names(published)
        }
        inputs = [
            (label, getattr(authors, name) / scale, (vars(ours) | ours.resolved())[name] / scale)
            for name, label, scale in (
                ("Tc", "Tc, K", 1),
                ("Vc", "Vc, L/mol", 1e-3),
                ("m", "m, atm/K", ATM),
                ("T_B", "T_B, K", 1),
                ("T_prime", "T′, K", 1),
            )
        ]
        return {
            "inputs": inputs,
            "worst": max(errors, key=errors.__getitem__),
            "error": max(errors.values()),
        }

    def checks(self) -> list[Row]:
        """Each check on the printed tables and on both models'. Values are percent deviations."""
        observed = observed_liquid_heat_capacity(self.substance, self.paper)
        printed = {
            name: {column: table.values(column) for column in table.columns}
            for name in TABLE_NAMES
            if (table := self.paper.table(name))
        }
        with np.errstate(all="ignore"):
            of_the_print = run_checks(printed, self.models["published"], observed)
        # The virial check looks at the equation alone.
        runs = {"printed": [check for check in of_the_print if check.check != "virial"]}
        for name, model in self.models.items():
            runs[name] = run_checks(paper_tables(model, self.paper), model, observed, self.paper)
        runs["published"] += printed_table_checks(self.models["published"], self.paper)
        rows: dict[tuple[str, str], Row] = {}
        for name, checks in runs.items():
            for check in checks:
                blank = {
                    "table": "checks",
                    "quantity": check.check,
                    "case": check.case,
                    "unit": "%",
                    "failed": [],
                    "arithmetic": [],
                }
                row = rows.setdefault((check.check, check.case), blank)
                row[name] = f"{check.deviation:.3f}" if name == "printed" else check.deviation
                if not check.passed:
                    row["failed"].append(name)
                if name != "printed" and check.basis == Basis.ARITHMETIC:
                    row["arithmetic"].append(name)
        for row in rows.values():
            row["cause"] = f"fails: {', '.join(row['failed'])}" if row["failed"] else ""
        return list(rows.values())
