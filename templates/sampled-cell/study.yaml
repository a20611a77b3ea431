# A cell whose liquid and vapour are both sampled into a GC. No mass balance is needed.
format: 1
title: Carbon dioxide + toluene

# What you leave out (M, Tc, Pc, omega) is looked up by the name, or by `cas`.
components:
  carbon dioxide: {}
  toluene: {}

apparatus:
  replicate_tolerance: 1 %         # how far an injection may lie from its point's mean
  uncertainties: {T: 0.02 K, P: 0.005 MPa}   # standard uncertainties of one reading

# One curve for each component. Powers [1] make a line through zero, [0, 1] add an intercept, [1, 2] bend it.
# Delete each `origin` when the standards are your own.
calibrations:
  carbon dioxide: {standards: standards/carbon-dioxide.csv, powers: [1], origin: simulated}
  toluene: {standards: standards/toluene.csv, powers: [1], origin: simulated}

systems:
  co2-toluene:
    components: [carbon dioxide, toluene]
    origin: simulated              # delete this line when the readings are your own
    runs: runs.csv                 # T and P of each point
    peaks: peaks.csv               # to read the GC's own exports, see the template pressure-decay-gc
    models:
      one-parameter: {mixing: vdw1}
      two-parameters: {mixing: vdw2}
