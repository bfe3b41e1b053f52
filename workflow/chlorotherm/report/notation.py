"""Column names and units as a thermodynamicist writes them."""

import math
import re

from markupsafe import Markup, escape

from chlorotherm.thermo.quantities import QUANTITIES

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_NAME = re.compile(r"\b(d?)(rho|sigma|Cp|Cs|[TPVUHSw])_([a-z]+|f0?)\b|\brho\b")
_GREEK = {"rho": "ρ", "sigma": "σ"}
_OWN_SYMBOLS = {name: record.symbol for name, record in QUANTITIES.items() if record.symbol}


def _own_symbol(match: re.Match[str]) -> str:
    if match[0] not in _OWN_SYMBOLS:
        return match[0]
    letter, subscript = _OWN_SYMBOLS[match[0]]
    return f"{letter}<sub>{subscript}</sub>"


def _spelt_symbol(match: re.Match[str]) -> str:
    difference, base, subscript = match.groups()
    if not base:
        return _GREEK[match[0]]
    if base in ("Cp", "Cs"):
        subscript = f"{base[1]},{subscript}"
    delta = "Δ" if difference else ""
    return f"{delta}{_GREEK.get(base, base[0])}<sub>{subscript}</sub>"


def symbols(text: str) -> Markup:
    """Text as HTML, with the names of columns set as symbols.

    >>> str(symbols("dH_vap < H_g"))
    'ΔH<sub>vap</sub> &lt; H<sub>g</sub>'
    """
    html = re.sub(r"\w+", _own_symbol, str(escape(text)))
    return Markup(_NAME.sub(_spelt_symbol, html))


def unit_label(text: str) -> str:
    """
    >>> unit_label("1e-3 m^3/kg"), unit_label("Deg C")
    ('10⁻³ m³/kg', '°C')
    """
    text = re.sub(r"^(?:deg(?:rees?)?[ ._]*)?([CFR])$", r"°\1", text, flags=re.IGNORECASE)
    text = re.sub(r"^1e(-?\d)", r"10^\1", text)
    return re.sub(
        r"\^-?\d|(?<=[a-z])[23]\b", lambda m: m[0].lstrip("^").translate(_SUPERSCRIPTS), text
    )


def percent(confidence: float) -> str:
    """Rounded down, so that a finding shown at 90% passes a filter at 0.9."""
    return f"{math.floor(100 * confidence + 1e-9)}%"
