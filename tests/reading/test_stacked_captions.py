"""Headers of several rows."""

from chlorotherm.reading.stacked_captions import read_captions, read_lone_caption


def named(*rows):
    cells = [{column: text for column, text in enumerate(row) if text} for row in rows]
    return [(caption.name, caption.unit) for caption in read_captions(cells).values()]


def test_a_heading_spreads_over_its_phases():
    assert named(["", "Enthalpy, kJ/kg", ""], ["Liquid", "Evap.", "Vapor"]) == [
        ("H_l", "kJ/kg"),
        ("dH_vap", "kJ/kg"),
        ("H_g", "kJ/kg"),
    ]


def test_a_word_may_be_broken_across_rows():
    assert named(["Tempera-"], ["ture"], ["K"]) == [("T", "K")]


def test_hvap_is_the_vapours_only_beside_h_liq():
    assert named(["Hvap"]) == [("dH_vap", "")]
    assert named(["h_liq", "h_vap"]) == [("H_l", ""), ("H_g", "")]


def test_a_bare_unit_names_its_column_only_if_nothing_else_has_it():
    assert read_lone_caption("kPa").name == "P"
    assert read_lone_caption("kJ/kg").name == ""


def test_a_gauge_pressure_passes_to_its_unit():
    assert named(["Gauge pressure"], ["kPa"]) == [("P", "kPa (g)")]
