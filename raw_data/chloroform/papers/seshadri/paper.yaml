format: 1
citation: >-
  D. N. Seshadri, D. S. Viswanath and N. R. Kuloor, "Thermodynamic properties of chloroform",
  Indian Institute of Science, Bangalore; received 30 January 1968
transcription: Model-labelled from OCR text, errors included. No scan was available.

conventions:  # not printed; recovered from the digits of the four papers of this series
  gas_constant: 0.082054 L atm/(mol K)
  cal_per_litre_atm: 24.205
  ice_point: 273.16 K
  saturated_enthalpy_uses: vapour_pressure

constants:
  Tc [K]: 536 71
  Pc [atm]: 54.0
  rho_c [g/cm^3]: 0.50
  dH_f0 [kcal/mol]: -22.8
  CS [cal/(mol K)]: 25.30
  CH [cal/mol]: -22915

equations:
  - label: Equation 1
    of: P
    form: kirchhoff
    unit: atm
    range: [275, 340]
    constants:
      a: -29.593966
      b: -1025.8492
      c: 14.881037
      d: -1.4702661e-2
    stated:
      mean_deviation: 0.75
      max_deviation: 1.43
  - label: Equation 2
    of: P
    form: kirchhoff
    unit: atm
    range: [340, 536.71]
    constants:
      a: 14 0880803
      b: -1958.5807
      c: -3.3974131
      d: 1.06028811e-3
    stated:
      mean_deviation: 0.58
      max_deviation: 1.52
  - label: Equation 4
    of: Cp_ideal
    form: cubic
    unit: cal/(mol K)
    range: [250, 1500]
    constants:
      a: 7.1033
      b: 3.6969e-2
      c: -2.9613e-5
      d: 8.4214e-9
    stated:
      mean_deviation: 0.43
      max_deviation: 1.1

equation_of_state:
  form: nine_constant
  constants:
    k: 5.475
    b: 6.054802e-2
    A2: -21.5847159
    B2: 1.31856963e-2
    C2: 30.306821
    A3: 3.17370469
    B3: -1.4828215e-3
    C3: 5.4014024
    A4: -1.93684745e-1
    B5: -1.19430307e-5
  stated:  # pressures at the measured vapour volumes
    mean_deviation: 1.27
    max_deviation: 2.70

measured:  # rows of saturated.csv, in K, that are smoothed measurements
  P: [[275, 535]]
  V_l: [[275, 334], [505, 535]]  # between these, read off a curve
  V_g: [[482, 535]]
  dH_vap: [[273, 330]]

notes:
  - Above 330 K the heats of vaporization come from the Clapeyron equation, which is said to meet
    the smoothed measurements within 0.5% on average and 1.5% at most.
  - Table 1 is survey_critical.csv, 2 survey_vapour_pressure.csv, 3 survey_liquid_density.csv,
    4 simpson.csv, 5 saturated.csv and 6 superheated.csv.
