"""The tables of group contributions, and a molecule as a count of their groups."""

import csv
import difflib
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from tieline.components.formula import Atoms, parse_formula
from tieline.errors import Key, Problems

_JOBACK = Path(__file__).with_name("joback.csv")
_FILES = {
    "joback": (_JOBACK,),
    "modified-joback": (_JOBACK, Path(__file__).with_name("modified_joback.csv")),
    "constantinou-gani": (Path(__file__).with_name("constantinou_gani.csv"),),
}


@dataclass(frozen=True, eq=False)
class Group:
    """`contributions` lacks what was never determined. A group of the second order has no atoms of its own."""

    name: str
    spellings: tuple[str, ...]
    atoms: Atoms
    smarts: str
    contributions: Mapping[str, float]


Counts = Mapping[Group, int]


@cache
def groups_of(method: str) -> list[Group]:
    groups = []
    for path in _FILES[method]:
        lines = path.read_text(encoding="utf-8").splitlines()
        for row in csv.DictReader(line for line in lines if not line.startswith("#")):
            names, atoms, smarts = row.pop("group").split("|"), row.pop("atoms"), row.pop("smarts")
            known = {name: float(value) for name, value in row.items() if value}
            groups.append(Group(names[0], tuple(names), parse_formula(atoms) if atoms else {}, smarts, known))
    return groups


def _spelling(name: str) -> str:
    return re.sub(r"[−–—]", "-", "".join(name.split())).replace("#", "≡").casefold()


def _by_spelling(method: str) -> dict[str, Group]:
    return {_spelling(name): group for group in groups_of(method) for name in group.spellings}


def _nearest(name: str, method: str) -> str:
    known = _by_spelling(method)
    close = difflib.get_close_matches(_spelling(name), known, n=6, cutoff=0)
    names = list(dict.fromkeys(f'"{known[spelling].name}"' for spelling in close))[:3]
    others = [other for other in _FILES if _spelling(name) in _by_spelling(other)]
    return f"The nearest are {', '.join(names)}." + (f" It is a group of {others[0]}." if others else "")


def named_groups(given: Mapping[str, int], method: str, key: Key) -> Counts:
    known, counts, problems = _by_spelling(method), dict[Group, int](), Problems()
    for name, count in given.items():
        group = known.get(_spelling(name))
        if group is None:
            problems.at_key((*key, name), f'{method} has no group "{name}".', _nearest(name, method))
        elif group in counts:
            problems.at_key((*key, name), f'this is "{group.name}" once more.', "Give each group once.")
        else:
            counts[group] = count
    problems.raise_if_any()
    return {group: count for group, count in counts.items() if count}


def atoms_in(counts: Counts) -> Atoms:
    atoms = Counter[str]()
    for group, count in counts.items():
        atoms.update({element: count * number for element, number in group.atoms.items()})
    return dict(atoms)


def listed(groups: Iterable[Group]) -> str:
    return ", ".join(group.name for group in groups)
