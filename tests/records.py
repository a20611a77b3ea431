"""ThermoML records of our own making, laid out as NIST lays out its own."""

T, P = "Temperature, K", "Vapor or sublimation pressure, kPa"
X, MOLALITY = "Mole fraction", "Molality, mol/kg"


def _compound(number):
    return f"<RegNum><nOrgNum>{number}</nOrgNum></RegNum>" if number else ""


def _variable(number, name, compound):
    kind = "eComponentComposition" if compound else "eTemperature"
    return (
        f"<Variable><nVarNumber>{number}</nVarNumber><VariableID><VariableType><{kind}>{name}</{kind}></VariableType>"
        f"{_compound(compound)}</VariableID><VarPhaseID><eVarPhase>Liquid</eVarPhase></VarPhaseID></Variable>"
    )


def block(measured, variables, rows, components=(1, 2), phases=("Liquid", "Gas")):
    """`measured` is a name, a phase and a compound. A row has the variables, the value and its 95 % uncertainty."""
    name, phase, compound = measured
    lines = ["<PureOrMixtureData>", *(f"<Component>{_compound(k)}</Component>" for k in components)]
    lines.append(
        f"<Property><nPropNumber>1</nPropNumber><Property-MethodID><PropertyGroup><Group><ePropName>{name}</ePropName>"
        f"</Group></PropertyGroup>{_compound(compound)}</Property-MethodID><PropPhaseID><ePropPhase>{phase}"
        "</ePropPhase></PropPhaseID><CombinedUncertainty><nCombUncertAssessNum>1</nCombUncertAssessNum>"
        "<nCombUncertLevOfConfid>95</nCombUncertLevOfConfid></CombinedUncertainty></Property>"
    )
    lines += [f"<PhaseID><ePhase>{one}</ePhase></PhaseID>" for one in phases]
    lines += [_variable(k, *variable) for k, variable in enumerate(variables, 1)]
    for *given, value, U in rows:
        cells = "".join(
            f"<VariableValue><nVarNumber>{k}</nVarNumber><nVarValue>{v}</nVarValue></VariableValue>"
            for k, v in enumerate(given, 1)
        )
        lines.append(
            f"<NumValues>{cells}<PropertyValue><nPropNumber>1</nPropNumber><nPropValue>{value}</nPropValue>"
            "<CombinedUncertainty><nCombUncertAssessNum>1</nCombUncertAssessNum>"
            f"<nCombExpandUncertValue>{U}</nCombExpandUncertValue></CombinedUncertainty></PropertyValue></NumValues>"
        )
    return "\n".join([*lines, "</PureOrMixtureData>"])


def pressures(rows, variable=(X, 1)):
    return block((P, "Liquid", None), [(T, None), variable], rows)


def vapours(rows, variable=(X, 1)):
    return block((X, "Gas", 1), [(T, None), variable], rows)


def record(*blocks, names=("carbon dioxide", "toluene")):
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">',
        "<Citation><sTitle>Simulated for a test</sTitle><yrPubYr>2026</yrPubYr></Citation>",
        *(
            f"<Compound>{_compound(k)}<sCommonName>{n}</sCommonName></Compound>"
            for k, n in enumerate(names, 1)
        ),
        *blocks,
        "</DataReport>",
    ]
    return "\n".join(lines).encode()
