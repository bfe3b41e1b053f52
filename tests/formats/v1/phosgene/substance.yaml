format: 1
name: phosgene
formula: COCl2

critical:
  T: 455 K
  P: 5.6742 MPa
  V: 190 cm^3/mol
  source: Mathews, Chem. Rev. 72, 71 (1972), as in the package chemicals 1.5.2

reference:
  dH_f0: -218.372 kJ/mol
  H298_minus_H0: 12.867 kJ/mol
  S298: 283.796 J/(mol K)
  P: 1 bar
  source: Chase et al., NIST-JANAF Thermochemical Tables (NIST SRD 13), as in the package janaf 1.4.0

datasets:
  - file: papers/seshadri/saturated.csv
    kind: evaluated
    source: "Seshadri, Viswanath and Kuloor, Table 4: smoothed from Giauque and Jones, Paterno and Mazzucchelli, and the International Critical Tables"
  - file: data/ideal_gas.csv
    kind: evaluated
    source: Chase et al., NIST-JANAF Thermochemical Tables (NIST SRD 13), as in the package janaf 1.4.0
  - file: data/formation_enthalpy.csv
    kind: evaluated
    source: Ruscic et al., Active Thermochemical Tables 1.112, as in the package chemicals 1.5.2
