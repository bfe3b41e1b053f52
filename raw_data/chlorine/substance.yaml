# Made by `python -m benchmarks.shipped_folders`: what `chlorotherm add --from-handbooks` writes,
# with the reference state and the tables at the end. Uncertainties are 95% half-widths.
format: 2
name: chlorine
formula: Cl2
cas: 7782-50-5

critical:
  # 416.865 (REFPROP); 417 (Mathews, ChemSep, PSRK); 416.96 (VDI); 416.933 (WebBook); 417.15 (Pina-
  # Martinez, Yaws)
  T: 416.865 K
  u_T: 0.083 K
  # 7.6424 (REFPROP); 7.7007 (Mathews, PSRK); 7.7 (ChemSep); 7.991 (VDI); 7.98539 (WebBook); 7.71
  # (Pina-Martinez); 7.711 (Yaws)
  P: 7.6424 MPa
  u_P: 0.25 %
  # 124.069 (REFPROP); 124 (Mathews, ChemSep, Pina-Martinez, PSRK); 122.887 (VDI); 122.935
  # (WebBook); 123.75 (Yaws)
  V: 124.069 cm^3/mol
  u_V: 0.4 %
  source: Huber et al., Ind. Eng. Chem. Res. 61, 15449 (2022), NIST REFPROP, as in chemicals 1.5.2

boiling:
  # 239.198 (REFPROP); 239.11 (CRC, CAS); 239.12 (ChemSep, Yaws); 239.5 (WebBook)
  T: 239.198 K
  u_T: 0.28 K
  source: Huber et al., Ind. Eng. Chem. Res. 61, 15449 (2022), NIST REFPROP, as in chemicals 1.5.2

melting:
  # 171.65 (CRC); 172.233 (Staveley); 172.12 (ChemSep); 172.15 (VDI, Bradley); 167.65 (CAS)
  T: 172.233 K
  source: Staveley et al., Cryogenics 21, 131 (1981), as in chemicals 1.5.2

reference:
  dH_f0: 0 kJ/mol
  H298_minus_H0: 9.181 kJ/mol
  S298: 223.079 J/(mol K)
  P: 1 bar
  source: Chase et al., NIST-JANAF Thermochemical Tables (NIST SRD 13), as in the package janaf 1.4.0

datasets:
  # Vapour pressure
  - form: antoine  # log₁₀ P = A − B/(T + C)
    of: P
    constants: {A: 9.0628, B: 861.34, C: -26.82}
    unit: Pa
    T_unit: K
    range: [176.31 K, 255.79 K]
    uncertainty: {176 K: 32 %, 203 K: 9.2 %, 220 K: 4.6 %, 256 K: 4.9 %}
    weight: 0.5  # counts once with Landolt
    source: Poling et al., The Properties of Gases and Liquids, 5th ed. (2000), as in chemicals 1.5.2
  - form: antoine_ln  # ln P = A − B/(T + C)
    of: P
    constants: {A: 20.86786818, B: 1983.308644, C: -26.819}
    unit: Pa
    T_unit: K
    range: [176 K, 256 K]
    uncertainty: {176 K: 67 %, 203 K: 19 %, 220 K: 9.8 %, 256 K: 10 %}
    weight: 0.6  # counts once with Poling
    source: Landolt-Börnstein IV/20, Vapor Pressure of Chemicals (1999-2001), as in chemicals 1.5.2
  - form: dippr_101  # exp(A + B/T + C ln T + D T^E)
    of: P
    constants: {A: 71.334, B: -3855, C: -8.5171, D: 0.012378, E: 1}
    unit: Pa
    range: [172.12 K, 417.15 K]
    uncertainty: {172 K: 49 %, 198 K: 18 %, 224 K: 6.6 %, 327 K: 7.2 %, 404 K: 12 %}
    source: Perry's Chemical Engineers' Handbook, 8th ed. (2007), as in chemicals 1.5.2
  - form: wagner  # ln(P/Pc) = (A τ + B τ^1.5 + C τ^2.5 + D τ⁵)/Tr
    of: P
    constants: {A: -6.43911, B: 1.48278, C: -1.21184, D: -2.02926, Tc: 416.96, Pc: 7991000}
    unit: Pa
    range: [172.15 K, 416.96 K]
    uncertainty: {172 K: 36 %, 198 K: 13 %, 224 K: 4.8 %, 301 K: 5.9 %, 404 K: 22 %}
    weight: 0.6  # counts once with another part of this book
    source: VDI Heat Atlas, 2nd ed. (2010), as in chemicals 1.5.2
  - form: antoine_ln  # ln P = A − B/(T + C)
    of: P
    constants: {A: 21.386733, B: 2233.4891, C: -12.791}
    unit: Pa
    T_unit: K
    range: [239.4 K, 400.3 K]
    uncertainty: {239 K: 11 %, 311 K: 9.8 %, 400 K: 15 %}
    source: NIST Chemistry WebBook (SRD 69), as in chemicals 1.5.2
  - form: dippr_101  # exp(A + B/T + C ln T + D T^E)
    of: P
    constants: {A: 45.776, B: -3292.7, C: -3.7926, D: 4.9863e-06, E: 2}
    unit: Pa
    range: [169.02 K, 417.15 K]
    uncertainty: {172 K: 48 %, 198 K: 17 %, 224 K: 6.7 %, 327 K: 7.3 %, 404 K: 12 %}
    source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

  # Liquid density
  - form: dippr_105  # A/B^(1 + (1 − T/C)^D)
    of: rho_l
    constants: {A: 2230, B: 0.27645, C: 417.15, D: 0.2926}
    unit: mol/m^3
    range: [172.12 K, 417.15 K]
    uncertainty: {172 K: 2 %, 224 K: 1.4 %, 327 K: 1.5 %, 353 K: 2 %, 404 K: 5.4 %}
    source: Perry's Chemical Engineers' Handbook, 8th ed. (2007), as in chemicals 1.5.2
  - form: ppds_density  # rho_c + A τ^0.35 + B τ^(2/3) + C τ + D τ^(4/3)
    of: rho_l
    constants: {A: 908.9019, B: 948.0463, C: -1353.2681, D: 1093.5278, Tc: 416.96, rho_c: 577}
    unit: kg/m^3
    range: [172.233 K, 416.96 K]  # assumed: the source's range is not in the package
    uncertainty: {172 K: 2 %, 224 K: 1.3 %, 327 K: 1.3 %, 353 K: 1.8 %, 404 K: 4.9 %}
    weight: 0.6  # counts once with another part of this book
    source: VDI Heat Atlas, 2nd ed. (2010), as in chemicals 1.5.2
  - form: dippr_105  # A/B^(1 + (1 − T/C)^D)
    of: rho_l
    constants: {A: 1.8293, B: 0.25, C: 417.16, D: 0.26753}
    unit: kmol/m^3
    range: [172.12 K, 417.15 K]
    uncertainty: {172 K: 2 %, 224 K: 1.4 %, 327 K: 1.4 %, 353 K: 1.9 %, 404 K: 5.1 %}
    source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

  # Heat of vaporization
  - form: dippr_106  # A τ^(B + C Tr + D Tr² + E Tr³)
    of: dH_vap
    constants: {A: 30680, B: 0.8458, Tc: 417.15, C: -0.9001, D: 0.453}
    unit: J/mol
    range: [172.12 K, 417.15 K]
    uncertainty: {172 K: 7.5 %, 198 K: 4.6 %, 301 K: 4.6 %, 327 K: 6.2 %, 353 K: 10 %, 404 K: 28 %}
    weight: 0.5  # counts once with ChemSep
    source: Perry's Chemical Engineers' Handbook, 8th ed. (2007), as in chemicals 1.5.2
  - form: ppds_vaporization  # ΔHv/R = Tc (A τ^(1/3) + B τ^(2/3) + C τ + D τ² + E τ⁶)
    of: dH_vap
    constants: {A: 5.11396, B: 5.49446, C: -1.638879, D: -2.194771, E: 4.360453, Tc: 416.96}
    range: [172.233 K, 416.96 K]  # assumed: the source's range is not in the package
    uncertainty: {172 K: 8 %, 198 K: 4.9 %, 301 K: 4.9 %, 327 K: 6.5 %, 353 K: 11 %, 404 K: 29 %}
    weight: 0.6  # counts once with another part of this book
    source: VDI Heat Atlas, 2nd ed. (2010), as in chemicals 1.5.2
  - form: dippr_106  # A τ^(B + C Tr + D Tr² + E Tr³)
    of: dH_vap
    constants: {A: 29601000, B: 0.77334, Tc: 417, C: -1.0279, D: 0.93368, E: -0.2926}
    unit: J/kmol
    range: [172.12 K, 416.75 K]
    uncertainty: {172 K: 6.4 %, 198 K: 3.9 %, 301 K: 3.9 %, 327 K: 5.4 %, 353 K: 9.1 %, 404 K: 25 %}
    weight: 0.5  # counts once with Perry
    source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

  # Liquid heat capacity
  - form: dippr_100  # A + B T + C T² + … + G T⁶
    of: Cp_l
    constants: {A: 63936, B: 46.35, C: -0.1623}
    unit: J/(kmol K)
    T_unit: K
    range: [172.12 K, 239.12 K]
    uncertainty: {172 K: 4.7 %, 239 K: 5.6 %}
    source: Perry's Chemical Engineers' Handbook, 8th ed. (2007), as in chemicals 1.5.2
  - form: chemsep_16  # A + exp(B/T + C + D T + E T²)
    of: Cp_l
    constants: {A: 66547, B: 12488, C: -246.3, D: -2.7266, E: -0.021518}
    unit: J/(kmol K)
    range: [172.12 K, 239.12 K]
    uncertainty: {172 K: 5.4 %, 239 K: 6.4 %}
    source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

  # Ideal-gas heat capacity
  - form: trc_gas_cp  # Cp/R = a0 + (a1/T²) exp(−a2/T) + a3 y² + [a4 − a5/(T − a7)²] y⁸, y = (T − a7)/(T + a6)
    of: Cp_ideal
    constants: {a0: 3.5, a1: 574000, a2: 784, a3: 4.064, a4: -3.157, a5: 50780000, a6: 723, a7: 123}
    range: [50 K, 5000 K]
    uncertainty: {104 K: 9.1 %, 135 K: 4.2 %, 174 K: 2.9 %, 225 K: 2.5 %, 1042 K: 2 %}
    weight: 0.8  # counts once with WebBook
    source: TRC, Thermodynamics of Organic Compounds in the Gas State (1994), as in chemicals 1.5.2
  - form: polynomial  # A + B T + C T² + … + G T⁶
    of: Cp_ideal
    constants: {A: 3.056, B: 0.0053708, C: -8.098e-06, D: 5.693e-09, E: -1.5256e-12}
    unit: R
    T_unit: K
    range: [50 K, 1000 K]
    uncertainty: {104 K: 9.1 %, 134 K: 4.3 %, 172 K: 2.9 %, 221 K: 2.5 %, 1000 K: 2.4 %}
    source: Poling et al., The Properties of Gases and Liquids, 5th ed. (2000), as in chemicals 1.5.2
  - form: shomate  # A + B t + C t² + D t³ + E/t², t = T/1000
    of: Cp_ideal
    constants: {A: 33.0506, B: 12.2294, C: -12.0651, D: 4.38533, E: -0.159494}
    unit: J/(mol K)
    range: [298 K, 1000 K]
    uncertainty: 2.4 %
    weight: 0.5  # counts once with TRC
    source: NIST Chemistry WebBook (SRD 69), as in chemicals 1.5.2
  - form: chemsep_16  # A + exp(B/T + C + D T + E T²)
    of: Cp_ideal
    constants: {A: 28958, B: -398.03, C: 10.125, D: -0.0010681, E: 3.8414e-07}
    unit: J/(kmol K)
    range: [50 K, 1500 K]
    uncertainty: {104 K: 9.1 %, 135 K: 4.2 %, 174 K: 2.9 %, 225 K: 2.5 %, 1042 K: 2 %}
    source: Kooijman and Taylor, ChemSep pure component data 8.3 (2021), as in chemicals 1.5.2

  # Second virial coefficient
  - form: crc_virial  # A + B x + C x² + D x³ + E x⁴, x = 298.15/T − 1
    of: B
    constants: {A: -303, B: -555, C: 9, D: 329, E: 68}
    unit: cm^3/mol
    range: [298 K, 378 K]  # assumed: the source's range is not in the package
    uncertainty: 30 %
    source: CRC Handbook of Chemistry and Physics, 95th ed. (2014), as in chemicals 1.5.2

  # Speed of sound
  - form: polynomial  # A + B T
    of: w_l
    constants: {A: 2086.2, B: -4.3595}
    unit: m/s
    T_unit: K
    range: [258 K, 275 K]
    uncertainty: 11 %
    kind: estimated
    source: A regression on other liquids' measured speeds of sound

  # Tables
  - file: data/saturation.csv
    kind: evaluated
    uncertainty: {P: 9.1 %, rho_l: 1.7 %, rho_g: 12 %, dH_vap: 7.3 %}
    weight: 0.5  # counts once with VDI's equations
    source: VDI Heat Atlas, 2nd ed., Springer (2010), as converted to SI in the package chemicals 1.5.2
  - file: data/ideal_gas.csv
    kind: evaluated
    uncertainty: {Cp_ideal: 2.5 %}
    weight: 0.5  # counts once with TRC
    source: Chase et al., NIST-JANAF Thermochemical Tables (NIST SRD 13), as in the package janaf 1.4.0
  - file: data/enthalpy_of_vaporization.csv
    kind: evaluated
    uncertainty: {dH_vap: 4.6 %}
    source: CRC Handbook of Chemistry and Physics, 95th ed. (2014), as in the package chemicals 1.5.2
  - file: data/liquid_heat_capacity.csv
    kind: evaluated
    uncertainty: {Cp_l: 5.6 %}
    source: Named in each row
