# Finished points, as from a paper: checks, fits and figures without any reduction.
format: 1
title: Carbon dioxide + toluene from the literature

# What you leave out (M, Tc, Pc, omega) is looked up by the name, or by `cas`.
components:
  carbon dioxide: {}
  toluene: {}

systems:
  co2-toluene:                     # one system for each source keeps their fits apart
    components: [carbon dioxide, toluene]
    origin: simulated              # write `published` when the points are a paper's
    # A table, a workbook or a ThermoML file, or a list of them.
    # Lines that start with # above a table's header go into the captions: put the citation there.
    points: points.csv
    # If the table's headers are not Tieline's:
    # columns: {x1: x_carbon dioxide, y1: y_carbon dioxide}
    uncertainties: {T: 0.05 K, P: 0.01 MPa, x: 0.001, y: 0.0002}   # standard, so halve those given with k = 2
    models:
      peng-robinson: {mixing: vdw1}   # fits k on each isotherm
      # wong-sandler: {mixing: wong-sandler}
