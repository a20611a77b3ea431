"""What Tieline keeps of a ThermoML record: its compounds, and its rows on vapour-liquid equilibrium."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from tieline.tables.reading import Reading


@dataclass(frozen=True, eq=False)
class Compound:
    names: tuple[str, ...]
    formula: str
    cas: str
    inchi: str
    inchi_key: str
    polymer: bool

    @property
    def name(self) -> str:
        return self.names[0]


class Quantity(NamedTuple):
    """`kind` is T, P, or ThermoML's name. A composition has a compound, and is of the phase "x" or "y"."""

    kind: str
    phase: str = ""
    compound: Compound | None = None
    solvent: frozenset[Compound] = frozenset()


T, P = Quantity("T"), Quantity("P")


@dataclass(eq=False)
class State:
    """A row of a block, or several joined. `given` are its variables and constraints."""

    line: int
    values: dict[Quantity, Reading]
    given: frozenset[Quantity]
    blocks: frozenset[int]
    count: int  # of measured values


@dataclass
class Record:
    file: str
    notes: list[str]
    mixtures: dict[tuple[Compound, ...], list[State]] = field(default_factory=dict)
    skipped: Counter[str] = field(default_factory=Counter)  # values, by what they are of
