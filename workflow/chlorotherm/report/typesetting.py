"""Numbers, constants and equations as HTML, the way a journal sets them."""

import math
import re
from typing import Any

from markupsafe import Markup, escape

from chlorotherm.report.notation import symbols
from chlorotherm.tables.digits import with_shared_power

_PLAIN_RANGE = range(-3, 6)  # powers of ten that are written out
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_WORDS = {
    "T_prime": "T′",
    "Es_over_R": "E<sub>s</sub>/R",
    "beta": "β",
    "sigma": "σ",
    "theta": "θ",
    "omega": "ω",
    "lambda0": "λ<sub>0</sub>",
    "λ0": "λ<sub>0</sub>",
    "T_B": "T<sub>B</sub>",
    "CH": "C<sub>H</sub>",
    "CS": "C<sub>S</sub>",
}
_WORD = re.compile(rf"\b({'|'.join(_WORDS)})\b")
_INDEXED = re.compile(
    r"\b([ABC](?=[2-5]\b)|[TPVZ](?=[cms]\b)|ρ(?=[clg]\b)|θ(?=[bcd]\b)|C(?=p\b))(\w)"
)
_MINUS = re.compile(r"(?<= )-(?=\d)")
_EXPONENT = re.compile(r"\b(\d+(?:\.\d+)?)e([-+]?\d\d?)\b")
_POWER = re.compile(r"\^(?:\(([^)]*)\)|([\w.]*\w))")


def _missing(value: Any) -> bool:
    return value is None or value == "" or math.isnan(float(value))


def _times_ten(mantissa: str, power: int) -> str:
    return f"{mantissa} × 10{str(power).translate(_RAISED)}"


def number(value: Any, spec: str = ".6g") -> str:
    """A figure, or nothing where there is none.

    >>> number(-1.5e-7, ".2g"), number(9650, "+.3g"), number(-0.001, ".1f")
    ('−1.5 × 10⁻⁷', '+9650', '0.0')
    """
    if _missing(value):
        return ""
    text = format(float(value), spec)
    mantissa, _, power = text.partition("e")
    if power and int(power) in _PLAIN_RANGE:
        text = format(float(text), "+.10g" if "+" in spec else ".10g")
    elif power:
        text = _times_ten(mantissa, int(power))
    return re.sub(r"^[-+](?=[0.]*%?$)", "", text).replace("-", "−")


def with_error(value: Any, error: Any) -> str:
    """A value to the digits that its error warrants.

    >>> with_error(-29.593966, 2.1234), with_error(1.31857e-5, 5.2e-7), with_error(0.25, None)
    ('−29.6 ± 2.1', '(1.319 ± 0.052) × 10⁻⁵', '0.25')
    """
    if _missing(value) or _missing(error) or not 0 < float(error) < math.inf:
        return number(value, ".8g")
    mantissa, _, power = with_shared_power(float(value), float(error)).partition("e")
    return (_times_ten(mantissa, int(power)) if power else mantissa).replace("-", "−")


def notation(text: str) -> Markup:
    """A constant's name or an equation, with its subscripts, powers and Greek letters.

    >>> str(notation("λ = λ0·(Tc − T)^n"))
    'λ = λ<sub>0</sub>·(T<sub>c</sub> − T)<sup>n</sup>'
    >>> str(notation("B5 is -1.194e-05"))
    'B<sub>5</sub> is −1.194 × 10⁻⁵'
    """
    text = _MINUS.sub("−", _EXPONENT.sub(lambda match: _times_ten(match[1], int(match[2])), text))
    html = _WORD.sub(lambda word: _WORDS[word[0]], str(symbols(text)))
    html = _INDEXED.sub(r"\1<sub>\2</sub>", html)
    return Markup(_POWER.sub(lambda power: f"<sup>{power[1] or power[2]}</sup>", html))


def chemical(formula: str) -> Markup:
    return Markup(re.sub(r"(?<=[A-Za-z)])(\d+)", r"<sub>\1</sub>", str(escape(formula))))
