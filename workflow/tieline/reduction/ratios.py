"""Mole fractions from molalities, mass ratios, the make-up of a solvent, or any mix of such ratios.

Each says that a component's amount or mass is r times that of some components together, which is linear in the
amounts. With Σx = 1, n − 1 of them fix the n mole fractions.
"""

from collections.abc import Mapping, Sequence

from tieline.readers.printed import Ratio
from tieline.traced.value import Traced, from_reading, total

Equation = dict[str, Traced]  # Σ coefficient × x = the entry at WHOLE, or 0
WHOLE = ""
SINGULAR = 1e-12


def _equation(ratio: Ratio, M: Mapping[str, Traced]) -> Equation:
    measure, name = ratio.measure, ratio.component
    r = from_reading(ratio.reading, f"{measure.symbol}_{name}[given]", measure.unit, measure.symbol)
    r = r / 1000 if measure.per == "kg" else r
    terms = {other: r if measure.per == "mol" else r * M[other] for other in ratio.among}
    own = Traced(1.0) if measure.of == "mol" else M[name]
    return terms | {name: terms.get(name, Traced(0.0)) - own}


def _without(equation: Equation, name: str, pivot: Equation, step: str) -> Equation:
    if name not in equation:
        return equation
    rest = {other: term for other, term in equation.items() if other != name}
    for other, term in pivot.items():
        rest[other] = (rest.get(other, Traced(0.0)) - equation[name] * term).called(
            f"a[{step}, {other or 'sum'}]"
        )
    return rest


def mole_fractions_from(
    ratios: Sequence[Ratio], names: Sequence[str], M: Mapping[str, Traced]
) -> dict[str, Traced]:
    """By Gaussian elimination. Empty if the ratios do not fix a composition."""
    if not all({ratio.component, *ratio.among} <= set(names) for ratio in ratios):
        return {}
    equations = [_equation(ratio, M) for ratio in ratios[: len(names) - 1]]
    equations.append({name: Traced(1.0) for name in (*names, WHOLE)})
    pivots: dict[str, Equation] = {}
    for name in names:
        sizes = [abs(equation[name].value) if name in equation else 0.0 for equation in equations]
        if not max(sizes, default=0.0) > SINGULAR:
            return {}
        chosen = equations.pop(sizes.index(max(sizes)))
        pivots[name] = {other: term / chosen[name] for other, term in chosen.items() if other != name}
        equations = [
            _without(e, name, pivots[name], f"{len(pivots)}.{k}") for k, e in enumerate(equations, 1)
        ]
    x: dict[str, Traced] = {}
    for name, pivot in reversed(pivots.items()):
        known = [term * x[other] for other, term in pivot.items() if other != WHOLE]
        x[name] = pivot.get(WHOLE, Traced(0.0)) - total(known or [Traced(0.0)])
        if not x[name].value > -SINGULAR:
            return {}
        x[name].value = max(x[name].value, 0.0)
    return {name: x[name] for name in names}
