# Made by `python -m benchmarks.shipped_folders`: what `chlorotherm add --from-handbooks` writes,
# with the reference state and the tables at the end. Uncertainties are 95% half-widths.
#
# Errors in the handbooks, which are not fitted:
# - WebBook's melting point, 189.052 K, is far from 178.1 K.
# - McGarry's vapour pressure is 1.5% low at the boiling point, 312.9 K.
format: 2
name: methylene chloride
formula: CH2Cl2
cas: 75-09-2

critical:
  # 508 (CRC, IUPAC); 510.05 (VDI); 508.878 (WebBook); 510 (Pina-Martinez, PSRK, Yaws)
  T: 508 K
  u_T: 2.6 K
  # 6.35 (CRC, IUPAC); 6.08 (VDI, Pina-Martinez, Yaws); 6.355 (WebBook, PSRK)
  P: 6.35 MPa
  u_P: 6 %
  # 177 (CRC); 185.038 (VDI); 185 (Pina-Martinez, Yaws); 193 (PSRK)
  V: 177 cm^3/mol
  u_V: 12 %
  source: CRC Handbook of Chemistry and Physics, 95th ed. (2014), as in chemicals 1.5.2

boiling:
  # 312.95 (CRC); 313 (WebBook); 312.9 (CAS, Yaws)
  T: 312.95 K
  u_T: 1.5 K
  source: CRC Handbook of Chemistry and Physics, 95th ed. (2014), as in chemicals 1.5.2

melting:
  # 178.15 (CRC, CAS); 178.05 (VDI); 178.1 (Bradley)
  T: 178.1 K
  source: Bradley et al., Open Melting Point Dataset (2014), as in chemicals 1.5.2

reference:
  dH_f0: -88.663 kJ/mol
  H298_minus_H0: 11.842 kJ/mol
  S298: 270.293 J/(mol K)
  P: 1 bar
  source: Chase et al., NIST-JANAF Thermochemical Tables (NIST SRD 13), as in the package janaf 1.4.0

datasets:
  # Vapour pressure
  - form: antoine  # log₁₀ P = A − B/(T + C)
    of: P
    constants: {A: 9.07622, B: 1070.07, C: -49.91}
    unit: Pa
    T_unit: K
    range: [235.2 K, 333.36 K]
    uncertainty: {235 K: 23 %, 268 K: 6.7 %, 290 K: 3.9 %, 333 K: 4 %}
    weight: 0.55  # counts once with Landolt
    source: Poling et al., The Properties of Gases and Liquids, 5th ed. (2000), as in chemicals 1.5.2
  - form: antoine_ln  # ln P = A − B/(T + C)
    of: P
    constants: {A: 20.89876887, B: 2463.92723, C: -49.91}
    unit: Pa
    T_unit: K
    range: [196 K, 333 K]
    uncertainty: {196 K: 160 %, 226 K: 65 %, 242 K: 39 %, 257 K: 22 %, 272 K: 13 %, 287 K: 8.6 %, 333 K: 8 %}
    weight: 0.65  # counts once with Poling
    source: Landolt-Börnstein IV/20, Vapor Pressure of Chemicals (1999-2001), as in chemicals 1.5.2
  - form: dippr_101  # exp(A + B/T + C ln T + D T^E)
    of: P
    constants: {A: 101.6, B: -6541.6, C: -12.247, D: 1.2311e-05, E: 2}
    unit: Pa
    range: [178.01 K, 510 K]
    uncertainty: {178 K: 160 %, 213 K: 70 %, 248 K: 22 %, 283 K: 6.5 %, 353 K: 4.5 %, 493 K: 5.3 %}
    source: Perry's Chemical Engineers' Handbook, 8th ed. (2007), as in chemicals 1.5.2
  - form: wagner  # ln(P/Pc) = (A τ + B τ^1.5 + C τ^2.5 + D τ⁵)/Tr
    of: P
    constants: {A: -7.57368, B: 3.17104, C: -3.53296, D: -2.27696, Tc: 510.05, Pc: 6080000}
    unit: Pa
    range: [178.05 K, 510.05 K]
    uncertainty: {178 K: 120 %, 213 K: 52 %, 248 K: 16 %, 283 K: 4.7 %, 353 K: 3.2 %, 493 K: 4 %}
    source: VDI Heat Atlas, 2nd ed. (2010), as in chemicals 1.5.2
  - form: wagner_36  # ln(P/Pc) = (A τ + B τ^1.5 + C τ³ + D τ⁶)/Tr
    of: P
    constants: {A: -7.35739, B: 2.17546, C: -4.07038, D: 3.50701, Tc: 510, Pc: 6300000}
    unit: Pa
    range: [233 K, 510 K]
    uncertainty: {233 K: 30 %, 262 K: 9.4 %, 291 K: 4.2 %, 348 K: 3.2 %, 493 K: 4 %}
    weight: 0  # it is 1.5% low at the boiling point, 312.9 K
    source: McGarry, Ind. Eng. Chem. Process Des. Dev. 22, 313 (1983), as in chemicals 1.5.2
  - form: antoine_ln  # ln P = A − B/(T + C)
    of: P
    constants: {A: 20.661626, B: 2341.4182, C: -56.623}
    unit: Pa
    T_unit: K
    range: [303.14 K, 313.14 K]
    uncertainty: 9.4 %
    source: NIST Chemistry WebBook (SRD 69), as in chemicals 1.5.2

  # Liquid density
  - form: dippr_105  # A/B^(1 + (1 − T/C)^D)
    of: rho_l
    constants: {A: 1389.7, B: 0.25678, C: 510, D: 0.2902}
    unit: mol/m^3
    range: [178.01 K, 510 K]
    uncertainty: {178 K: 0.74 %, 388 K: 0.68 %, 423 K: 0.85 %, 493 K: 2.5 %}
    source: Perry's Chemical Engineers' Handbook, 8th ed. (2007), as in chemicals 1.5.2
  - form: ppds_density  # rho_c + A τ^0.35 + B τ^(2/3) + C τ + D τ^(4/3)
    of: rho_l
    constants: {A: 937.7851, B: 96.8605, C: 196.4483, D: 106.8482, Tc: 510.05, rho_c: 459}
    unit: kg/m^3
    range: [178.1 K, 510.05 K]  # assumed: the source's range is not in the package
    uncertainty: {178 K: 0.66 %, 388 K: 0.6 %, 423 K: 0.76 %, 493 K: 2.2 %}
    source: VDI Heat Atlas, 2nd ed. (2010), as in chemicals 1.5.2

  # Heat of vaporization
  - form: dippr_106  # A τ^(B + C Tr + D Tr² + E Tr³)
    of: dH_vap
    constants: {A: 41860, B: 0.4092, Tc: 510}
    unit: J/mol
    range: [178.01 K, 510 K]
    uncertainty: {178 K: 21 %, 213 K: 10 %, 248 K: 6.6 %, 318 K: 3.8 %, 388 K: 4.7 %, 423 K: 7.7 %, 493 K: 25 %}
    weight: 0.5  # counts once with VDI
    source: Perry's Chemical Engineers' Handbook, 8th ed. (2007), as in chemicals 1.5.2
  - form: ppds_vaporization  # ΔHv/R = Tc (A τ^(1/3) + B τ^(2/3) + C τ + D τ² + E τ⁶)
    of: dH_vap
    constants: {A: 5.48913, B: 8.05864, C: -4.48277, D: 0.992992, E: -0.43166, Tc: 510.05}
    range: [178.1 K, 510.05 K]  # assumed: the source's range is not in the package
    uncertainty: {178 K: 22 %, 213 K: 11 %, 248 K: 6.8 %, 318 K: 3.9 %, 388 K: 4.9 %, 423 K: 7.9 %, 493 K: 26 %}
    weight: 0.5  # counts once with Perry
    source: VDI Heat Atlas, 2nd ed. (2010), as in chemicals 1.5.2

  # Liquid heat capacity
  - form: dippr_100  # A + B T + C T² + … + G T⁶
    of: Cp_l
    constants: {A: 98968, B: -62.941, C: 0.23265}
    unit: J/(kmol K)
    T_unit: K
    range: [180 K, 320 K]
    uncertainty: {180 K: 7 %, 227 K: 5.1 %, 320 K: 4.8 %}
    source: Perry's Chemical Engineers' Handbook, 8th ed. (2007), as in chemicals 1.5.2

  # Ideal-gas heat capacity
  - form: trc_gas_cp  # Cp/R = a0 + (a1/T²) exp(−a2/T) + a3 y² + [a4 − a5/(T − a7)²] y⁸, y = (T − a7)/(T + a6)
    of: Cp_ideal
    constants: {a0: 4, a1: 2940000, a2: 1374, a3: 15.476, a4: -8.635, a5: 15060000, a6: 540, a7: 10}
    range: [200 K, 1500 K]
    uncertainty: {200 K: 2.1 %, 1270 K: 1.7 %}
    weight: 0.37  # counts once with Poling and JANAF
    source: TRC, Thermodynamics of Organic Compounds in the Gas State (1994), as in chemicals 1.5.2
  - form: polynomial  # A + B T + C T² + … + G T⁶
    of: Cp_ideal
    constants: {A: 2.71, B: 0.011561, C: 3.24e-06, D: -1.37e-08, E: 6.62e-12}
    unit: R
    T_unit: K
    range: [200 K, 1000 K]
    uncertainty: {200 K: 2.1 %, 1000 K: 1.7 %}
    weight: 0.33  # counts once with TRC and JANAF
    source: Poling et al., The Properties of Gases and Liquids, 5th ed. (2000), as in chemicals 1.5.2

  # Second virial coefficient
  - form: crc_virial  # A + B x + C x² + D x³ + E x⁴, x = 298.15/T − 1
    of: B
    constants: {A: -913, B: -3371, C: -5013}
    unit: cm^3/mol
    range: [313 K, 393 K]  # assumed: the source's range is not in the package
    uncertainty: 30 %
    source: CRC Handbook of Chemistry and Physics, 95th ed. (2014), as in chemicals 1.5.2

  # Speed of sound
  - form: polynomial  # A + B T
    of: w_l
    constants: {A: 2357.1, B: -4.3647}
    unit: m/s
    T_unit: K
    range: [203 K, 356 K]
    uncertainty: 6.6 %
    kind: estimated
    source: A regression on other liquids' measured speeds of sound

  # Tables
  - file: papers/seshadri/saturated.csv
    kind: evaluated
    uncertainty: {P: 7.5 %, rho_l: 0.67 %, rho_g: 8.8 %}
    source: "Seshadri, Viswanath and Kuloor (received 1966), Table I: smoothed from Dzung, Perry, Rex and Griffing et al."
  - file: data/ideal_gas.csv
    kind: evaluated
    uncertainty: {Cp_ideal: 1.7 %}
    weight: 0.41  # counts once with TRC and Poling
    source: Chase et al., NIST-JANAF Thermochemical Tables (NIST SRD 13), as in the package janaf 1.4.0
  - file: data/enthalpy_of_vaporization.csv
    kind: evaluated
    uncertainty: {dH_vap: 5.1 %}
    source: CRC Handbook of Chemistry and Physics, 95th ed. (2014), as in the package chemicals 1.5.2
  - file: data/formation_enthalpy.csv
    kind: evaluated
    source: Ruscic et al., Active Thermochemical Tables 1.112, as in the package chemicals 1.5.2
  - file: data/liquid_heat_capacity.csv
    kind: evaluated
    uncertainty: {Cs_l: 5 %}
    source: Named in each row; Cp of the liquid, as in the package chemicals 1.5.2
