# Made by `python -m benchmarks.shipped_folders`: what `chlorotherm add --from-handbooks` writes,
# with the reference state and the tables at the end. Uncertainties are 95% half-widths.
format: 2
name: carbon tetrachloride
formula: CCl4
cas: 56-23-5

critical:
  # 556.5 (CRC); 556.3 (IUPAC, ChemSep); 556.35 (VDI, Pina-Martinez, Yaws); 556.369 (WebBook); 556.4
  # (PSRK)
  T: 556.3 K
  u_T: 1.1 K
  # 4.57 (CRC); 4.54 (IUPAC); 4.557 (ChemSep); 4.56 (VDI, Pina-Martinez, Yaws); 4.50719 (WebBook);
  # 4.55962 (PSRK)
  P: 4.57 MPa
  u_P: 2.5 %
  # 276 (CRC, IUPAC, ChemSep, Pina-Martinez, PSRK, Yaws); 276.163 (VDI); 276.215 (WebBook)
  V: 276 cm^3/mol
  u_V: 4 %
  source: T from IUPAC reviews of critical properties, J. Chem. Eng. Data (1995-2015), as in chemicals 1.5.2; P and V from CRC Handbook of Chemistry and Physics, 95th ed. (2014), as in chemicals 1.5.2

boiling:
  # 349.85 (CRC); 349.79 (ChemSep, Yaws); 349.8 (WebBook); 349.95 (CAS)
  T: 349.8 K
  u_T: 1.5 K
  source: NIST Chemistry WebBook (SRD 69), as in chemicals 1.5.2

melting:
  T: 250.22 K
  P: 8.45 mmHg
  V_l: 92.12 cm^3/mol
  dH_vap: 8240 cal/mol
  source: Paik and Chang (received 1964), Table 1

reference:
  dH_f0: -93.806 kJ/mol
  H298_minus_H0: 17.238 kJ/mol
  S298: 309.809 J/(mol K)
  P: 1 bar
  source: Chase et al., NIST-JANAF Thermochemical Tables (NIST SRD 13), as in the package janaf 1.4.0

datasets:
  # Vapour pressure
  - form: antoine  # log₁₀ P = A − B/(T + C)
    of: P
    constants: {A: 9.10445, B: 1265.632, C: -41.002}
    unit: Pa
    T_unit: K
    range: [259 K, 373.76 K]
    uncertainty: {259 K: 21 %, 297 K: 5.9 %, 323 K: 3.2 %, 374 K: 3.6 %}
    weight: 0.5  # counts once with Landolt
    source: Poling et al., The Properties of Gases and Liquids, 5th ed. (2000), as in chemicals 1.5.2
  - form: antoine_ln  # ln P = A − B/(T + C)
    of: P
    constants: {A: 20.96377085, B: 2914.220771, C: -41.002}
    unit: Pa
    T_unit: K
    range: [250 K, 374 K]
    uncertainty: {251 K: 57 %, 292 K: 16 %, 319 K: 7.2 %, 374 K: 6.7 %}
    weight: 0.6  # counts once with Poling
    source: Landolt-Börnstein IV/20, Vapor Pressure of Chemicals (1999-2001), as in chemicals 1.5.2
  - form: dippr_101  # exp(A + B/T + C ln T + D T^E)
    of: P
    constants: {A: 78.441, B: -6128.1, C: -8.5766, D: 6.8465e-06, E: 2}
    unit: Pa
    range: [250.33 K, 556.35 K]
    uncertainty: {251 K: 40 %, 283 K: 15 %, 315 K: 5.4 %, 379 K: 3.9 %, 540 K: 6.8 %}
    weight: 0.24  # counts once with VDI and McGarry and WebBook and ChemSep
    source: Perry's Chemical Engineers' Handbook, 8th ed. (2007), as in chemicals 1.5.2
  - form: wagner  # ln(P/Pc) = (A τ + B τ^1.5 + C τ^2.5 + D τ⁵)/Tr
    of: P
    constants: {A: -7.11728, B: 1.96174, C: -2.059, D: -3.26771, Tc: 556.35, Pc: 4560000}
    unit: Pa
    range: [250.25 K, 556.35 K]
    uncertainty: {251 K: 29 %, 283 K: 11 %, 315 K: 3.9 %, 347 K: 3.2 %, 540 K: 6.4 %}
    weight: 0.24  # counts once with Perry and McGarry and WebBook and ChemSep
    source: VDI Heat Atlas, 2nd ed. (2010), as in chemicals 1.5.2
  - form: wagner_36  # ln(P/Pc) = (A τ + B τ^1.5 + C τ³ + D τ⁶)/Tr
    of: P
    constants: {A: -7.07139, B: 1.71497, C: -2.8993, D: -2.49466, Tc: 556.4, Pc: 4550780}
    unit: Pa
    range: [250 K, 556.4 K]
    uncertainty: {251 K: 29 %, 283 K: 11 %, 315 K: 3.9 %, 347 K: 3.2 %, 540 K: 6.4 %}
    weight: 0.24  # counts once with Perry and VDI and WebBook and ChemSep
    source: McGarry, Ind. Eng. Chem. Process Des. Dev. 22, 313 (1983), as in chemicals 1.5.2
  - form: antoine_ln  # ln P = A − B/(T + C)
    of: P
    constants: {A: 20.776018, B: 2813.2547, C: -45.739}
    unit: Pa
    T_unit: K
    range: [293.03 K, 350.86 K]
    uncertainty: {293 K: 15 %, 319 K: 7.5 %, 351 K: 6.6 %}
    weight: 0.2  # counts once with Perry and VDI and McGarry and ChemSep
    source: NIST Chemistry WebBook (SRD 69), as in chemicals 1.5.2
  - form: dippr_101  # exp(A + B/T + C ln T + D T^E)
    of: P
    constants: {A: 82.671, B: -6304.2, C: -9.2247, D: 7.4352e-06, E: 2}
    unit: Pa
    range: [213.45 K, 556.35 K]
    uncertainty: {251 K: 40 %, 283 K: 15 %, 315 K: 5.4 %, 379 K: 3.9 %, 540 K: 6.8 %}
    weight: 0.24  # counts once with Perry and VDI and McGarry and WebBook
    source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

  # Liquid density
  - form: dippr_105  # A/B^(1 + (1 − T/C)^D)
    of: rho_l
    constants: {A: 998.35, B: 0.274, C: 556.35, D: 0.287}
    unit: mol/m^3
    range: [250.33 K, 556.35 K]
    uncertainty: {251 K: 0.47 %, 443 K: 0.5 %, 475 K: 0.67 %, 540 K: 1.7 %}
    weight: 0.33  # counts once with VDI and ChemSep
    source: Perry's Chemical Engineers' Handbook, 8th ed. (2007), as in chemicals 1.5.2
  - form: ppds_density  # rho_c + A τ^0.35 + B τ^(2/3) + C τ + D τ^(4/3)
    of: rho_l
    constants: {A: 1168.441, B: -175.3077, C: 535.7568, D: -28.0071, Tc: 556.35, rho_c: 557}
    unit: kg/m^3
    range: [250.535 K, 556.35 K]  # assumed: the source's range is not in the package
    uncertainty: {251 K: 0.41 %, 443 K: 0.44 %, 475 K: 0.59 %, 540 K: 1.5 %}
    weight: 0.33  # counts once with Perry and ChemSep
    source: VDI Heat Atlas, 2nd ed. (2010), as in chemicals 1.5.2
  - form: dippr_105  # A/B^(1 + (1 − T/C)^D)
    of: rho_l
    constants: {A: 1.0721, B: 0.28328, C: 556.3, D: 0.30092}
    unit: kmol/m^3
    range: [250.33 K, 554.7 K]
    uncertainty: {251 K: 0.43 %, 443 K: 0.47 %, 475 K: 0.62 %, 540 K: 1.6 %}
    weight: 0.33  # counts once with Perry and VDI
    source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

  # Heat of vaporization
  - form: dippr_106  # A τ^(B + C Tr + D Tr² + E Tr³)
    of: dH_vap
    constants: {A: 43252, B: 0.37688, Tc: 556.35}
    unit: J/mol
    range: [250.33 K, 556.35 K]
    uncertainty: {251 K: 7.7 %, 283 K: 4.9 %, 315 K: 4.3 %, 411 K: 4.6 %, 443 K: 5.3 %, 475 K: 8.1 %, 540 K: 24 %}
    weight: 0.5  # counts once with ChemSep
    source: Perry's Chemical Engineers' Handbook, 8th ed. (2007), as in chemicals 1.5.2
  - form: ppds_vaporization  # ΔHv/R = Tc (A τ^(1/3) + B τ^(2/3) + C τ + D τ² + E τ⁶)
    of: dH_vap
    constants: {A: 6.79262, B: 4.7499, C: -2.315979, D: -0.172679, E: 3.053272, Tc: 556.35}
    range: [250.535 K, 556.35 K]  # assumed: the source's range is not in the package
    uncertainty: {251 K: 8.3 %, 283 K: 5.2 %, 315 K: 4.6 %, 411 K: 4.8 %, 443 K: 5.6 %, 475 K: 8.7 %, 540 K: 26 %}
    source: VDI Heat Atlas, 2nd ed. (2010), as in chemicals 1.5.2
  - form: dippr_106  # A τ^(B + C Tr + D Tr² + E Tr³)
    of: dH_vap
    constants: {A: 31764000, B: -1.5729, Tc: 556.3, C: 5.2158, D: -5.5259, E: 2.1931}
    unit: J/kmol
    range: [250.33 K, 553.15 K]
    uncertainty: {251 K: 6.6 %, 283 K: 4.2 %, 315 K: 3.7 %, 411 K: 4 %, 443 K: 4.6 %, 475 K: 7 %, 540 K: 20 %}
    weight: 0.5  # counts once with Perry
    source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

  # Liquid heat capacity
  - form: dippr_100  # A + B T + C T² + … + G T⁶
    of: Cp_l
    constants: {A: -752700, B: 8966.1, C: -30.394, D: 0.034455}
    unit: J/(kmol K)
    T_unit: K
    range: [250.33 K, 340 K]  # assumed: at its stated end, 388.71 K, it is far from theory
    uncertainty: {251 K: 6.1 %, 340 K: 5.3 %}
    source: Perry's Chemical Engineers' Handbook, 8th ed. (2007), as in chemicals 1.5.2
  - form: chemsep_16  # A + exp(B/T + C + D T + E T²)
    of: Cp_l
    constants: {A: 129390, B: 1959.2, C: -18.833, D: 0.080834, E: -4.7491e-05}
    unit: J/(kmol K)
    range: [250.33 K, 340 K]  # assumed: at its stated end, 388.71 K, it is far from theory
    uncertainty: {251 K: 6.8 %, 340 K: 6 %}
    source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

  # Ideal-gas heat capacity
  - form: trc_gas_cp  # Cp/R = a0 + (a1/T²) exp(−a2/T) + a3 y² + [a4 − a5/(T − a7)²] y⁸, y = (T − a7)/(T + a6)
    of: Cp_ideal
    constants: {a0: 4, a1: 1610000, a2: 654, a3: 11.842, a4: -2.789, a5: 1480000, a6: 40, a7: 40}
    range: [200 K, 1500 K]
    uncertainty: {200 K: 3.4 %, 248 K: 2.1 %, 308 K: 2 %, 1391 K: 2 %}
    weight: 0.37  # counts once with Poling and JANAF
    source: TRC, Thermodynamics of Organic Compounds in the Gas State (1994), as in chemicals 1.5.2
  - form: polynomial  # A + B T + C T² + … + G T⁶
    of: Cp_ideal
    constants: {A: 2.518, B: 0.041882, C: -7.16e-05, D: 5.739e-08, E: -1.756e-11}
    unit: R
    T_unit: K
    range: [200 K, 1000 K]
    uncertainty: {200 K: 3.4 %, 239 K: 2.2 %, 286 K: 2 %, 1000 K: 2 %}
    weight: 0.33  # counts once with TRC and JANAF
    source: Poling et al., The Properties of Gases and Liquids, 5th ed. (2000), as in chemicals 1.5.2
  - form: chemsep_16  # A + exp(B/T + C + D T + E T²)
    of: Cp_ideal
    constants: {A: 37588.04, B: -242.5309, C: 11.66726, D: -0.000446049, E: 1.391101e-07}
    unit: J/(kmol K)
    range: [50 K, 1500 K]
    uncertainty: {139 K: 10 %, 180 K: 4.4 %, 232 K: 2.3 %, 300 K: 2 %, 1391 K: 2 %}
    source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

  # Second virial coefficient
  - form: crc_virial  # A + B x + C x² + D x³ + E x⁴, x = 298.15/T − 1
    of: B
    constants: {A: -1600, B: -4059, C: -4653}
    unit: cm^3/mol
    range: [350 K, 430 K]  # assumed: the source's range is not in the package
    uncertainty: 30 %
    source: CRC Handbook of Chemistry and Physics, 95th ed. (2014), as in chemicals 1.5.2

  # Speed of sound
  - form: polynomial  # A + B T
    of: w_l
    constants: {A: 1860.5, B: -3.049}
    unit: m/s
    T_unit: K
    range: [251 K, 389 K]
    uncertainty: 8.8 %
    kind: estimated
    source: A regression on other liquids' measured speeds of sound

  # Tables
  - file: papers/seshadri/saturated.csv
    kind: evaluated
    uncertainty: {P: 5.8 %, rho_l: 0.88 %, rho_g: 11 %, dH_vap: 6.7 %}
    source: "Seshadri, Viswanath and Kuloor (received 1966), Table II: smoothed from Young, Hildenbrand and McDonald, Mills, and the International Critical Tables"
  - file: data/ideal_gas.csv
    kind: evaluated
    uncertainty: {Cp_ideal: 2 %}
    weight: 0.41  # counts once with TRC and Poling
    source: Chase et al., NIST-JANAF Thermochemical Tables (NIST SRD 13), as in the package janaf 1.4.0
  - file: data/enthalpy_of_vaporization.csv
    kind: evaluated
    uncertainty: {dH_vap: 4.5 %}
    source: CRC Handbook of Chemistry and Physics, 95th ed. (2014), as in the package chemicals 1.5.2
  - file: data/formation_enthalpy.csv
    kind: evaluated
    source: Ruscic et al., Active Thermochemical Tables 1.112, as in the package chemicals 1.5.2
  - file: data/liquid_heat_capacity.csv
    kind: evaluated
    uncertainty: {Cs_l: 5.7 %}
    source: Named in each row; Cp of the liquid, as in the package chemicals 1.5.2
