# Fill in the blanks, then run `chlorotherm check` on this folder.
# Write every quantity with its unit. docs/substances.md lists all the keys.
format: 2
name: @NAME@
formula:  # such as CH3Cl
# cas: 74-87-3

# What is left out here is estimated from the data sets, with a wide uncertainty.
critical:
  T:  # such as 416.3 K
  P:  # such as 6.69 MPa
  rho:  # such as 363 kg/m^3; or give V, the molar volume
  source:  # a citation
  # Half-widths of 95% intervals, in a unit or in %. These are the defaults:
  # u_T: 0.3 %
  # u_P: 3 %
  # u_rho: 4 %

# boiling: {T: , u_T: , source: }
# melting: {T: , source: }

# kind is measured, evaluated (compiled or smoothed), estimated, or calculated (not fitted).
datasets:
  - file: data/saturation.csv  # vapour pressures and liquid densities
    kind: measured
    source:
  - file: data/ideal_gas.csv  # T and Cp_ideal, as far as the tables are to go
    kind: evaluated
    source:
  # A published equation or a spectrum may stand in for a file:
  # - {form: antoine, constants: {A: , B: , C: }, unit: bar, T_unit: K, range: [ , ], source: }
  # - {frequencies: [ , ], source: }

# Without a reference state, H and S are relative.
# reference:
#   dH_f0:  # formation enthalpy at 0 K
#   H298_minus_H0:  # of the ideal gas
#   S298:  # of the ideal gas, at the pressure P
#   P: 1 bar
#   source:

# Everything here has a default.
# recommended:
#   range: {T_min: 230 K, T_max: 600 K, P_max: 200 atm}
#   grid: {T: [300 K, 400 K], P: [1 bar, 10 bar], saturated_T: [250 K, 300 K]}
