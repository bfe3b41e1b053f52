format: 1
name: carbon tetrachloride
formula: CCl4

critical:
  T: 556.5 K
  u_T: 0.3 K
  P: 4.57 MPa
  u_P: 0.07 MPa
  V: 276 cm^3/mol
  u_V: 9 cm^3/mol
  source: CRC Handbook of Chemistry and Physics, 95th ed. (2014), as in the package chemicals 1.5.2

reference:
  dH_f0: -93.806 kJ/mol
  H298_minus_H0: 17.238 kJ/mol
  S298: 309.809 J/(mol K)
  P: 1 bar
  source: Chase et al., NIST-JANAF Thermochemical Tables (NIST SRD 13), as in the package janaf 1.4.0

melting:
  T: 250.22 K
  P: 8.45 mmHg
  V_l: 92.12 cm^3/mol
  dH_vap: 8240 cal/mol
  source: Paik and Chang (received 1964), Table 1

datasets:
  - file: papers/seshadri/saturated.csv
    kind: evaluated
    source: "Seshadri, Viswanath and Kuloor (received 1966), Table II: smoothed from Young, Hildenbrand and McDonald, Mills, and the International Critical Tables"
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
