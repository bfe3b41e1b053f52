"""Learn the errors of handbooks and papers from measurements, or test models against them.

MEASUREMENTS is a CSV file with the columns cas, name, formula, property, T_K, P_kPa, value, u95
and doi. docs/handbook-accuracy.md describes it.
"""

import argparse
import tempfile
from pathlib import Path

import pandas as pd

from benchmarks.measured.laboratories import with_allowances
from benchmarks.measured.learning import learn
from benchmarks.measured.models import compared, fitted, from_handbooks
from benchmarks.measured.papers import left_out_in_turn
from benchmarks.measured.points import read_measurements
from benchmarks.measured.report import print_far_off, print_figures
from benchmarks.measured.yardstick import thermo_errors
from chlorotherm.fit.common.laboratories import learnt
from chlorotherm.sources.handbooks.identity import look_up
from chlorotherm.sources.handbooks.survey import Survey


def _folders(surveys, scratch):
    folders = {cas: from_handbooks(survey, scratch) for cas, survey in surveys.items()}
    return {cas: folder for cas, folder in folders.items() if folder}


def from_a_name(surveys, rows, scratch):
    folders = _folders(surveys, scratch)
    found = []
    for cas, folder in folders.items():
        built = fitted(folder)
        if built and built.model.has_liquid:
            found.append(compared(built.model, rows[(rows.cas == cas) & ~rows.repeated]))
    print(f"Of {len(surveys)} substances, {len(folders)} have enough data in the handbooks.")
    print(f"{len(found)} of those get a liquid.")
    rows = pd.concat(own.assign(thermo=thermo_errors(own)) for own in found if len(own))
    print_figures(rows)
    print_far_off(rows)


def from_papers(surveys, rows, scratch):
    found = []
    for cas, folder in _folders(surveys, scratch).items():
        found += left_out_in_turn(folder, rows[rows.cas == cas], scratch / "with papers")
    print(f"{len(found)} papers were left out.")
    rows = pd.concat(found)
    print_figures(rows[rows.property.isin(["vapour_pressure", "density"])])


def main():
    trials = {"name": from_a_name, "papers": from_papers}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["learn", *trials])
    parser.add_argument("measurements", type=Path)
    parser.add_argument("--held-out", action="store_true", help="the substances not learnt from")
    options = parser.parse_args()
    if options.part == "learn" and options.held_out:
        parser.error("the held-out substances are not for learning")
    rows = read_measurements(options.measurements, options.held_out)
    compounds = {cas: compound for cas in rows.cas.unique() if (compound := look_up(cas))}
    surveys = {cas: Survey(compound) for cas, compound in compounds.items()}
    rows = rows[rows.cas.isin(surveys)]
    if options.part == "learn":
        learn(surveys, rows)
        return
    with tempfile.TemporaryDirectory() as scratch:
        trials[options.part](
            surveys, with_allowances(rows, learnt()["laboratories"]), Path(scratch)
        )


if __name__ == "__main__":
    main()
