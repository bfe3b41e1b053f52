format: 1
citation: >-
  D. N. Seshadri, D. S. Viswanath and N. R. Kuloor, "Thermodynamic properties of phosgene",
  Journal of the Indian Institute of Science
transcription: Model-labelled from OCR text, errors included. No scan was available.

conventions:  # not printed; recovered from the digits of the four papers of this series
  gas_constant: 0.082054 L atm/(mol K)
  cal_per_litre_atm: 24.205
  ice_point: 273.16 K
  saturated_enthalpy_uses: vapour_pressure

constants:
  M [g/mol]: 98 924
  Tc [K]: 455.16
  Pc [atm]: 56.0
  rho_c [g/cm^3]: 0.52

equations:
  - label: Equation 1
    of: P
    form: inverse_quadratic
    unit: atm
    range: [273.16, 455.16]
    used: false  # quoted from Germann and Taylor for comparison
    constants:
      a: 4.4659
      b: -1207.9
      c: 13297
  - label: Equation 2
    of: P
    form: extended_quadratic
    unit: atm
    range: [215.48, 280.71]  # below 1 atm
    constants:
      a: 7.7994
      b: 1690 3
      c: 7.8981e-3
      d: 5.5847e-6
    stated:
      max_deviation: 0.1
  - label: Equation 3
    of: P
    form: kirchhoff
    unit: atm
    range: [280.71, 455.16]
    constants:
      a: 3.7349229
      b: -1290.8709
      c: 0.41355479
      d: -5.5134925e-4
    stated:
      mean_deviation: 0.1
      max_deviation: 0.23
  - label: Equation 4
    of: Cp_ideal
    form: cubic
    unit: cal/(mol K)
    range: [200, 600]  # not printed; these data span the tables
    constants:
      a: 3.3388
      b: 5.6707e-2
      c: -8.8784e-5
      d: 5.4200e-3
    stated:
      mean_deviation: 0.02
      max_deviation: 0.03

equation_of_state:
  form: ten_constant
  constants:
    - k: 5.475
    - b: 0.04516972
    - A2: -16.059997
    - B3: 1.2038081e-2
    - C2: 142.96485
    - A3: 2.0331332
    - B3: -1.3197412e-3
    - C3: -22.568742
    - A4: -9.005015e-2
    - B5: 5.0038055e-6
    - C5: 3.849143e-2

measured:  # rows of saturated.csv, in K, that are smoothed measurements
  P: [[215, 455.16]]
  V_l: [[215, 455]]
  V_g: [[333, 455]]

stated:
  pressures:
    mean_deviation: 1.23
    max_deviation: 3.08

notes:
  - The heats of vaporization come from the Clapeyron equation.
  - The two minus signs of Equation 2 read as '='; the form holds them.
  - The text gives 454.96 K and 454.76 K for the meniscus, and 55.3 and 55.6 atm for Pc.
  - The smoothed densities are said to lie within 1% of the raw data, and the calculated heat of
    vaporization within 2% of that measured at the boiling point, 280.71 K.
  - Table 1 is survey_critical.csv, 2 survey_vapour_pressure.csv, 3 pressures.csv,
    4 saturated.csv, 4a simpson.csv and 5 superheated.csv.
