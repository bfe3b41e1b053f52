"""The equation families that can be fitted. A new one is registered here, and nowhere else."""

from chlorotherm.fit.common.family import EquationFamily
from chlorotherm.fit.martin_hou.family import MARTIN_HOU
from chlorotherm.fit.multiparameter.family import MULTIPARAMETER
from chlorotherm.fit.record import Fit

FAMILIES = {family.name: family for family in (MULTIPARAMETER, MARTIN_HOU)}


def family_of(fits: list[Fit]) -> EquationFamily:
    return FAMILIES.get(fits[0].of, MARTIN_HOU)
