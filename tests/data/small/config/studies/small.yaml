# Simulated, not measured: a small study that has every kind of job.
format: 1
title: A small study

components:
  methane: {M: 16.043 g/mol, Tc: 190.56 K, Pc: 45.99 bar, omega: 0.011}
  carbon dioxide: {M: 44.01 g/mol, Tc: 304.13 K, Pc: 73.77 bar, omega: 0.2239}
  toluene: {M: 92.141 g/mol, Tc: 591.75 K, Pc: 41.08 bar, omega: 0.264}

apparatus:
  gas: methane
  reservoir_volume: 150 ± 0.1 mL
  cell_volume: 300 ± 0.3 mL
  uncertainties: {T: 0.1 K, P: 0.02 bar}

calibrations:
  methane: {standards: methane.csv, powers: [1], origin: simulated}
  toluene: {coefficients: {1: 2.0e-5}, unit: umol, origin: simulated}

systems:
  cell:
    components: [methane, toluene]
    origin: simulated
    runs: runs.csv
    peaks: peaks.csv
  table:
    components: [carbon dioxide, toluene]
    origin: simulated
    points: literature/*.csv
    models:
      one: {objective: pressure, temperature: constant}
      two: {mixing: vdw2, objective: pressure}
  predicted:
    components: [carbon dioxide, toluene]
    isotherms: [340 K]
    models:
      copy: {fixed_from: table/one}
