format: 1
title: Carbon dioxide + two fluorinated monomers

components:
  carbon dioxide: {M: 44.01 g/mol, Tc: 304.10 K, Pc: 73.80 bar, omega: 0.225}
  HDFDA:
    formula: C13H7F17O2
    estimate:
      joback: {groups: {=CH2: 1, =CH-: 1, -COO-: 1, -CH2-: 2, ">C<": 8, -F: 17}}
      modified-joback: {groups: {=CH2: 1, =CH-: 1, -COO-: 1, -CH2-: 2, -CF2-: 7, -CF3: 1}}
      constantinou-gani: {groups: {CH2=CH: 1, COO: 1, CH2: 2, CF2: 7, CF3: 1}}
  HDFDMA:
    formula: C14H9F17O2
    estimate:
      joback: {groups: {=CH2: 1, =C<: 1, -CH3: 1, -COO-: 1, -CH2-: 2, ">C<": 8, -F: 17}}
      modified-joback: {groups: {=CH2: 1, =C<: 1, -CH3: 1, -COO-: 1, -CH2-: 2, -CF2-: 7, -CF3: 1}}
      constantinou-gani: {groups: {CH2=C: 1, CH3: 1, COO: 1, CH2: 2, CF2: 7, CF3: 1}}

systems:
  HDFDA:
    components: [carbon dioxide, HDFDA]
    isotherms: [323.2 K, 333.2 K, 343.2 K, 353.2 K]
    models:
      joback:
        mixing: vdw2
        constants: joback
        fixed: {carbon dioxide/HDFDA: {k: 0.0063, eta: 0.0484}}
      modified-joback:
        mixing: vdw2
        constants: modified-joback
        fixed: {carbon dioxide/HDFDA: {k: -0.0280, eta: 0.0233}}
      constantinou-gani:
        mixing: vdw2
        constants: constantinou-gani
        fixed: {carbon dioxide/HDFDA: {k: -0.0014, eta: 0.0491}}
  HDFDMA:
    components: [carbon dioxide, HDFDMA]
    isotherms: [323.2 K, 333.2 K, 343.2 K, 353.2 K]
    models:
      joback:
        mixing: vdw2
        constants: joback
        fixed: {carbon dioxide/HDFDMA: {k: 0.0112, eta: 0.0428}}
      modified-joback:
        mixing: vdw2
        constants: modified-joback
        fixed: {carbon dioxide/HDFDMA: {k: -0.0180, eta: 0.0241}}
      constantinou-gani:
        mixing: vdw2
        constants: constantinou-gani
        fixed: {carbon dioxide/HDFDMA: {k: 0.0115, eta: 0.0460}}

# What Shin, Bae and Kim (2003 seminar) print. They give no points.
printed:
  constants:
    HDFDA:
      joback: {Tc: 641.95 K, Pc: 10.88 bar, omega: 0.8167}
      modified-joback: {Tc: 737.90 K, Pc: 12.13 bar, omega: 0.7702}
      constantinou-gani: {Tc: 662.47 K, Pc: 13.08 bar, omega: 0.5870}
    HDFDMA:
      joback: {Tc: 667.75 K, Pc: 10.25 bar, omega: 0.8078}
      modified-joback: {Tc: 762.74 K, Pc: 11.39 bar, omega: 0.7708}
      constantinou-gani: {Tc: 676.72 K, Pc: 11.82 bar, omega: 0.5608}
  fits:
    HDFDA/joback:
      parameters: {carbon dioxide/HDFDA: {k: 0.0063, eta: 0.0484}}
      deviations: {RMSD_P: 3.67}
    HDFDA/modified-joback:
      parameters: {carbon dioxide/HDFDA: {k: -0.0280, eta: 0.0233}}
      deviations: {RMSD_P: 3.36}
    HDFDA/constantinou-gani:
      parameters: {carbon dioxide/HDFDA: {k: -0.0014, eta: 0.0491}}
      deviations: {RMSD_P: 3.63}
    HDFDMA/joback:
      parameters: {carbon dioxide/HDFDMA: {k: 0.0112, eta: 0.0428}}
      deviations: {RMSD_P: 7.17}
    HDFDMA/modified-joback:
      parameters: {carbon dioxide/HDFDMA: {k: -0.0180, eta: 0.0241}}
      deviations: {RMSD_P: 5.27}
    HDFDMA/constantinou-gani:
      parameters: {carbon dioxide/HDFDMA: {k: 0.0115, eta: 0.0460}}
      deviations: {RMSD_P: 6.88}
