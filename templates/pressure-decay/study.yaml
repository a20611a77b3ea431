# Pressure decay without a GC: gas goes from a reservoir into a cell that holds an involatile liquid.
# The vapour is taken to be the pure gas. If your liquid is volatile, start from pressure-decay-gc.
format: 1
title: Methane in hexadecane

# What you leave out is looked up by the name, or by `cas`.
components:
  methane: {}
  hexadecane: {Tc: 722.1 K, Pc: 14.8 bar, omega: 0.749}

apparatus:
  gas: methane
  reservoir_volume: 250 ± 0.2 mL   # each ± is a standard uncertainty; +/- does as well
  cell_volume: 100 ± 0.1 mL
  uncertainties:                   # of one reading: absolute, or in %
    T: 0.02 K
    P: 0.02 bar
    T_reservoir: 0.05 K
    P_reservoir: 0.01 bar
    m: 0.002 g
    V_liquid: 0.3 mL

systems:
  methane-hexadecane:
    components: [methane, hexadecane]
    origin: simulated              # delete this line when the ledger is your own
    # One row for each dose of gas, in order. Rows with the same `loading` share a liquid.
    # Without a V_liquid column, give the liquid a `density` above.
    runs: runs.csv
    # exclude: {A03: the stirrer had stopped}
    models:
      peng-robinson: {mixing: vdw1}   # fits k on each isotherm
