CRITICAL = "critical: {T: 536.4 K, P: 5.47 MPa, source: a}\n"


def antoine(form="antoine", unit="mmHg", T_unit="°C", constants="6.83798, 1106.904, 218.552"):
    """Poling's constants for chloroform, which boils at 334.3 K."""
    return (
        f"form: {form}, unit: {unit}, T_unit: {T_unit}, constants: [{constants}], "
        "range: [250 K, 357 K]"
    )


BOILING = "boiling: {T: 334.3 K, source: b}\n"
