"""The measurements, and the split that keeps some substances unseen."""

import hashlib
from pathlib import Path

import pandas as pd

# Their results were studied before the split was made, so they cannot be a blind test.
STUDIED = {
    "56-23-5": "carbon tetrachloride",
    "67-66-3": "chloroform",
    "75-09-2": "methylene chloride",
    "75-44-5": "phosgene",
    "75-45-6": "chlorodifluoromethane",
    "105-39-5": "ethyl chloroacetate",
    "106-43-4": "4-chlorotoluene",
    "107-06-2": "1,2-dichloroethane",
    "306-83-2": "R123",
    "544-10-5": "1-chlorohexane",
    "7782-50-5": "chlorine",
}


def is_held_out(cas):
    """Two substances in five, by a rule that knows nothing of them."""
    return cas not in STUDIED and hashlib.sha256(cas.encode()).digest()[0] % 5 < 2


def read_measurements(path: Path, held_out=False):
    """One part's rows. A value that an earlier paper gave for the same state is `repeated`."""
    rows = pd.read_csv(path).rename(columns={"T_K": "T"})
    rows = rows[rows.cas.map(is_held_out) == held_out].copy()
    rows["P"] = 1e3 * rows.P_kPa
    rows["doi"] = rows.doi.fillna("no DOI")
    rows["repeated"] = rows.duplicated(["cas", "property", "T", "value"])
    return rows
