"""What one cell of a header, or a title, says of a column."""

import pytest

from chlorotherm.reading.captions import caption_in_title, read_caption, saturated_phase


@pytest.mark.parametrize(
    ("text", "name", "unit"),
    [
        ("Volume (v, m3/kg)", "V_g", "m3/kg"),
        ("Volume (v)", "V", ""),
        ("Sound Spd. (l, m/s)", "w_l", "m/s"),
        ("Specific Entropy Vapor [kJ/(kg K)]", "S_g", "kJ/(kg K)"),
        ("Internal Energy of Vaporization (kJ/kg)", "dU_vap", "kJ/kg"),
        ("Latent heat, Btu/lb", "dH_vap", "Btu/lb"),
        ("Vapor Pressure (psia)", "P", "psia"),
        ("Liquid Density (lb/ft3)", "rho_l", "lb/ft3"),
        ("Entalpía (kJ/kg)", "H", "kJ/kg"),
        ("Temp (F)", "T", "F"),
        ("h_f", "H_l", ""),
        ("hv–hL (kJ/kg)", "dH_vap", "kJ/kg"),
        ("vg - vf", "dV_vap", ""),
        ("Calor de Vaporização", "dH_vap", ""),
        ("Pressão absoluta (kPa)", "P", "kPa"),
        ("h(fg)", "dH_vap", ""),
        ("SpecificVolume", "V", ""),
        ("Specific heat Cp (kJ/kg K)", "Cp", "kJ/kg K"),
        ("Absolute pressure (kPa, kN/m2)", "P", "kPa"),
        ("Temp.,* °C", "T", "°C"),
        ("TempC", "T", "C"),
        ("Liquid 1/vf", "rho_l", ""),
        ("Cv (J/g*K)", "Cv", "J/g*K"),
        ("P_calc [atm]", "", None),
        ("Surf. Tension (l, N/m)", "", None),
        ("Pressure drop (kPa)", "", None),
        ("Specific heat (kJ/kg K)", "", None),
        ("Gibbs energy (kJ/kg)", "", None),
    ],
)
def test_captions(text, name, unit):
    caption = read_caption(text)
    assert caption.name == name and unit in (None, caption.unit)


@pytest.mark.parametrize(
    ("text", "power"), [("v × 10³ (m³/kg)", -3), ("P (10^3 kPa)", 3), ("1000 v", -3), ("v", 0)]
)
def test_a_factor_scales_the_quantity_or_the_unit(text, power):
    assert read_caption(text).power == power


def test_a_title_names_one_property_or_none():
    caption = caption_in_title("Table 4. Enthalpy of the gas, kJ/kg")
    assert (caption.name, caption.unit) == ("H", "kJ/kg")
    assert caption_in_title("Table 5. Enthalpy and entropy") is None


def test_a_title_declares_a_saturated_phase():
    titles = ("Saturated liquid", "Sat. steam", "Superheated vapour")
    assert [saturated_phase(title) for title in titles] == ["l", "g", ""]
