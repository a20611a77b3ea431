format: 1
title: K-factors of carbon dioxide + anisole and the methylanisoles

components:
  carbon dioxide:
    M: 44.01 g/mol
    Tc: 304.13 K
    Pc: 73.77 bar
    omega: 0.2239
    quadrupole: 4.4 D*angstrom
  anisole:
    formula: C7H8O
    Tb: 427.15 K
    dipole: 1.18 D
    estimate:
      joback:
        groups: {-CH3: 1, -O-: 1, =CH-(ring): 5, =C<(ring): 1}
        omega: critical-compressibility
    pact: {T_star: 393.5 K, v_star: 0.07058 L/mol, c: 1.8379}
  2-methylanisole:
    formula: C8H10O
    Tb: 444.15 K
    dipole: 1.00 D
    estimate:
      joback:
        groups: {-CH3: 2, -O-: 1, =CH-(ring): 4, =C<(ring): 2}
        omega: critical-compressibility
    pact: {T_star: 397.3 K, v_star: 0.07951 L/mol, c: 2.1091}
  3-methylanisole:
    formula: C8H10O
    Tb: 448.65 K
    dipole: 1.08 D
    estimate:
      joback:
        groups: {-CH3: 2, -O-: 1, =CH-(ring): 4, =C<(ring): 2}
        omega: critical-compressibility
    pact: {T_star: 397.5 K, v_star: 0.07951 L/mol, c: 2.1091}
  4-methylanisole:
    formula: C8H10O
    Tb: 447.15 K
    dipole: 1.18 D
    estimate:
      joback:
        groups: {-CH3: 2, -O-: 1, =CH-(ring): 4, =C<(ring): 2}
        omega: critical-compressibility
    pact: {T_star: 397.3 K, v_star: 0.07951 L/mol, c: 2.1091}

systems:
  anisole:
    components: [carbon dioxide, anisole]
    isotherms: [333 K, 363 K, 393 K]
    models:
      peng-robinson: {mixing: vdw1, fixed: {carbon dioxide/anisole: {k: {333 K: 0.010, 363 K: 0.034, 393 K: 0.041}}}}
      pact: {equation: pact, fixed: {carbon dioxide/anisole: {k: 0}}}
  2-methylanisole:
    components: [carbon dioxide, 2-methylanisole]
    isotherms: [333 K, 363 K, 393 K]
    models:
      peng-robinson: {mixing: vdw1, fixed: {carbon dioxide/2-methylanisole: {k: {333 K: 0.065, 363 K: 0.059, 393 K: 0.063}}}}
      pact: {equation: pact, fixed: {carbon dioxide/2-methylanisole: {k: 0}}}
  3-methylanisole:
    components: [carbon dioxide, 3-methylanisole]
    isotherms: [333 K, 363 K, 393 K]
    models:
      peng-robinson: {mixing: vdw1, fixed: {carbon dioxide/3-methylanisole: {k: {333 K: 0.036, 363 K: 0.034, 393 K: 0.045}}}}
      pact: {equation: pact, fixed: {carbon dioxide/3-methylanisole: {k: 0}}}
  4-methylanisole:
    components: [carbon dioxide, 4-methylanisole]
    isotherms: [333 K, 363 K, 393 K]
    models:
      peng-robinson: {mixing: vdw1, fixed: {carbon dioxide/4-methylanisole: {k: {333 K: 0.036, 363 K: 0.044, 393 K: 0.048}}}}
      pact: {equation: pact, fixed: {carbon dioxide/4-methylanisole: {k: 0}}}

# What Park, Kim and Choi (1991) print. They give no points. Their PACT deviations are left out: the equation
# here has the same form, but is not the same equation.
printed:
  constants:
    anisole: {joback: {Pc: 40.26 bar, omega: 0.4821}}
    2-methylanisole: {joback: {Pc: 35.14 bar, omega: 0.4763}}
    3-methylanisole: {joback: {Pc: 35.14 bar, omega: 0.5080}}
    4-methylanisole: {joback: {Pc: 35.14 bar, omega: 0.4975}}
  fits:
    anisole/peng-robinson:
      parameters: {carbon dioxide/anisole: {k: {333 K: 0.010, 363 K: 0.034, 393 K: 0.041}}}
      deviations:
        AAD_K_carbon dioxide: {333 K: 8.75, 363 K: 3.03, 393 K: 3.32}
        AAD_K_anisole: {333 K: 64.12, 363 K: 48.50, 393 K: 39.51}
    2-methylanisole/peng-robinson:
      parameters: {carbon dioxide/2-methylanisole: {k: {333 K: 0.065, 363 K: 0.059, 393 K: 0.063}}}
      deviations:
        AAD_K_carbon dioxide: {333 K: 3.50, 363 K: 4.33, 393 K: 4.37}
        AAD_K_2-methylanisole: {333 K: 50.04, 363 K: 45.25, 393 K: 25.18}
    3-methylanisole/peng-robinson:
      parameters: {carbon dioxide/3-methylanisole: {k: {333 K: 0.036, 363 K: 0.034, 393 K: 0.045}}}
      deviations:
        AAD_K_carbon dioxide: {333 K: 3.17, 363 K: 4.17, 393 K: 1.99}
        AAD_K_3-methylanisole: {333 K: 70.76, 363 K: 42.16, 393 K: 36.16}
    4-methylanisole/peng-robinson:
      parameters: {carbon dioxide/4-methylanisole: {k: {333 K: 0.036, 363 K: 0.044, 393 K: 0.048}}}
      deviations:
        AAD_K_carbon dioxide: {333 K: 4.22, 363 K: 2.87, 393 K: 2.34}
        AAD_K_4-methylanisole: {333 K: 63.67, 363 K: 48.60, 393 K: 28.45}
