"""Refit and audit thermodynamic property tables.

The names below are the public library; every sub-package is internal.
"""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from chlorotherm.errors import ChlorothermError, InputError, StateError

if TYPE_CHECKING:
    from chlorotherm.model.file import load
    from chlorotherm.model.model import Model
    from chlorotherm.model.state import Saturation, State
    from chlorotherm.report.audit.library import audit_tables
    from chlorotherm.report.audit.result import AuditResult

__all__ = [
    "AuditResult",
    "ChlorothermError",
    "InputError",
    "Model",
    "Saturation",
    "State",
    "StateError",
    "audit_tables",
    "load",
]

# Projects made by earlier releases import modules from the top of the package.
__path__.append(str(Path(__file__).with_name("earlier_rules")))

# Loaded on first use, so that Snakemake can read the layout without importing NumPy.
_HOMES = {
    "AuditResult": "report.audit.result",
    "Model": "model.model",
    "Saturation": "model.state",
    "State": "model.state",
    "audit_tables": "report.audit.library",
    "load": "model.file",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'chlorotherm' has no attribute '{name}'")
    return getattr(import_module(f"chlorotherm.{_HOMES[name]}"), name)
