"""What several commands share."""

import codecs
import io
import sys
import unicodedata
from collections.abc import Callable
from pathlib import Path

import click

FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


_IN_ASCII = str.maketrans(
    {
        "Δ": "d",
        "−": "-",
        "→": "->",
        "≤": "<=",
        "≥": ">=",
        "≈": "~",
        "′": "'",
        "∫": "int ",
        "°": "deg ",
    }
    | {
        "ρ": "rho",
        "ω": "omega",
        "λ": "lambda",
        "τ": "tau",
        "±": "+/-",
        "·": "*",
        "×": "x",
        "–": "-",
    }
)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text = unicodedata.normalize("NFKD", error.object[error.start : error.end]).translate(_IN_ASCII)
    return text.encode("ascii", "replace").decode(), error.end


def suit_the_console() -> None:
    """Where the console's code page lacks a sign, such as Δ in cp1252, spell it in ASCII."""
    codecs.register_error("spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell_out")


def unit_options(command: Callable[..., None]) -> Callable[..., None]:
    units = click.option(
        "--units",
        type=click.Choice(["SI", "paper"], case_sensitive=False),
        default="SI",
        show_default=True,
        help="paper is K, atm, L and cal.",
    )
    basis = click.option(
        "--basis", type=click.Choice(["molar", "mass"]), default="molar", show_default=True
    )
    return units(basis(command))
