"""Molecular formulas. `chemicals` is imported only where one is given, since it is slow to load."""

import re
import unicodedata
from collections.abc import Mapping

Atoms = Mapping[str, int]


def parse_formula(text: str) -> Atoms:
    """Like C7H8O or CF3(CF2)7CH2OH. A ValueError if it is none."""
    from chemicals.elements import nested_formula_parser, periodic_table

    text = "".join(unicodedata.normalize("NFKC", text).split())
    elements = {element.symbol for element in periodic_table}
    if (
        not re.fullmatch(r"(\(*[A-Z][a-z]?([1-9]\d{0,3})?(\)([1-9]\d{0,3})?)*){1,99}", text)
        or text.count("(") != text.count(")")
        or not set(re.findall("[A-Z][a-z]?", text)) <= elements
    ):
        raise ValueError(text)
    try:
        return {element: round(count) for element, count in nested_formula_parser(text).items()}
    except IndexError:  # brackets that close before they open
        raise ValueError(text) from None


def written(atoms: Atoms) -> str:
    from chemicals.elements import atoms_to_Hill

    return str(atoms_to_Hill(dict(atoms)))


def molar_mass(atoms: Atoms) -> float:
    from chemicals.elements import molecular_weight

    return round(float(molecular_weight(dict(sorted(atoms.items())))), 6)
