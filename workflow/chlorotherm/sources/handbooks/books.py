"""The handbooks, and which of them are known to rest on one another."""

from dataclasses import dataclass
from enum import Enum
from importlib.metadata import version


@dataclass(frozen=True)
class _Book:
    label: str
    reference: str
    lineage: str = ""  # books of one lineage count once


class Book(_Book, Enum):
    """Where two values are equally central, the earlier book's is taken."""

    REFPROP = "REFPROP", "Huber et al., Ind. Eng. Chem. Res. 61, 15449 (2022), NIST REFPROP"
    ATCT = "ATcT", "Ruscic et al., Active Thermochemical Tables 1.112"
    CRC = "CRC", "CRC Handbook of Chemistry and Physics, 95th ed. (2014)"
    IUPAC = "IUPAC", "IUPAC reviews of critical properties, J. Chem. Eng. Data (1995-2015)"
    MATHEWS = "Mathews", "Mathews, Chem. Rev. 72, 71 (1972)"
    STAVELEY = "Staveley", "Staveley et al., Cryogenics 21, 131 (1981)"
    JANAF = "JANAF", "Chase, NIST-JANAF Thermochemical Tables, 4th ed. (1998)"
    TRC = "TRC", "TRC, Thermodynamics of Organic Compounds in the Gas State (1994)", "TRC"
    POLING = "Poling", "Poling et al., The Properties of Gases and Liquids, 5th ed. (2000)", "TRC"
    LANDOLT = "Landolt", "Landolt-Börnstein IV/20, Vapor Pressure of Chemicals (1999-2001)", "TRC"
    PERRY = "Perry", "Perry's Chemical Engineers' Handbook, 8th ed. (2007)", "DIPPR"
    CHEMSEP = "ChemSep", "Kooijman and Taylor, ChemSep pure component data 8.3 (2021)", "DIPPR"
    VDI = "VDI", "VDI Heat Atlas, 2nd ed. (2010)"
    MCGARRY = "McGarry", "McGarry, Ind. Eng. Chem. Process Des. Dev. 22, 313 (1983)"
    COSTALD = "COSTALD", "Hankinson and Thomson, AIChE J. 25, 653 (1979)"
    ZABRANSKY = "Zabransky", "Zábranský et al., Heat Capacity of Liquids (1996)"
    WEBBOOK = "WebBook", "NIST Chemistry WebBook (SRD 69)"
    GHARAGHEIZI = "Gharagheizi", "Gharagheizi et al., Fluid Phase Equilib. 360, 279 (2013)"
    PINA_MARTINEZ = "Pina-Martinez", "Piña-Martinez et al., AIChE J., doi:10.1002/aic.17518"
    PSRK = "PSRK", "Horstmann et al., Fluid Phase Equilib. 227, 157 (2005)"
    PASSUT = "Passut", "Passut and Danner, Ind. Eng. Chem. Process Des. Dev. 12, 365 (1973)"
    CAS = "CAS", "CAS Common Chemistry"
    BRADLEY = "Bradley", "Bradley et al., Open Melting Point Dataset (2014)"
    YAWS = "Yaws", "Yaws, Thermophysical Properties of Chemicals and Hydrocarbons, 2nd ed. (2014)"
    JOBACK = "Joback", "Joback and Reid's group contributions, Chem. Eng. Commun. 57, 233 (1987)"

    @property
    def citation(self) -> str:
        return f"{self.reference}, as in chemicals {version('chemicals')}"
