"""`chlorotherm.twins`, for the rules of the second release."""

from chlorotherm.substance.validation.twins import find_twins

__all__ = ["find_twins"]
