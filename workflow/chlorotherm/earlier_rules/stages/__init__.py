"""`python -m chlorotherm.stages.STEP FOLDER ...`, for the rules of the first release."""

import sys
from importlib.abc import MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_file_location
from pathlib import Path


class _OneFileForEveryStep(MetaPathFinder):
    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if name.rpartition(".")[0] != __name__:
            return None
        return spec_from_file_location(name, Path(__file__).with_name("any_step.py"))


sys.meta_path.append(_OneFileForEveryStep())
