format: 1
name: methylene chloride
formula: CH2Cl2

critical:
  T: 508 K
  u_T: 0.2 K
  P: 6.35 MPa
  u_P: 0.05 MPa
  V: 177 cm^3/mol
  u_V: 13 cm^3/mol
  source: CRC Handbook of Chemistry and Physics, 95th ed. (2014), as in the package chemicals 1.5.2

reference:
  dH_f0: -88.663 kJ/mol
  H298_minus_H0: 11.842 kJ/mol
  S298: 270.293 J/(mol K)
  P: 1 bar
  source: Chase et al., NIST-JANAF Thermochemical Tables (NIST SRD 13), as in the package janaf 1.4.0

datasets:
  - file: papers/seshadri/saturated.csv
    kind: evaluated
    source: "Seshadri, Viswanath and Kuloor (received 1966), Table I: smoothed from Dzung, Perry, Rex and Griffing et al."
  - file: data/ideal_gas.csv
    kind: evaluated
    source: Chase et al., NIST-JANAF Thermochemical Tables (NIST SRD 13), as in the package janaf 1.4.0
  - file: data/enthalpy_of_vaporization.csv
    kind: evaluated
    source: CRC Handbook of Chemistry and Physics, 95th ed. (2014), as in the package chemicals 1.5.2
  - file: data/formation_enthalpy.csv
    kind: evaluated
    source: Ruscic et al., Active Thermochemical Tables 1.112, as in the package chemicals 1.5.2
  - file: data/liquid_heat_capacity.csv
    kind: evaluated
    source: Named in each row; Cp of the liquid, as in the package chemicals 1.5.2
