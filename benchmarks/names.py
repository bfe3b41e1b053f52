"""Do names lead to the right compound? Lists that the look-up does not read give the answers.

    python -m benchmarks.names [FOLDER]

With a folder of ThermoML files, their compounds' names are tried too. Those come without a CAS
number, so only the formula can be checked.
"""

import re
import sys
from pathlib import Path

import CoolProp.CoolProp as coolprop

from chlorotherm.errors import InputError
from chlorotherm.reading.formula import elements
from chlorotherm.sources.handbooks.identity import look_up
from chlorotherm.sources.handbooks.name_index import table_rows
from chlorotherm.sources.thermoml.report import read_report, text_of

CAS = re.compile(r"\d+-\d\d-\d")
IPCC = "Environment/Official Global Warming Potentials 2021.tsv"


def coolprop_names():
    """Each name and alias of a pure fluid, with its CAS number."""
    found = {}
    for fluid in coolprop.FluidsList():
        cas = coolprop.get_fluid_param_string(fluid, "CAS")
        if CAS.fullmatch(cas):
            found |= {name.lower(): (name, cas) for name in (*coolprop.get_aliases(fluid), fluid)}
    return dict(found.values())


def coolprop_refrigerants():
    return {name: cas for name, cas in coolprop_names().items() if re.match(r"R[CE]?\d", name)}


def ipcc_refrigerants():
    """Without the ethers, whose letters are not those of ASHRAE 34."""
    rows = [row for row in table_rows(IPCC) if CAS.fullmatch(row["CAS"])]
    return {x["Acronym"]: x["CAS"] for x in rows if re.match(r"[A-Z]*F[CO]-", x["Acronym"])}


def thermoml_formulas(folder):
    found = {}
    for path in sorted(folder.rglob("*.xml")):
        try:
            compounds = read_report(path).findall("Compound")
        except InputError:
            continue
        found |= {text_of(x, "sCommonName"): text_of(x, "sFormulaMolec") for x in compounds}
    return {name: formula for name, formula in found.items() if elements(formula)}


def report(title, expected, is_right=lambda compound, cas: compound.cas == cas):
    found = {name: look_up(name) for name in expected}
    refused = [name for name, compound in found.items() if not compound]
    wrong = [name for name, x in found.items() if x and not is_right(x, expected[name])]
    right = len(expected) - len(refused) - len(wrong)
    print(f"{title}: {len(expected)}; {right} right, {len(refused)} refused, {len(wrong)} wrong")
    for name in wrong:
        print(f"  {name} is {expected[name]}, and gave {found[name]}")
    print(f"  refused: {'; '.join(refused[:40])}")


def main(folders):
    numbers = coolprop_refrigerants()
    report("CoolProp's refrigerant numbers", numbers)
    report("the IPCC's refrigerant numbers", ipcc_refrigerants())
    report(
        "CoolProp's other names", {k: v for k, v in coolprop_names().items() if k not in numbers}
    )
    named = {row["Name"]: row["CAS"] for row in table_rows(IPCC) if CAS.fullmatch(row["CAS"])}
    report("the IPCC's names", named)
    for folder in folders:
        formulas = thermoml_formulas(Path(folder))
        report("ThermoML's names", formulas, lambda x, text: elements(x.formula) == elements(text))


if __name__ == "__main__":
    main(sys.argv[1:])
