import pytest

from chlorotherm.report.audit.formula_guard import without_live_formulas


@pytest.mark.parametrize(
    ("text", "delimiter", "guarded"),
    [
        ("=A1,x\n@b, +c", ",", "'=A1,x\n'@b, '+c"),
        ("1;-2,5;-2+cmd|'x'!A0", ";", "1;-2,5;'-2+cmd|'x'!A0"),
        ('1,"=HYPERLINK(""a,\n-b"")"', ",", '1,"\'=HYPERLINK(""a,\n-b"")"'),
        ("-40  -1.5  =1+1", " ", "-40  -1.5  '=1+1"),
        ("-11515[->-11415],65.8[->65.18]", ",", "'-11515[->-11415],65.8[->65.18]"),
    ],
)
def test_a_formula_gets_an_apostrophe(text, delimiter, guarded):
    assert without_live_formulas(text, delimiter) == guarded


@pytest.mark.parametrize(
    ("text", "delimiter"),
    [
        ("P = 0.1 MPa (-26.4 °C)\n=====\n-10  -  ---", " "),
        ('-40 °C,"-1,234.5",-1.5E-03,-2×10⁻³,+5,- 7,-0.3%', ","),
    ],
)
def test_numbers_and_labels_stay_as_they_are(text, delimiter):
    assert without_live_formulas(text, delimiter) == text
