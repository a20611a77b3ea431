# A view cell: a weighed mixture is expanded until its first bubble or drop shows.
# The masses give the composition, so there is no GC and no volume.
format: 1
title: Bubble points of carbon dioxide + toluene

# What you leave out (M, Tc, Pc, omega) is looked up by the name, or by `cas`.
components:
  carbon dioxide: {}
  toluene: {}

apparatus:
  uncertainties: {T: 0.03 K, P: 0.1 bar, m: 0.002 g}   # standard uncertainties of one reading

systems:
  co2-toluene:
    components: [carbon dioxide, toluene]
    origin: simulated              # delete this line when the ledger is your own
    # A mass for each component on each row. `phase` is bubble or dew.
    # Rows with the same `loading` share their weighings.
    runs: runs.csv
    models:
      peng-robinson: {mixing: vdw1, temperature: constant}   # one k for all isotherms
