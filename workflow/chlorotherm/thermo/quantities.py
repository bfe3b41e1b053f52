"""The names of table columns, and what each measures."""

DIMENSIONS = {
    "T": "temperature",
    "P": "pressure",
    **dict.fromkeys(("V", "V_l", "V_g", "dV_vap", "B"), "molar volume"),
    **dict.fromkeys(("rho", "rho_l", "rho_g"), "molar density"),
    **dict.fromkeys(("H", "H_l", "H_g", "dH_vap", "dH_f"), "molar energy"),
    **dict.fromkeys(("U", "U_l", "U_g", "dU_vap"), "molar energy"),
    **dict.fromkeys(("S", "S_l", "S_g", "dS_vap", "Cp_ideal", "Cs_l"), "molar entropy"),
    **dict.fromkeys(("Cp", "Cp_l"), "molar entropy"),
    **dict.fromkeys(("w", "w_l"), "speed"),
}
