"""`chlorotherm.pipeline`, for the rules of the second release."""

from chlorotherm.steps.running import code, console

__all__ = ["code", "console"]
