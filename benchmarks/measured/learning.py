"""Learn from one part of the measurements, and write the two files that ship."""

from benchmarks.measured.books import learn_books
from benchmarks.measured.equations import learn_antoine
from benchmarks.measured.laboratories import learn_laboratories, with_allowances
from benchmarks.measured.sound import learn_sound
from chlorotherm.fit.common import laboratories
from chlorotherm.project.files import write_json
from chlorotherm.sources.handbooks import book_errors

_WITH_A_CORE = ("P", "rho_l", "dH_vap", "Cp_l")


def learn(surveys, rows):
    """Nothing here uses what it writes, so the files come out the same whatever they held."""
    rows = rows[~rows.repeated]
    papers = learn_laboratories(rows)
    rows = with_allowances(rows, papers)
    curves = learn_books(surveys, rows, papers)
    sound = learn_sound(surveys, rows)
    write_json(book_errors.FILE, {"curves": curves, "speed of sound": sound})
    pressure = curves["P"]["errors"]
    antoine = learn_antoine(surveys) | {name: pressure[name] for name in ("boiling", "cold")}
    cores = {name: curves[name]["core"] for name in _WITH_A_CORE}
    cores["w_l"] = sound["core"]
    write_json(
        laboratories.FILE, {"laboratories": papers, "Antoine": antoine, "handbook cores": cores}
    )
