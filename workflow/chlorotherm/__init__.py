"""Refit and audit thermodynamic property tables.

The names below are the public library; every sub-package is internal.
"""

from chlorotherm.errors import ChlorothermError, InputError, StateError
from chlorotherm.model import Model
from chlorotherm.model_file import load
from chlorotherm.state import Saturation, State

__all__ = ["ChlorothermError", "InputError", "Model", "Saturation", "State", "StateError", "load"]
