format: 1
citation: >-
  D. N. Seshadri, D. S. Viswanath and N. R. Kuloor, "Thermodynamic properties of carbon
  tetrachloride", Indian Institute of Science, Bangalore; received 5 February 1966
transcription: Model-labelled from OCR text, errors included. No scan was available.

conventions:  # not printed; recovered from the digits of the four papers of this series
  gas_constant: 0.082054 L atm/(mol K)
  cal_per_litre_atm: 24.205
  ice_point: 273.16 K

constants:
  Tc [K]: 556.36
  Pc [atm]: 45.0
  Vc [cm^3/mol]: 276.0
  T_ref [K]: 298.16  # the saturated vapour
  H_ref [cal/mol]: -9699.61
  S_ref [cal/(mol K)]: 77.65

equations:
  - label: Equation 1.a
    of: P
    form: antoine
    unit: mmHg
    range: [273, 349.9]  # below 1 atm
    constants:
      a: 6.89406
      b: 1219.58
      c: 227.16
  - label: Equation 1.b
    of: P
    form: kirchhoff
    unit: atm
    range: [349.9, 556.36]
    constants:
      a: 61.37647
      b: -3632.894766
      c: -21.46100899
      d: 1.028807543e-2
    stated:
      mean_deviation: 0.2
      max_deviation: 0.63
  - label: Equation 2
    of: Cp_ideal
    form: cubic
    unit: cal/(mol K)
    range: [250, 800]  # not printed; these data span the tables
    constants:
      a: 9.288
      b: 5.099e-2
      c: -5.729e-5
      d: 2.257e-8
    stated:
      mean_deviation: 0.2
      max_deviation: 0.36

equation_of_state:
  form: nine_constant
  constants:
    k: 5.475
    b: 0.05755953
    A2: -26.19011895
    A3: 4.95628873
    A4: -0.38842449
    B2: 0.016924131
    B3: -0.00280089
    B5: 0.000028784
    C2: -428.5816275
    C3: 93.49053479

measured:  # rows of saturated.csv, in K, that are smoothed measurements
  P: [[273, 556.36]]
  V_l: [[273, 555]]
  V_g: [[273, 555]]
  dH_vap: [[273, 555]]

stated:
  pressures:
    max_deviation: 2.83
    mean_deviation: 0.654

notes:
  - Equations 1.a (Hildenbrand and McDonald) and 2 (Kobe and Kobe) are quoted from other work.
  - Table I is pressures.csv, Table II saturated.csv and Table III superheated.csv.
