format: 1
title: Boiling surfaces and azeotropes at one atmosphere

components:
  acetone: {Tb: 56.1 degC, family: ketone}
  methyl acetate: {Tb: 57.1 degC, family: ester}
  chloroform: {Tb: 61 degC, family: halogen}
  methanol: {Tb: 64.7 degC, family: alcohol}
  ethyl acetate: {Tb: 77.1 degC, family: ester}
  methyl ethyl ketone: {Tb: 79.6 degC, family: ketone}
  benzene: {Tb: 80.1 degC, family: aromatic}
  cyclohexane: {Tb: 80.7 degC, family: paraffin}

# The azeotropes are those of Ha and Park (1991), Tables 6 to 10: the reference values that they quote, and
# what they read from their own plots. The third fraction of a ternary is the remainder.
systems:
  ethylacetate-benzene-cyclohexane:
    components: [ethyl acetate, benzene, cyclohexane]
    models:
      groups: {equation: mrsm1, parameters: groups}
    azeotropes:
      Reference of Ha and Park:
        - {x: {ethyl acetate: 0.78, benzene: 0.22}, T: 77.2 degC, type: minimum}
        - {x: {ethyl acetate: 0.55, cyclohexane: 0.45}, T: 71.6 degC, type: minimum}
        - {x: {benzene: 0.55, cyclohexane: 0.45}, T: 77.5 degC, type: minimum}
      Ha and Park, Table 6:
        - {x: {ethyl acetate: 0.78, benzene: 0.22}, T: 77.2 degC, type: minimum, phase: liquid}
        - {x: {ethyl acetate: 0.78, benzene: 0.22}, T: 77.2 degC, type: minimum, phase: vapour}
        - {x: {ethyl acetate: 0.48, cyclohexane: 0.52}, T: 69.5 degC, type: minimum, phase: liquid}
        - {x: {ethyl acetate: 0.47, cyclohexane: 0.53}, T: 70.5 degC, type: minimum, phase: vapour}
        - {x: {benzene: 0.55, cyclohexane: 0.45}, T: 77.5 degC, type: minimum, phase: liquid}
        - {x: {benzene: 0.55, cyclohexane: 0.45}, T: 77.5 degC, type: minimum, phase: vapour}
  methylacetate-benzene-cyclohexane:
    components: [methyl acetate, benzene, cyclohexane]
    models:
      groups: {equation: mrsm1, parameters: groups}
    azeotropes:
      Reference of Ha and Park:
        - {x: {methyl acetate: 0.807, cyclohexane: 0.193}, T: 55 degC, type: minimum}
        - {x: {benzene: 0.55, cyclohexane: 0.45}, T: 77.5 degC, type: minimum}
      Ha and Park, Table 7:
        - {x: {methyl acetate: 0.57, cyclohexane: 0.43}, T: 55 degC, type: minimum, phase: liquid}
        - {x: {methyl acetate: 0.81, cyclohexane: 0.19}, T: 55 degC, type: minimum, phase: vapour}
        - {x: {benzene: 0.55, cyclohexane: 0.45}, T: 77.5 degC, type: minimum, phase: liquid}
        - {x: {benzene: 0.55, cyclohexane: 0.45}, T: 77.5 degC, type: minimum, phase: vapour}
  acetone-chloroform-methanol:
    components: [acetone, chloroform, methanol]
    models:
      groups: {equation: mrsm1, parameters: groups}
      binaries:
        equation: mrsm1
        fixed_from: [acetone-chloroform/fitted, acetone-methanol/fitted, chloroform-methanol/fitted]
    azeotropes:
      Reference of Ha and Park:
        - {x: {acetone: 0.32, chloroform: 0.23, methanol: 0.45}, T: 57.5 degC, type: saddle}
        - {x: {acetone: 0.35, chloroform: 0.65}, T: 64.5 degC, type: maximum}
        - {x: {acetone: 0.8, methanol: 0.2}, T: 55.6 degC, type: minimum}
        - {x: {chloroform: 0.65, methanol: 0.35}, T: 53.5 degC, type: minimum}
      Ha and Park, Table 8:
        - {x: {acetone: 0.47, chloroform: 0.16, methanol: 0.37}, T: 56.5 degC, type: saddle, phase: liquid}
        - {x: {acetone: 0.43, chloroform: 0.23, methanol: 0.34}, T: 58.5 degC, type: saddle, phase: vapour}
        - {x: {acetone: 0.3, chloroform: 0.7}, T: 64 degC, type: maximum, phase: liquid}
        - {x: {acetone: 0.35, chloroform: 0.65}, T: 63 degC, type: maximum, phase: vapour}
        - {x: {acetone: 0.82, methanol: 0.18}, T: 56 degC, type: minimum, phase: vapour}
        - {x: {chloroform: 0.6, methanol: 0.4}, T: 53.5 degC, type: minimum, phase: liquid}
        - {x: {chloroform: 0.67, methanol: 0.33}, T: 54.5 degC, type: minimum, phase: vapour}
  methylacetate-chloroform-methanol:
    components: [methyl acetate, chloroform, methanol]
    models:
      groups: {equation: mrsm1, parameters: groups}
    azeotropes:
      Reference of Ha and Park:
        - {x: {methyl acetate: 0.263, chloroform: 0.297, methanol: 0.44}, T: 56.4 degC, type: saddle}
        - {x: {methyl acetate: 0.35, chloroform: 0.65}, T: 64.7 degC, type: maximum}
        - {x: {methyl acetate: 0.672, methanol: 0.328}, T: 53.8 degC, type: minimum}
        - {x: {chloroform: 0.65, methanol: 0.35}, T: 53.5 degC, type: minimum}
      Ha and Park, Table 9:
        - {x: {methyl acetate: 0.3, chloroform: 0.24, methanol: 0.46}, T: 54.5 degC, type: saddle, phase: liquid}
        - {x: {methyl acetate: 0.29, chloroform: 0.31, methanol: 0.4}, T: 56.5 degC, type: saddle, phase: vapour}
        - {x: {methyl acetate: 0.28, chloroform: 0.72}, T: 63 degC, type: maximum, phase: liquid}
        - {x: {methyl acetate: 0.3, chloroform: 0.7}, T: 63 degC, type: maximum, phase: vapour}
        - {x: {methyl acetate: 0.71, methanol: 0.29}, T: 54 degC, type: minimum, phase: vapour}
        - {x: {chloroform: 0.58, methanol: 0.42}, T: 53 degC, type: minimum, phase: liquid}
        - {x: {chloroform: 0.64, methanol: 0.36}, T: 54.8 degC, type: minimum, phase: vapour}
  mek-benzene-cyclohexane:
    components: [methyl ethyl ketone, benzene, cyclohexane]
    models:
      groups: {equation: mrsm1, parameters: groups}
    azeotropes:
      Reference of Ha and Park:
        - {x: {methyl ethyl ketone: 0.47, benzene: 0.53}, T: 78.1 degC, type: minimum}
        - {x: {methyl ethyl ketone: 0.478, cyclohexane: 0.522}, T: 71.8 degC, type: minimum}
        - {x: {benzene: 0.55, cyclohexane: 0.45}, T: 77.5 degC, type: minimum}
      Ha and Park, Table 10:
        - {x: {methyl ethyl ketone: 0.48, benzene: 0.52}, T: 78.3 degC, type: minimum, phase: liquid}
        - {x: {methyl ethyl ketone: 0.48, benzene: 0.52}, T: 78.3 degC, type: minimum, phase: vapour}
        - {x: {methyl ethyl ketone: 0.49, cyclohexane: 0.51}, T: 70 degC, type: minimum, phase: liquid}
        - {x: {methyl ethyl ketone: 0.46, cyclohexane: 0.54}, T: 72 degC, type: minimum, phase: vapour}
        - {x: {benzene: 0.55, cyclohexane: 0.45}, T: 77.5 degC, type: minimum, phase: liquid}
        - {x: {benzene: 0.55, cyclohexane: 0.45}, T: 77.5 degC, type: minimum, phase: vapour}
  acetone-chloroform:
    components: [acetone, chloroform]
    origin: published
    points: acetone_chloroform_gao2018.csv
    models:
      groups: {equation: mrsm1, parameters: groups}
      fitted: {equation: mrsm1}
    azeotropes:
      Reference of Ha and Park:
        - {x: {acetone: 0.35, chloroform: 0.65}, T: 64.5 degC, type: maximum}
  acetone-methanol:
    components: [acetone, methanol]
    origin: published
    points: acetone_methanol_li2018.csv
    models:
      groups: {equation: mrsm1, parameters: groups}
      fitted: {equation: mrsm1}
    azeotropes:
      Reference of Ha and Park:
        - {x: {acetone: 0.8, methanol: 0.2}, T: 55.6 degC, type: minimum}
  chloroform-methanol:
    components: [chloroform, methanol]
    origin: published
    points: chloroform_methanol_li2014.csv
    models:
      groups: {equation: mrsm1, parameters: groups}
      fitted: {equation: mrsm1}
    azeotropes:
      Reference of Ha and Park:
        - {x: {chloroform: 0.65, methanol: 0.35}, T: 53.5 degC, type: minimum}
  methylacetate-methanol:
    components: [methyl acetate, methanol]
    origin: published
    points: methanol_methylacetate_zhang2015.csv
    models:
      groups: {equation: mrsm1, parameters: groups}
      fitted: {equation: mrsm1}
    azeotropes:
      Reference of Ha and Park:
        - {x: {methyl acetate: 0.672, methanol: 0.328}, T: 53.8 degC, type: minimum}
