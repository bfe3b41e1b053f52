# Made by `python -m benchmarks.shipped_folders`: what `chlorotherm add --from-handbooks` writes,
# with the reference state and the tables at the end. Uncertainties are 95% half-widths.
#
# Errors in the handbooks, which are not fitted:
# - CAS's melting point, 155.15 K, is far from 145.384 K.
# - Bradley's melting point, 155.15 K, is far from 145.384 K.
#
# No handbook gives: second virial coefficient.
format: 2
name: phosgene
formula: COCl2
cas: 75-44-5

critical:
  # 455 (Mathews, ChemSep, Pina-Martinez, PSRK, Yaws); 455.05 (VDI)
  T: 455 K
  u_T: 0.91 K
  # 5.6742 (Mathews, ChemSep, PSRK); 5.674 (VDI, Pina-Martinez, Yaws)
  P: 5.6742 MPa
  u_P: 2.5 %
  # 190 (Mathews, ChemSep, Pina-Martinez, PSRK); 189.858 (VDI); 190.2 (Yaws)
  V: 190 cm^3/mol
  u_V: 4 %
  source: Mathews, Chem. Rev. 72, 71 (1972), as in chemicals 1.5.2

boiling:
  # 280.65 (CRC); 281.15 (CRC); 280.71 (ChemSep, Yaws); 281.35 (CAS)
  T: 280.71 K
  u_T: 1.4 K
  source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

melting:
  # 145.37 (CRC, ChemSep); 145.38 (CRC); 145.384 (Staveley); 145.25 (VDI)
  T: 145.384 K
  source: Staveley et al., Cryogenics 21, 131 (1981), as in chemicals 1.5.2

reference:
  dH_f0: -218.372 kJ/mol
  H298_minus_H0: 12.867 kJ/mol
  S298: 283.796 J/(mol K)
  P: 1 bar
  source: Chase et al., NIST-JANAF Thermochemical Tables (NIST SRD 13), as in the package janaf 1.4.0

datasets:
  # Vapour pressure
  - form: antoine_ln  # ln P = A − B/(T + C)
    of: P
    constants: {A: 21.58270572, B: 2632.476459, C: -19.537}
    unit: Pa
    T_unit: K
    range: [338 K, 410 K]
    uncertainty: {338 K: 9.2 %, 410 K: 9.8 %}
    source: Landolt-Börnstein IV/20, Vapor Pressure of Chemicals (1999-2001), as in chemicals 1.5.2
  - form: wagner  # ln(P/Pc) = (A τ + B τ^1.5 + C τ^2.5 + D τ⁵)/Tr
    of: P
    constants: {A: -6.82435, B: 0.89402, C: -0.50281, D: -4.67598, Tc: 455.05, Pc: 5674000}
    unit: Pa
    range: [145.25 K, 455.05 K]
    uncertainty: {145 K: 160 %, 178 K: 60 %, 211 K: 20 %, 244 K: 7.5 %, 277 K: 4.7 %, 441 K: 5 %}
    source: VDI Heat Atlas, 2nd ed. (2010), as in chemicals 1.5.2
  - form: wagner_36  # ln(P/Pc) = (A τ + B τ^1.5 + C τ³ + D τ⁶)/Tr
    of: P
    constants: {A: -7.08177, B: 1.60461, C: -2.57153, D: -1.88377, Tc: 455, Pc: 5674200}
    unit: Pa
    range: [216 K, 455 K]
    uncertainty: {216 K: 23 %, 241 K: 8.4 %, 266 K: 4.7 %, 291 K: 4.2 %, 441 K: 5 %}
    source: McGarry, Ind. Eng. Chem. Process Des. Dev. 22, 313 (1983), as in chemicals 1.5.2
  - form: antoine_ln  # ln P = A − B/(T + C)
    of: P
    constants: {A: 20.840767, B: 2254.0857, C: -38.717}
    unit: Pa
    T_unit: K
    range: [215.53 K, 281 K]
    uncertainty: {216 K: 42 %, 252 K: 12 %, 281 K: 9.5 %}
    source: NIST Chemistry WebBook (SRD 69), as in chemicals 1.5.2
  - form: dippr_101  # exp(A + B/T + C ln T + D T^E)
    of: P
    constants: {A: 81.03568, B: -5112.106, C: -9.267047, D: 1.19936e-05, E: 2}
    unit: Pa
    range: [145.37 K, 455.15 K]
    uncertainty: {145 K: 220 %, 178 K: 83 %, 211 K: 27 %, 244 K: 10 %, 277 K: 6.4 %, 441 K: 6.5 %}
    source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

  # Liquid density
  - form: ppds_density  # rho_c + A τ^0.35 + B τ^(2/3) + C τ + D τ^(4/3)
    of: rho_l
    constants: {A: 1175.383, B: -403.6009, C: 832.6348, D: -231.8645, Tc: 455.05, rho_c: 521}
    unit: kg/m^3
    range: [145.384 K, 455.05 K]  # assumed: the source's range is not in the package
    uncertainty: {145 K: 0.75 %, 343 K: 0.6 %, 376 K: 0.74 %, 441 K: 1.6 %}
    source: VDI Heat Atlas, 2nd ed. (2010), as in chemicals 1.5.2
  - form: dippr_105  # A/B^(1 + (1 − T/C)^D)
    of: rho_l
    constants: {A: 1.4691, B: 0.2768, C: 455, D: 0.27965}
    unit: kmol/m^3
    range: [145.37 K, 438.7 K]
    uncertainty: {145 K: 0.78 %, 341 K: 0.63 %, 374 K: 0.76 %, 439 K: 2.2 %}
    source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

  # Heat of vaporization
  - form: ppds_vaporization  # ΔHv/R = Tc (A τ^(1/3) + B τ^(2/3) + C τ + D τ² + E τ⁶)
    of: dH_vap
    constants: {A: 1.27695, B: 26.84919, C: -25.323901, D: 7.711919, E: 0.246138, Tc: 455.05}
    range: [145.384 K, 455.05 K]  # assumed: the source's range is not in the package
    uncertainty: {145 K: 38 %, 178 K: 15 %, 211 K: 6.5 %, 244 K: 4.8 %, 343 K: 5.1 %, 376 K: 6.9 %, 441 K: 27 %}
    source: VDI Heat Atlas, 2nd ed. (2010), as in chemicals 1.5.2
  - form: dippr_106  # A τ^(B + C Tr + D Tr² + E Tr³)
    of: dH_vap
    constants: {A: 43672520, B: 1.081822, Tc: 455, C: -0.773774, D: -0.1937, E: 0.317951}
    unit: J/kmol
    range: [145.37 K, 438.7 K]
    uncertainty: {145 K: 31 %, 178 K: 12 %, 211 K: 5.3 %, 243 K: 4 %, 341 K: 4.3 %, 374 K: 5.4 %, 406 K: 11 %, 439 K: 27 %}
    source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

  # Liquid heat capacity
  - form: chemsep_16  # A + exp(B/T + C + D T + E T²)
    of: Cp_l
    constants: {A: 101240, B: -202030, C: 196.31, D: 2.1704, E: -0.0015512}
    unit: J/(kmol K)
    range: [139.95 K, 280 K]
    uncertainty: {145 K: 10 %, 190 K: 5.8 %, 280 K: 5.3 %}
    source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

  # Ideal-gas heat capacity
  - form: trc_gas_cp  # Cp/R = a0 + (a1/T²) exp(−a2/T) + a3 y² + [a4 − a5/(T − a7)²] y⁸, y = (T − a7)/(T + a6)
    of: Cp_ideal
    constants: {a0: 4, a1: 6402000, a2: 2603, a3: 4.31, a4: 2.2, a5: -2340000, a6: 108, a7: 35}
    range: [298 K, 1000 K]
    uncertainty: 2 %
    weight: 0.5  # counts once with JANAF
    source: TRC, Thermodynamics of Organic Compounds in the Gas State (1994), as in chemicals 1.5.2
  - form: chemsep_16  # A + exp(B/T + C + D T + E T²)
    of: Cp_ideal
    constants: {A: 32506, B: -282.16, C: 11.124, D: -0.00017636, E: 4.5651e-08}
    unit: J/(kmol K)
    range: [100 K, 1500 K]
    uncertainty: {114 K: 9.4 %, 147 K: 4.1 %, 190 K: 2.2 %, 245 K: 2 %, 1138 K: 2 %}
    source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

  # Speed of sound
  - form: polynomial  # A + B T
    of: w_l
    constants: {A: 1926.8, B: -3.9537}
    unit: m/s
    T_unit: K
    range: [182 K, 318 K]
    uncertainty: 7.8 %
    kind: estimated
    source: A regression on other liquids' measured speeds of sound

  # Tables
  - file: papers/seshadri/saturated.csv
    kind: evaluated
    uncertainty: {P: 6.9 %, rho_l: 3.6 %, rho_g: 25 %}
    source: "Seshadri, Viswanath and Kuloor, Table 4: smoothed from Giauque and Jones, Paterno and Mazzucchelli, and the International Critical Tables"
  - file: data/ideal_gas.csv
    kind: evaluated
    uncertainty: {Cp_ideal: 2 %}
    weight: 0.71  # counts once with TRC
    source: Chase et al., NIST-JANAF Thermochemical Tables (NIST SRD 13), as in the package janaf 1.4.0
  - file: data/formation_enthalpy.csv
    kind: evaluated
    source: Ruscic et al., Active Thermochemical Tables 1.112, as in the package chemicals 1.5.2
  - file: data/enthalpy_of_vaporization.csv
    kind: measured
    source: Giauque and Jones (1948), as in the NIST Chemistry WebBook (SRD 69)
