# Made by `python -m benchmarks.shipped_folders`: what `chlorotherm add --from-handbooks` writes,
# with the reference state and the tables at the end. Uncertainties are 95% half-widths.
#
# Errors in the handbooks, which are not fitted:
# - WebBook's boiling point, 276.459 K, is far from 232.34 K.
# - Landolt's vapour pressure is 1.0% high at 225 K, against the other books.
# - JANAF's ideal-gas heat capacity is 2.3% high at 500 K, against the other books.
format: 2
name: chlorodifluoromethane
formula: CHClF2
cas: 75-45-6

critical:
  # 369.295 (REFPROP); 369.3 (CRC, WebBook, Pina-Martinez, Yaws); 369.25 (IUPAC); 369.28 (VDI);
  # 369.35 (PSRK)
  T: 369.295 K
  u_T: 0.074 K
  # 4.99 (REFPROP, IUPAC); 4.98 (CRC, WebBook); 4.988 (VDI); 4.971 (Pina-Martinez, Yaws); 4.97506
  # (PSRK)
  P: 4.99 MPa
  u_P: 0.25 %
  # 165.065 (REFPROP); 165 (CRC, IUPAC, PSRK); 166.285 (VDI); 147 (WebBook); 166 (Pina-Martinez,
  # Yaws)
  V: 165.065 cm^3/mol
  u_V: 0.4 %
  source: Huber et al., Ind. Eng. Chem. Res. 61, 15449 (2022), NIST REFPROP, as in chemicals 1.5.2

boiling:
  # 232.34 (REFPROP); 232.35 (CRC, CAS); 232.32 (Yaws)
  T: 232.34 K
  u_T: 0.14 K
  source: Huber et al., Ind. Eng. Chem. Res. 61, 15449 (2022), NIST REFPROP, as in chemicals 1.5.2

melting:
  # 115.74 (CRC); 115.742 (Staveley); 115.75 (VDI, CAS); 113.856 (WebBook); 121.45 (Bradley)
  T: 115.742 K
  source: Staveley et al., Cryogenics 21, 131 (1981), as in chemicals 1.5.2

reference:
  dH_f0: -475.292 kJ/mol
  H298_minus_H0: 12.413 kJ/mol
  S298: 280.968 J/(mol K)
  P: 1 bar
  source: Chase et al., NIST-JANAF Thermochemical Tables (NIST SRD 13), as in the package janaf 1.4.0

datasets:
  # Vapour pressure
  - form: antoine  # log₁₀ P = A − B/(T + C)
    of: P
    constants: {A: 9.13253, B: 835.462, C: -29.69}
    unit: Pa
    T_unit: K
    range: [173.13 K, 247.74 K]
    uncertainty: {173 K: 14 %, 198 K: 4.1 %, 215 K: 2.2 %, 223 K: 2.1 %, 231 K: 2.9 %, 248 K: 2.1 %}
    weight: 0.28  # counts once with VDI and McGarry
    source: Poling et al., The Properties of Gases and Liquids, 5th ed. (2000), as in chemicals 1.5.2
  - form: antoine_extended  # log₁₀ P = A − B/(T + C) + 0.43429 xⁿ + E x⁸ + F x¹², x = (T − 273.15 − t0)/Tc
    of: P
    constants: {A: 9.13253, B: 836.462, C: -29.69, Tc: 369.28, t0: -30, n: 2.76007, E: 37.609, F: -369.26}
    unit: Pa
    range: [248.15 K, 368.15 K]
    uncertainty: {248 K: 2.1 %, 358 K: 3.1 %}
    weight: 0.26  # counts once with VDI and McGarry
    source: Poling et al., The Properties of Gases and Liquids, 5th ed. (2000), as in chemicals 1.5.2
  - form: antoine_ln  # ln P = A − B/(T + C)
    of: P
    constants: {A: 21.02842744, B: 1923.722347, C: -29.69}
    unit: Pa
    T_unit: K
    range: [180 K, 240 K]
    uncertainty: {180 K: 22 %, 200 K: 8 %, 213 K: 4.9 %, 227 K: 4.5 %, 233 K: 6.4 %, 240 K: 4.5 %}
    weight: 0  # it is 1.0% high at 225 K, against the other books
    source: Landolt-Börnstein IV/20, Vapor Pressure of Chemicals (1999-2001), as in chemicals 1.5.2
  - form: wagner  # ln(P/Pc) = (A τ + B τ^1.5 + C τ^2.5 + D τ⁵)/Tr
    of: P
    constants: {A: -7.0921, B: 1.61905, C: -2.01221, D: -2.73123, Tc: 369.28, Pc: 4988000}
    unit: Pa
    range: [115.75 K, 369.28 K]
    uncertainty: {116 K: 130 %, 143 K: 50 %, 170 K: 18 %, 197 K: 4.8 %, 224 K: 2.3 %, 304 K: 2.5 %, 358 K: 3.6 %}
    weight: 0.49  # counts once with Poling and McGarry and another part of this book
    source: VDI Heat Atlas, 2nd ed. (2010), as in chemicals 1.5.2
  - form: wagner_36  # ln(P/Pc) = (A τ + B τ^1.5 + C τ³ + D τ⁶)/Tr
    of: P
    constants: {A: -6.99913, B: 1.23014, C: -2.49377, D: -2.21052, Tc: 369.3, Pc: 4983310}
    unit: Pa
    range: [170 K, 369.3 K]
    uncertainty: {170 K: 17 %, 191 K: 6.4 %, 212 K: 2.6 %, 233 K: 3.2 %, 254 K: 2.3 %, 295 K: 2.4 %, 358 K: 3.6 %}
    weight: 0.29  # counts once with Poling and VDI
    source: McGarry, Ind. Eng. Chem. Process Des. Dev. 22, 313 (1983), as in chemicals 1.5.2
  - form: antoine_ln  # ln P = A − B/(T + C)
    of: P
    constants: {A: 21.130662, B: 1974.8651, C: -26.667}
    unit: Pa
    T_unit: K
    range: [229.6 K, 236.4 K]
    uncertainty: 6.6 %
    source: NIST Chemistry WebBook (SRD 69), as in chemicals 1.5.2

  # Liquid density
  - form: ppds_density  # rho_c + A τ^0.35 + B τ^(2/3) + C τ + D τ^(4/3)
    of: rho_l
    constants: {A: 904.1321, B: 874.1686, C: -1176.1342, D: 881.006, Tc: 369.28, rho_c: 520}
    unit: kg/m^3
    range: [115.742 K, 369.28 K]  # assumed: the source's range is not in the package
    uncertainty: {116 K: 0.99 %, 170 K: 0.72 %, 277 K: 0.72 %, 304 K: 0.86 %, 331 K: 1.4 %, 358 K: 2.7 %}
    weight: 0.75  # counts once with another part of this book
    source: VDI Heat Atlas, 2nd ed. (2010), as in chemicals 1.5.2

  # Heat of vaporization
  - form: ppds_vaporization  # ΔHv/R = Tc (A τ^(1/3) + B τ^(2/3) + C τ + D τ² + E τ⁶)
    of: dH_vap
    constants: {A: 5.95795, B: 7.77266, C: -4.647429, D: 0.074274, E: 4.096136, Tc: 369.28}
    range: [115.742 K, 369.28 K]  # assumed: the source's range is not in the package
    uncertainty: {116 K: 39 %, 143 K: 16 %, 170 K: 6.6 %, 197 K: 4.2 %, 277 K: 4.2 %, 304 K: 5.8 %, 331 K: 12 %, 358 K: 23 %}
    weight: 0.75  # counts once with another part of this book
    source: VDI Heat Atlas, 2nd ed. (2010), as in chemicals 1.5.2

  # Ideal-gas heat capacity
  - form: trc_gas_cp  # Cp/R = a0 + (a1/T²) exp(−a2/T) + a3 y² + [a4 − a5/(T − a7)²] y⁸, y = (T − a7)/(T + a6)
    of: Cp_ideal
    constants: {a0: 4, a1: 142000, a2: 434, a3: 9.599, a4: 0.876, a5: -5880000, a6: 175, a7: 78}
    range: [50 K, 1500 K]
    uncertainty: {92 K: 12 %, 119 K: 5.7 %, 154 K: 3.6 %, 257 K: 2.4 %, 923 K: 2.5 %}
    source: TRC, Thermodynamics of Organic Compounds in the Gas State (1994), as in chemicals 1.5.2
  - form: polynomial  # A + B T + C T² + … + G T⁶
    of: Cp_ideal
    constants: {A: 3.164, B: 0.010422, C: 1.179e-05, D: -2.65e-08, E: 1.222e-11}
    unit: R
    T_unit: K
    range: [50 K, 1000 K]
    uncertainty: {92 K: 12 %, 119 K: 5.7 %, 154 K: 3.6 %, 257 K: 2.4 %, 923 K: 2.5 %}
    source: Poling et al., The Properties of Gases and Liquids, 5th ed. (2000), as in chemicals 1.5.2

  # Second virial coefficient
  - form: crc_virial  # A + B x + C x² + D x³ + E x⁴, x = 298.15/T − 1
    of: B
    constants: {A: -347, B: -575, C: 187}
    unit: cm^3/mol
    range: [298 K, 378 K]  # assumed: the source's range is not in the package
    uncertainty: 30 %
    source: CRC Handbook of Chemistry and Physics, 95th ed. (2014), as in chemicals 1.5.2

  # Speed of sound
  - form: polynomial  # A + B T
    of: w_l
    constants: {A: 2029.6, B: -5.1464}
    unit: m/s
    T_unit: K
    range: [148 K, 259 K]
    uncertainty: 7.5 %
    kind: estimated
    source: A regression on other liquids' measured speeds of sound

  # Tables
  - file: data/saturation.csv
    kind: evaluated
    uncertainty: {P: 2.6 %, rho_l: 0.72 %, rho_g: 5.7 %, dH_vap: 4.1 %}
    weight: 0.5  # counts once with VDI's equations
    source: VDI Heat Atlas, 2nd ed., Springer (2010), as converted to SI in the package chemicals 1.5.2
  - file: data/ideal_gas.csv
    kind: evaluated
    weight: 0  # it is 2.3% high at 500 K, against the other books
    source: Chase et al., NIST-JANAF Thermochemical Tables (NIST SRD 13), as in the package janaf 1.4.0
  - file: data/liquid_heat_capacity.csv
    kind: evaluated
    uncertainty: {Cp_l: 5.4 %}
    source: Named in each row
