"""The equation families, found by their folders.

A family is a folder here whose equation.py holds one dataclass, an `EquationOfState` whose `family`
is the folder's name. Its fields are what model.json stores.
"""

from importlib import import_module
from importlib.util import find_spec
from pkgutil import iter_modules
from typing import Any

_PACKAGE = __name__.rpartition(".")[0]


def equation_classes() -> dict[str, Any]:
    """Each family's class, by the family's name.

    >>> equation_classes()["martin_hou"].__name__
    'MartinHou'
    """
    classes = {}
    for folder in iter_modules(import_module(_PACKAGE).__path__):
        module = f"{_PACKAGE}.{folder.name}.equation"
        if not (folder.ispkg and find_spec(module)):
            continue
        for member in vars(import_module(module)).values():
            if getattr(member, "family", None) == folder.name:
                classes[folder.name] = member
    return classes
