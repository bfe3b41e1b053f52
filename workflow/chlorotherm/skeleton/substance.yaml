# Fill in the blanks, then run `chlorotherm check` on this folder.
# Write every quantity with its unit. docs/data-format.md lists all the keys.
format: 1
name: @NAME@
formula:  # such as CH3Cl

critical:
  T:  # such as 416.3 K
  P:  # such as 6.69 MPa
  rho:  # such as 363 kg/m^3; or give V, the molar volume
  source:  # a citation
  # Half-widths of 95% intervals, in a unit or in %. These are the defaults:
  # u_T: 0.1 %
  # u_P: 1 %
  # u_rho: 2 %

# kind is measured, evaluated (compiled or smoothed) or calculated (not fitted, unless given a weight).
datasets:
  - file: data/saturation.csv  # T and P at four temperatures or more, T and rho_l at three or more
    kind: measured
    source:
  - file: data/ideal_gas.csv  # T and Cp_ideal, as far as the tables are to go
    kind: evaluated
    source:

# Without a reference state, H and S are relative.
# reference:
#   dH_f0:  # formation enthalpy at 0 K
#   H298_minus_H0:  # of the ideal gas
#   S298:  # of the ideal gas, at the pressure P
#   P: 1 bar
#   source:

# Melting-point data add the significant-structure theory of the liquid.
# melting: {T: , P: , V_l: , dH_vap: , source: }

# Everything here has a default.
# recommended:
#   range: {T_min: 230 K, T_max: 600 K, P_max: 200 atm, reduced_density_max: 1.5}
#   grid: {T: [300 K, 400 K], P: [1 bar, 10 bar], saturated_T: [250 K, 300 K]}
#   forms: {vapour_pressure: wagner, heat_capacity: einstein, equation_of_state: ten_constant}
#   martin_hou: {m: 1.0 atm/K, T_B: 940 K, T_prime: 335 K, beta: 3.2, n: 2, k: 5.475}
#   seed: 0
