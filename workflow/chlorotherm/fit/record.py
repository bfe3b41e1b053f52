"""What the fit step hands on. Reading it needs no lmfit."""

from collections import defaultdict
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from chlorotherm.project.files import read_json, write_csv, write_json
from chlorotherm.thermo.constants import Array
from chlorotherm.thermo.curves import FORMS, Curve


@dataclass(frozen=True)
class Residual:
    """One point. `deviation` is 100·(fit/data - 1); `status` is fitted, outlier or why not used."""

    quantity: str
    T: float
    deviation: float | None
    status: str
    source: str
    file: str
    line: int


@dataclass(frozen=True)
class Fit:
    name: str
    of: str
    curve: Curve
    unit: str
    free: list[str]
    covariance: list[list[float]]
    condition_number: float
    residuals: list[Residual]
    # d(free constants)/d(fixed constant), to carry the critical point's uncertainty through
    response: dict[str, list[float]] = field(default_factory=dict)
    note: str = ""

    @property
    def equation(self) -> str:
        return FORMS[self.curve.form].equation if self.curve.form in FORMS else self.curve.form

    @property
    def stderr(self) -> dict[str, float]:
        return dict(zip(self.free, np.sqrt(np.diag(self.covariance)).tolist(), strict=True))

    @property
    def correlation(self) -> Array:
        errors = np.sqrt(np.diag(self.covariance))
        return np.array(self.covariance) / np.outer(errors, errors)

    @property
    def deviations(self) -> Array:
        """Absolute percent deviations of the fitted points of this fit's own quantity."""
        own = (r for r in self.residuals if r.status == "fitted" and r.quantity == self.of)
        return np.abs([r.deviation or 0.0 for r in own] or [0.0])

    def by_source(self) -> list[dict[str, Any]]:
        """Counts and percent deviations of each source's points, outliers included."""
        groups = defaultdict(list)
        for point in self.residuals:
            groups[point.source, point.file, point.quantity].append(point)
        rows = []
        for (source, file, quantity), points in groups.items():
            fitted = sum(point.status == "fitted" for point in points)
            counted = [p for p in points if not fitted or p.status in ("fitted", "outlier")]
            gaps = np.array([p.deviation for p in counted if p.deviation is not None] or [np.nan])
            counts = {
                "source": source,
                "file": file,
                "quantity": quantity,
                "points": len(points),
                "fitted": fitted,
            }
            rows.append(
                counts
                | {"bias": np.median(gaps), "mean": np.abs(gaps).mean(), "max": np.abs(gaps).max()}
            )
        return rows


@dataclass(frozen=True)
class Constant:
    """A row of constants.csv, in its own unit."""

    name: str
    value: float
    stderr: float | None
    unit: str
    origin: str  # an Origin
    source: str = ""
    printed: str = ""  # the paper's own text


def save_fits(fits: list[Fit], path: Path) -> None:
    write_json(path, [asdict(fit) for fit in fits])


def save_residuals(fits: list[Fit], path: Path) -> None:
    write_csv(
        path,
        ("fit", "quantity", "T [K]", "deviation [%]", "status", "source", "file", "line"),
        ((fit.name, *vars(point).values()) for fit in fits for point in fit.residuals),
    )


def load_fits(path: Path) -> list[Fit]:
    return [
        Fit(
            **fit
            | {
                "curve": Curve(**fit["curve"]),
                "residuals": [Residual(**r) for r in fit["residuals"]],
            }
        )
        for fit in read_json(path)
    ]


def save_constants(constants: list[Constant], path: Path) -> None:
    write_csv(path, list(Constant.__dataclass_fields__), (vars(row).values() for row in constants))
