format: 1
name: chloroform
formula: CHCl3

critical:
  T: 536 K
  u_T: 0.4 K
  P: 5.5 MPa
  u_P: 0.2 MPa
  V: 237 cm^3/mol
  u_V: 7 cm^3/mol
  source: CRC Handbook of Chemistry and Physics, 95th ed. (2014), as in the package chemicals 1.5.2

reference:
  dH_f0: -98.275 kJ/mol
  H298_minus_H0: 14.153 kJ/mol
  S298: 295.620 J/(mol K)
  P: 1 bar
  source: Chase et al., NIST-JANAF Thermochemical Tables (NIST SRD 13), as in the package janaf 1.4.0

datasets:
  - file: papers/seshadri/saturated.csv
    kind: evaluated
    source: "Seshadri, Viswanath and Kuloor (received 1968), Table 5: smoothed from Stull, Herz and Neukirch, and others"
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
