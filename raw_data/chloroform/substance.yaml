# Made by `python -m benchmarks.shipped_folders`: what `chlorotherm add --from-handbooks` writes,
# with the reference state and the tables at the end. Uncertainties are 95% half-widths.
#
# Errors in the handbooks, which are not fitted:
# - WebBook's vapour pressure is 4.7% high at 458 K, against the other books.
# - ChemSep's vapour pressure is 1.1% high at the boiling point, 334.3 K.
# - ChemSep's liquid density is 1.4% high at 382 K, against the other books.
format: 2
name: chloroform
formula: CHCl3
cas: 67-66-3

critical:
  # 536 (CRC); 536.2 (IUPAC); 536.5 (ChemSep); 536.45 (VDI); 537 (WebBook); 536.4 (Pina-Martinez,
  # PSRK, Yaws)
  T: 536.2 K
  u_T: 1.1 K
  # 5.5 (CRC, ChemSep); 5.33 (IUPAC); 5.554 (VDI); 5.32868 (WebBook); 5.472 (Pina-Martinez, Yaws);
  # 5.47155 (PSRK)
  P: 5.5 MPa
  u_P: 3.6 %
  # 237 (CRC); 244 (IUPAC); 240 (ChemSep); 234.995 (VDI); 251.168 (WebBook); 239 (Pina-Martinez,
  # PSRK, Yaws)
  V: 237 cm^3/mol
  u_V: 5.6 %
  source: T from IUPAC reviews of critical properties, J. Chem. Eng. Data (1995-2015), as in chemicals 1.5.2; P and V from CRC Handbook of Chemistry and Physics, 95th ed. (2014), as in chemicals 1.5.2

boiling:
  # 334.35 (CRC, CAS); 334.33 (ChemSep, Yaws); 334.3 (WebBook)
  T: 334.33 K
  u_T: 1.4 K
  source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

melting:
  # 209.68 (CRC); 209.71 (Staveley); 209.63 (ChemSep); 209.65 (VDI); 210 (WebBook); 209.95 (CAS);
  # 210.15 (Bradley)
  T: 209.71 K
  source: Staveley et al., Cryogenics 21, 131 (1981), as in chemicals 1.5.2

reference:
  dH_f0: -98.275 kJ/mol
  H298_minus_H0: 14.153 kJ/mol
  S298: 295.620 J/(mol K)
  P: 1 bar
  source: Chase et al., NIST-JANAF Thermochemical Tables (NIST SRD 13), as in the package janaf 1.4.0

datasets:
  # Vapour pressure
  - form: antoine  # log₁₀ P = A − B/(T + C)
    of: P
    constants: {A: 8.96288, B: 1106.904, C: -54.598}
    unit: Pa
    T_unit: K
    range: [250.1 K, 356.89 K]
    uncertainty: {250 K: 28 %, 286 K: 7.9 %, 309 K: 4.4 %, 357 K: 4.2 %}
    weight: 0.5  # counts once with Landolt
    source: Poling et al., The Properties of Gases and Liquids, 5th ed. (2000), as in chemicals 1.5.2
  - form: antoine_ln  # ln P = A − B/(T + C)
    of: P
    constants: {A: 20.63779388, B: 2548.823543, C: -54.598}
    unit: Pa
    T_unit: K
    range: [210 K, 357 K]
    uncertainty: {210 K: 150 %, 259 K: 44 %, 275 K: 25 %, 292 K: 14 %, 308 K: 9.7 %, 357 K: 9 %}
    weight: 0.7  # counts once with Poling
    source: Landolt-Börnstein IV/20, Vapor Pressure of Chemicals (1999-2001), as in chemicals 1.5.2
  - form: dippr_101  # exp(A + B/T + C ln T + D T^E)
    of: P
    constants: {A: 146.43, B: -7792.3, C: -20.614, D: 0.024578, E: 1}
    unit: Pa
    range: [207.15 K, 536.4 K]
    uncertainty: {210 K: 89 %, 279 K: 16 %, 313 K: 6.5 %, 451 K: 5.7 %, 520 K: 8.1 %}
    source: Perry's Chemical Engineers' Handbook, 8th ed. (2007), as in chemicals 1.5.2
  - form: wagner  # ln(P/Pc) = (A τ + B τ^1.5 + C τ^2.5 + D τ⁵)/Tr
    of: P
    constants: {A: -7.32485, B: 1.69599, C: -0.93627, D: -5.8959, Tc: 536.45, Pc: 5554000}
    unit: Pa
    range: [209.65 K, 536.45 K]
    uncertainty: {210 K: 65 %, 279 K: 11 %, 313 K: 4.7 %, 451 K: 4.1 %, 520 K: 6.9 %}
    source: VDI Heat Atlas, 2nd ed. (2010), as in chemicals 1.5.2
  - form: wagner_36  # ln(P/Pc) = (A τ + B τ^1.5 + C τ³ + D τ⁶)/Tr
    of: P
    constants: {A: -6.95546, B: 1.16625, C: -2.1397, D: -3.44421, Tc: 536.4, Pc: 5365760}
    unit: Pa
    range: [215 K, 536.4 K]
    uncertainty: {215 K: 82 %, 249 K: 31 %, 283 K: 9.6 %, 317 K: 4.6 %, 452 K: 4.1 %, 520 K: 6.9 %}
    source: McGarry, Ind. Eng. Chem. Process Des. Dev. 22, 313 (1983), as in chemicals 1.5.2
  - form: antoine_ln  # ln P = A − B/(T + C)
    of: P
    constants: {A: 22.035555, B: 3422.6891, C: -8.612}
    unit: Pa
    T_unit: K
    range: [334.4 K, 527 K]
    uncertainty: {334 K: 9.4 %, 520 K: 10 %}
    weight: 0  # it is 4.7% high at 458 K, against the other books
    source: NIST Chemistry WebBook (SRD 69), as in chemicals 1.5.2
  - form: dippr_101  # exp(A + B/T + C ln T + D T^E)
    of: P
    constants: {A: 99.91512, B: -6781.559, C: -11.93873, D: 1.15883e-05, E: 2}
    unit: Pa
    range: [207.15 K, 536.4 K]
    uncertainty: {210 K: 89 %, 279 K: 16 %, 313 K: 6.5 %, 451 K: 5.7 %, 520 K: 8.1 %}
    weight: 0  # it is 1.1% high at the boiling point, 334.3 K
    source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

  # Liquid density
  - form: dippr_105  # A/B^(1 + (1 − T/C)^D)
    of: rho_l
    constants: {A: 1084.1, B: 0.2581, C: 536.4, D: 0.2741}
    unit: mol/m^3
    range: [209.63 K, 536.4 K]
    uncertainty: {210 K: 0.49 %, 417 K: 0.48 %, 451 K: 0.62 %, 520 K: 1.7 %}
    weight: 0.5  # counts once with VDI
    source: Perry's Chemical Engineers' Handbook, 8th ed. (2007), as in chemicals 1.5.2
  - form: ppds_density  # rho_c + A τ^0.35 + B τ^(2/3) + C τ + D τ^(4/3)
    of: rho_l
    constants: {A: 1175.1441, B: -347.5847, C: 842.3866, D: -239.1385, Tc: 536.45, rho_c: 508}
    unit: kg/m^3
    range: [209.71 K, 536.45 K]  # assumed: the source's range is not in the package
    uncertainty: {210 K: 0.43 %, 417 K: 0.43 %, 451 K: 0.55 %, 520 K: 1.5 %}
    weight: 0.5  # counts once with Perry
    source: VDI Heat Atlas, 2nd ed. (2010), as in chemicals 1.5.2
  - form: dippr_105  # A/B^(1 + (1 − T/C)^D)
    of: rho_l
    constants: {A: 0.53556, B: 0.18404, C: 536.5, D: 0.18541}
    unit: kmol/m^3
    range: [209 K, 535.95 K]
    uncertainty: {210 K: 0.63 %, 313 K: 0.43 %, 417 K: 0.45 %, 451 K: 0.58 %, 520 K: 1.6 %}
    weight: 0  # it is 1.4% high at 382 K, against the other books
    source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

  # Heat of vaporization
  - form: dippr_106  # A τ^(B + C Tr + D Tr² + E Tr³)
    of: dH_vap
    constants: {A: 41860, B: 0.3584, Tc: 536.4}
    unit: J/mol
    range: [209.63 K, 536.4 K]
    uncertainty: {210 K: 16 %, 244 K: 7.7 %, 279 K: 4.1 %, 313 K: 3.6 %, 417 K: 4 %, 451 K: 6.1 %, 520 K: 20 %}
    weight: 0.5  # counts once with VDI
    source: Perry's Chemical Engineers' Handbook, 8th ed. (2007), as in chemicals 1.5.2
  - form: ppds_vaporization  # ΔHv/R = Tc (A τ^(1/3) + B τ^(2/3) + C τ + D τ² + E τ⁶)
    of: dH_vap
    constants: {A: 7.16193, B: 6.32194, C: -5.851382, D: 2.576553, E: -2.746384, Tc: 536.45}
    range: [209.71 K, 536.45 K]  # assumed: the source's range is not in the package
    uncertainty: {210 K: 16 %, 244 K: 8 %, 279 K: 4.4 %, 313 K: 3.8 %, 417 K: 4.3 %, 451 K: 6.5 %, 520 K: 21 %}
    weight: 0.5  # counts once with Perry
    source: VDI Heat Atlas, 2nd ed. (2010), as in chemicals 1.5.2
  - form: dippr_106  # A τ^(B + C Tr + D Tr² + E Tr³)
    of: dH_vap
    constants: {A: 51382000, B: 0.7027, Tc: 536.5, C: 0.36748, D: -1.351, E: 0.69236}
    unit: J/kmol
    range: [209.63 K, 536.4 K]
    uncertainty: {210 K: 14 %, 244 K: 7.1 %, 279 K: 3.6 %, 313 K: 3.1 %, 417 K: 3.5 %, 451 K: 5.2 %, 520 K: 17 %}
    source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

  # Liquid heat capacity
  - form: dippr_100  # A + B T + C T² + … + G T⁶
    of: Cp_l
    constants: {A: 124850, B: -166.34, C: 0.43209}
    unit: J/(kmol K)
    T_unit: K
    range: [233.15 K, 366.48 K]
    uncertainty: {233 K: 4.9 %, 366 K: 4.7 %}
    weight: 0.5  # counts once with ChemSep
    source: Perry's Chemical Engineers' Handbook, 8th ed. (2007), as in chemicals 1.5.2
  - form: chemsep_16  # A + exp(B/T + C + D T + E T²)
    of: Cp_l
    constants: {A: 93132, B: 645.44, C: 2.3739, D: 0.024457, E: -2.1097e-05}
    unit: J/(kmol K)
    range: [233.15 K, 366.48 K]
    uncertainty: {233 K: 5.7 %, 366 K: 5.4 %}
    weight: 0.5  # counts once with Perry
    source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

  # Ideal-gas heat capacity
  - form: trc_gas_cp  # Cp/R = a0 + (a1/T²) exp(−a2/T) + a3 y² + [a4 − a5/(T − a7)²] y⁸, y = (T − a7)/(T + a6)
    of: Cp_ideal
    constants: {a0: 4, a1: 231000, a2: 274, a3: 10.306, a4: -0.632, a5: -480000, a6: 41, a7: 123}
    range: [200 K, 1500 K]
    uncertainty: {200 K: 2.8 %, 305 K: 2 %, 1340 K: 2 %}
    weight: 0.37  # counts once with Poling and JANAF
    source: TRC, Thermodynamics of Organic Compounds in the Gas State (1994), as in chemicals 1.5.2
  - form: polynomial  # A + B T + C T² + … + G T⁶
    of: Cp_ideal
    constants: {A: 2.389, B: 0.026218, C: -3.145e-05, D: 1.857e-08, E: -4.23e-12}
    unit: R
    T_unit: K
    range: [200 K, 1000 K]
    uncertainty: {200 K: 2.8 %, 286 K: 2 %, 1000 K: 2 %}
    weight: 0.33  # counts once with TRC and JANAF
    source: Poling et al., The Properties of Gases and Liquids, 5th ed. (2000), as in chemicals 1.5.2
  - form: chemsep_16  # A + exp(B/T + C + D T + E T²)
    of: Cp_ideal
    constants: {A: 36659, B: -308.1, C: 11.299, D: 3.137e-05, E: -3.3538e-08}
    unit: J/(kmol K)
    range: [100 K, 1500 K]
    uncertainty: {134 K: 9.8 %, 173 K: 4.4 %, 224 K: 2.2 %, 289 K: 2 %, 1340 K: 2 %}
    source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

  # Second virial coefficient
  - form: crc_virial  # A + B x + C x² + D x³ + E x⁴, x = 298.15/T − 1
    of: B
    constants: {A: -1193, B: -2936, C: -1751}
    unit: cm^3/mol
    range: [334 K, 414 K]  # assumed: the source's range is not in the package
    uncertainty: 30 %
    source: CRC Handbook of Chemistry and Physics, 95th ed. (2014), as in chemicals 1.5.2

  # Speed of sound
  - form: polynomial  # A + B T
    of: w_l
    constants: {A: 2118.6, B: -3.7031}
    unit: m/s
    T_unit: K
    range: [214 K, 375 K]
    uncertainty: 7.4 %
    kind: estimated
    source: A regression on other liquids' measured speeds of sound

  # Tables
  - file: papers/seshadri/saturated.csv
    kind: evaluated
    uncertainty: {P: 7.6 %, rho_l: 1.5 %, rho_g: 23 %, dH_vap: 3.9 %}
    source: "Seshadri, Viswanath and Kuloor (received 1968), Table 5: smoothed from Stull, Herz and Neukirch, and others"
  - file: data/ideal_gas.csv
    kind: evaluated
    uncertainty: {Cp_ideal: 2 %}
    weight: 0.41  # counts once with TRC and Poling
    source: Chase et al., NIST-JANAF Thermochemical Tables (NIST SRD 13), as in the package janaf 1.4.0
  - file: data/enthalpy_of_vaporization.csv
    kind: evaluated
    uncertainty: {dH_vap: 3.9 %}
    source: CRC Handbook of Chemistry and Physics, 95th ed. (2014), as in the package chemicals 1.5.2
  - file: data/formation_enthalpy.csv
    kind: evaluated
    source: Ruscic et al., Active Thermochemical Tables 1.112, as in the package chemicals 1.5.2
  - file: data/liquid_heat_capacity.csv
    kind: evaluated
    uncertainty: {Cs_l: 5 %}
    source: Named in each row; Cp of the liquid, as in the package chemicals 1.5.2
