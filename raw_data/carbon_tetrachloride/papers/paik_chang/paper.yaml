format: 1
citation: >-
  W.-K. Paik and S. Chang, "Structure and properties of liquid carbon tetrachloride (Part I)",
  Seoul National University; received 18 February 1964
transcription: Model-labelled from OCR text, errors included. No scan was available.
theory: significant_structure

constants:
  # Table 1, the melting point
  Vm [cm^3/mol]: 92.12
  Pm [mmHg]: 8.45
  Tm [K]: 250.22
  dH_vap_m [cal/mol]: 8240
  # Table 2, the parameters
  Vs [cm^3/mol]: 89.39
  theta [K]: 53.53
  Es_over_R [K]: 4334.3
  a: 0.003758
  # Table 4, observed
  Tc [K]: 556.3

stated:
  saturated.V:
    max_deviation: 1.83
  saturated.P:
    max_deviation: 3.17

notes:
  - Table 3 is saturated.csv, 4 critical.csv and 5 surface_tension.csv.
  - 76.75 °C is marked as the boiling point.
