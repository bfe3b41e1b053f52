format: 1
citation: >-
  D. N. Seshadri, D. S. Viswanath and N. R. Kuloor, "Thermodynamic properties of methylene
  chloride", Indian Institute of Science, Bangalore; received 5 November 1966
transcription: Model-labelled from OCR text, errors included. No scan was available.

conventions:  # not printed; recovered from the digits of the four papers of this series
  gas_constant: 0.082054 L atm/(mol K)
  cal_per_litre_atm: 24.205
  ice_point: 273.16 K

constants:
  Tc [K]: 510.0
  Pc [atm]: 60.0
  Vc [L/mol]: 0.181
critical_volume_from: diameter

equations:
  - label: Equation 1
    of: P
    form: kirchhoff
    unit: atm
    range: [250, 510]
    constants:
      a: -43.339853
      b: -138.496091
      c: 19.09293135
      d: -1.23646264e-2
    stated:
      mean_deviation: 0.25
      max_deviation: 0.9
  - label: Equation 2
    of: Cp_ideal
    form: cubic
    unit: cal/(mol K)
    range: [273, 1500]
    constants:
      a: 7.1083
      b: 3.6969e-2
      c: -2.9613e-5
      d: 8.4214e-9
    stated:
      mean_deviation: 0.15
      max_deviation: 0.46
  - label: Equation 3
    of: dH_vap
    form: watson
    unit: cal/mol  # by the nomenclature
    range: [250, 510]
    constants:
      lambda0: 9.062
      n: 0.41
    stated:
      mean_deviation: 0.04
      max_deviation: 0.1

equation_of_state:
  form: ten_constant
  constants:
    k: 5.475
    b: 3.307556e-2
    A2: -16.355163
    B2: 1.1851555e-2
    C2: -333.17645
    A3: 2.1346826
    B3: -1.412630e-3
    C3: 54.635205
    A4: -0.11580094
    B5: 7.3944412e-6
    C5: -0.11707260

measured:  # rows of saturated.csv, in K, that are smoothed measurements; the data end at 343 K
  P: [[260, 343]]
  V_l: [[260, 343]]
  V_g: [[260, 343]]

stated:
  liquid_heat_capacity:
    max_deviation: 3.1
    mean_deviation: 1.00

notes:
  - Every tabulated heat of vaporization comes from Equation 3, so none counts as a measurement.
  - Table I is saturated.csv, II superheated.csv, III simpson.csv and IV liquid_heat_capacity.csv.
