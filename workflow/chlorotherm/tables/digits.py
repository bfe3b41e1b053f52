"""A value and its uncertainty, to the digits that mean something."""

import math
from typing import NamedTuple

_ROUNDING = 1e-7  # relative; a narrower interval is that of an exact value
_PLAIN_POWERS = range(-3, 6)  # of ten; other numbers get an exponent


class _Rounded(NamedTuple):
    """Two mantissas, and the power of ten that they share."""

    value: str
    half_width: str
    power: int


def _is_exact(value: float, half_width: float) -> bool:
    return not _ROUNDING * abs(value) < half_width < math.inf


def _rounded(value: float, half_width: float) -> _Rounded:
    """The half-width to two figures, and the value to the same place."""
    size = math.floor(math.log10(max(abs(value), half_width)))
    power = 0 if size in _PLAIN_POWERS else size
    last_place = math.floor(math.log10(half_width)) - 1
    decimals = power - last_place

    def mantissa(number: float) -> str:
        rounded = round(number / 10.0**power, decimals) + 0.0  # the sum makes -0.0 into 0.0
        return f"{rounded:.{max(decimals, 0)}f}"

    return _Rounded(mantissa(value), mantissa(half_width), power)


def with_interval(value: float, half_width: float) -> str:
    """As two words that are numbers, for a terminal and the scripts that read it.

    >>> with_interval(1479.3712, 2.345), with_interval(8.06412e-05, 1.3e-07)
    ('1479.4 ± 2.3', '8.064e-05 ± 0.013e-05')
    """
    if _is_exact(value, half_width):
        return f"{value:.7g}"
    rounded = _rounded(value, half_width)
    exponent = f"e{rounded.power:+03d}" if rounded.power else ""
    return f"{rounded.value}{exponent} ± {rounded.half_width}{exponent}"


def with_shared_power(value: float, half_width: float) -> str:
    """As a journal sets it.

    >>> with_shared_power(8.06412e-05, 1.3e-07)
    '(8.064 ± 0.013)e-05'
    """
    if _is_exact(value, half_width):
        return f"{value:.7g}"
    rounded = _rounded(value, half_width)
    text = f"{rounded.value} ± {rounded.half_width}"
    return f"({text})e{rounded.power:+03d}" if rounded.power else text
