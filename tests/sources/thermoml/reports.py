"""`chlorotherm import`, on synthetic ThermoML reports in the archive's two forms."""

from xml.sax.saxutils import escape

T, P = "Temperature, K", "Pressure, kPa"
PRESSURE, DENSITY = "Vapor or sublimation pressure, kPa", "Mass density, kg/m3"
CP = "Molar heat capacity at constant pressure, J/K/mol"
BOTH = ("Liquid", "Gas")
HEAD = "name: 1,2-dichloroethane\nformula: C2H4Cl2\ncritical: {T: 561.6 K, P: 5.4 MPa, source: a}\n"
M = 0.098959


def data(name, value, at, phases=("Liquid",), of=(1,), definition=None, **stated):
    return {
        "Component": [{"RegNum": {"nOrgNum": number}} for number in of],
        "Property": [
            {
                "nPropNumber": 1,
                "Property-MethodID": {"PropertyGroup": {"Group": {"ePropName": name}}},
                "PropPhaseID": {"ePropPhase": phases[0]},
                "ePresentation": "Direct value, X",
            }
            | (definition or {})
        ],
        "PhaseID": [{"ePhase": phase} for phase in phases],
        "Constraint": [
            {"ConstraintID": {"ConstraintType": {"e": key}}, "nConstraintValue": number}
            for key, number in at.items()
            if key != T
        ],
        "Variable": [{"nVarNumber": 1, "VariableID": {"VariableType": {"eTemperature": T}}}],
        "NumValues": [
            {
                "VariableValue": [{"nVarNumber": 1, "nVarValue": at[T]}] if T in at else [],
                "PropertyValue": [{"nPropNumber": 1, "nPropValue": value} | stated],
            }
        ],
    }


def report(*sets, names=("ethylene chloride", "ethane, 1,1-dichloro-"), **identity):
    return {
        "Citation": {
            "sAuthor": ["Müller, A.[Anna]", "=Roe, B."],
            "sPubName": "J. Synthetic: Data",
            "yrPubYr": 2020,
            "sVol": "1",
            "sPage": "2-3",
            "sDOI": "10.0/x",
        },
        "Compound": [
            {"RegNum": {"nOrgNum": n}, "sCommonName": [name], "sFormulaMolec": "C2H4Cl2"} | identity
            for n, name in enumerate(names, start=1)
        ],
        "PureOrMixtureData": list(sets),
    }


def xml(content):
    if not isinstance(content, dict):
        return escape(str(content))
    return "".join(
        f"<{tag}>{xml(item)}</{tag}>"
        for tag, value in content.items()
        for item in (value if isinstance(value, list) else [value])
    )


def everything(folder):
    return {path: path.read_bytes() for path in folder.rglob("*.*")}
