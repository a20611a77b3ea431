"""A ThermoML record: its citation, its compounds, and the rows of its blocks on vapour-liquid equilibrium."""

import math
import re
from collections import Counter
from dataclasses import dataclass, field
from statistics import NormalDist
from typing import NamedTuple

from tieline.errors import InputError, Problem
from tieline.readers.thermoml import vocabulary as terms
from tieline.tables import limits, numbers
from tieline.tables.table import Reading
from tieline.tables.xml_file import Element, parse_xml
from tieline.units import UNITS, Unit

KILOPASCAL = UNITS["pressure"]["kPa"]
MOST_QUANTITIES = 100  # of a block, and components likewise
_REMEDY = "Correct it, or download the record again."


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
    compounds: list[Compound]
    mixtures: dict[tuple[Compound, ...], list[State]] = field(default_factory=dict)
    skipped: Counter[str] = field(default_factory=Counter)  # values, by what they are of


def _citation(root: Element) -> list[str]:
    source = root.first("Citation") or root

    def part(tag: str) -> str:
        return " ".join(source.text_at(tag).split())[:500]

    authors = [re.sub(r"\[.*", "", author.text[:100]).strip() for author in source.all("sAuthor")]
    year, doi = part("yrPubYr"), part("sDOI")
    place = " ".join(filter(None, (part("sPubName"), part("sVol"), year and f"({year})", part("sPage"))))
    who = "; ".join(authors[:10]) + " et al." * (len(authors) > 10)
    citation = ", ".join(filter(None, (who, place or part("sTitle"), doi and f"doi:{doi}")))
    keywords = {keyword.text for keyword in source.all("sKeyword")}
    origins = [
        f"The record holds {word.lower()}" for word in terms.ORIGIN_KEYWORDS.values() if word in keywords
    ]
    return [note for note in (citation, *origins) if note]


def _identifiers(element: Element) -> list[tuple[str, str]]:
    paths = ("nCompIndex", "RegNum/nOrgNum", "RegNum/nCASRNum")
    return [(path, text) for path in paths if (text := element.text_at(path))]


def _compound(element: Element, number: int) -> Compound:
    names = [
        " ".join(e.text.split())
        for tag in ("sCommonName", "sIUPACName", "sCASName")
        for e in element.all(tag)
    ]
    formula, cas = element.text_at("sFormulaMolec"), element.text_at("RegNum/nCASRNum").replace("-", "")
    cas = cas and f"{cas[:-3]}-{cas[-3:-1]}-{cas[-1]}"
    return Compound(
        tuple(name[:200] for name in names if name) or ((formula or cas or f"compound {number}")[:200],),
        formula,
        cas,
        element.text_at("sStandardInChI"),
        element.text_at("sStandardInChIKey"),
        element.first("polymer") is not None,
    )


def _coverage(assessment: Element | None) -> float | None:
    """NIST's 95 % stands for a coverage factor of 2."""
    if assessment is None:
        return None
    stated = {child.tag.replace("Comb", ""): numbers.parse(child.text, ".") for child in assessment.children}
    if (factor := stated.get("nCoverageFactor")) and factor[0] > 0:
        return factor[0]
    if (level := stated.get("nUncertLevOfConfid")) and 50 <= level[0] < 99.9999:
        return 2.0 if level[0] == 95 else NormalDist().inv_cdf(0.5 + level[0] / 200)
    return None


@dataclass
class _Column:
    quantity: Quantity
    name: str
    coverage: dict[tuple[str, str], float | None]  # of each assessment of its uncertainty
    unused: str = ""  # why, if it is a property that points do not have


def _assessments(element: Element) -> list[tuple[tuple[str, str], Element]]:
    """A value's own uncertainty comes before the combined one, which counts those of the variables in."""
    tags = ("PropUncertainty", "VarUncertainty", "ConstrUncertainty", "CombinedUncertainty")
    return [
        ((tag, e.text_at("nUncertAssessNum") or e.text_at("nCombUncertAssessNum")), e)
        for tag in tags
        for e in element.all(tag)
    ]


class _Reader:
    def __init__(self, root: Element, label: str) -> None:
        elements = root.all("Compound")
        self.record = Record(label, _citation(root), [_compound(e, k) for k, e in enumerate(elements, 1)])
        self.order = {compound: k for k, compound in enumerate(self.record.compounds)}
        self.known: dict[tuple[str, str], Compound] = {}
        for element, compound in zip(elements, self.record.compounds, strict=True):
            for identifier in _identifiers(element):
                # Two samples of a compound may share a CAS number, if other numbers tell them apart.
                if (
                    self.known.setdefault(identifier, compound) is not compound
                    and identifier == _identifiers(element)[0]
                ):
                    raise self.fault(element, f"two compounds have the number {identifier[1][:20]}.")
        self.cells = 0

    def fault(self, element: Element, message: str) -> InputError:
        return InputError(Problem(message, _REMEDY, self.record.file, element.line, element.tag))

    def compounds(self, element: Element | None) -> list[Compound]:
        """Those that an element refers to."""
        found = []
        for child in element.children if element else ():
            if child.tag in ("nCompIndex", "RegNum"):
                identifiers = _identifiers(Element("", {}, 0, children=[child]))
                compound = next((self.known[i] for i in identifiers if i in self.known), None)
                if compound is None:
                    raise self.fault(child, "this refers to a compound that the record does not list.")
                found.append(compound)
        return found

    def number(self, element: Element) -> tuple[float, float]:
        parsed = None if "," in element.text else numbers.parse(element.text, ".")
        if parsed is None or abs(parsed[0]) > 1e100:
            raise self.fault(element, f'"{element.text[:40]}" is not a number.')
        return parsed

    def column(self, element: Element, mixture: tuple[Compound, ...]) -> _Column:
        identity = element.first(f"{element.tag}ID") or element.first("Property-MethodID") or element
        name = (identity.text_at("*/*/ePropName") or identity.text_at(f"{element.tag}Type/*"))[:100]
        phases = [
            terms.PHASES.get(e.text, "")
            for e in element.all("*/*")
            if re.fullmatch("e(Prop|Var|Constraint)Phase", e.tag)
        ]
        compound = next(iter(self.compounds(identity)), None)
        solvent = frozenset(self.compounds(element.first("Solvent")))
        if name in terms.CONDITIONS:
            quantity = Quantity(terms.CONDITIONS[name])
        else:
            is_whole = name in terms.MEASURES and terms.MEASURES[name].among == "all"
            quantity = Quantity(
                name, phases[0] if len(phases) == 1 else "", compound, frozenset() if is_whole else solvent
            )
        unused = ""
        if name not in terms.CONDITIONS and not (name in terms.MEASURES and quantity.phase and compound):
            unused = name or "an unnamed property"
        elif not {compound or mixture[0], *solvent} <= set(mixture):
            raise self.fault(element, "this refers to a compound that is not a component of its block.")
        elif element.text_at("ePresentation") not in ("", terms.DIRECT):
            unused = f"{name}, given against a reference state"
        elif identity.first("*/*/Prediction") or "Gibbs-Duhem" in identity.text_at("*/*/eMethodName"):
            unused = f"{name}, calculated and not measured"
        label = f"{name} of {compound.name}" if quantity.compound and compound else name
        return _Column(quantity, label, {key: _coverage(e) for key, e in _assessments(element)}, unused)

    def uncertainty(self, holder: Element, column: _Column) -> float | None:
        expanded_alone = False
        for key, assessment in _assessments(holder):
            for word, coverage in (("StdUncert", 1.0), ("ExpandUncert", column.coverage.get(key))):
                # An uncertainty that is larger on one side counts with that side.
                stated = [e for c in assessment.children if word in c.tag for e in c.children or [c]]
                if stated and coverage:
                    return max(abs(self.number(e)[0]) for e in stated) / coverage
                expanded_alone |= bool(stated)
        if expanded_alone:
            self.record.skipped["expanded uncertainty with no coverage factor or level of confidence"] += 1
        return None

    def reading(self, holder: Element, column: _Column) -> Reading | None:
        element = next(
            (e for e in holder.children if e.tag in ("nVarValue", "nPropValue", "nConstraintValue")), None
        )
        if element is None:
            return None
        value, resolution = self.number(element)
        digits = next((e.text for e in holder.children if e.tag.endswith("Digits")), "")
        if value and re.fullmatch("[1-9][0-9]?", digits):
            resolution = float(f"1e{math.floor(math.log10(abs(value))) + 1 - int(digits)}")
        unit = KILOPASCAL if column.quantity == P else Unit("", 1)
        u = self.uncertainty(holder, column)
        where = element.text, self.record.file, element.line, column.name
        return Reading(unit.to_base(value), resolution * unit.factor, *where, u and unit.to_base(u))

    def columns(
        self, block: Element, tag: str, number: str, mixture: tuple[Compound, ...]
    ) -> dict[str, _Column]:
        columns: dict[str, _Column] = {}
        for element in block.all(tag):
            if element.text_at(number) in columns:
                raise self.fault(element, f"its {number} is used twice in this block.")
            columns[element.text_at(number)] = self.column(element, mixture)
        return columns

    def cells_of(
        self, row: Element, tag: str, number: str, columns: dict[str, _Column]
    ) -> list[tuple[Element, _Column]]:
        for holder in row.all(tag):
            if holder.text_at(number) not in columns:
                raise self.fault(holder, f"its {number} is not one that the block declares.")
        return [(holder, columns[holder.text_at(number)]) for holder in row.all(tag)]

    def add(self, values: dict[Quantity, Reading], holder: Element, column: _Column) -> bool:
        reading = self.reading(holder, column)
        if reading and values.setdefault(column.quantity, reading).value != reading.value:
            raise self.fault(holder, f"this row has two values of {column.name}.")
        return reading is not None

    def block(self, block: Element, index: int) -> None:
        record, rows = self.record, block.all("NumValues")
        if len(block.children) - len(rows) > MOST_QUANTITIES:
            raise limits.too_much(
                "components and quantities in one block", MOST_QUANTITIES, record.file, block.line
            )
        members = {compound for e in block.all("Component") for compound in self.compounds(e)}
        mixture = tuple(sorted(members, key=self.order.__getitem__))
        phases = [e.text[:50] for e in block.all("PhaseID/ePhase")]
        why = ""
        if len(mixture) < 2:
            why = "pure compounds"
        elif block.first("AuxiliarySubstance"):
            why = "mixtures with an auxiliary substance"
        elif sorted(terms.PHASES.get(phase, "") for phase in phases) != ["x", "y"]:
            names = dict.fromkeys(e.text[:100] for e in block.all("Property/*/*/*/ePropName"))
            why = f"{' and '.join(names)} ({' + '.join(phases).lower()})"
        if why:
            record.skipped[why] += len(block.all("NumValues/PropertyValue"))
            return
        properties = self.columns(block, "Property", "nPropNumber", mixture)
        variables = self.columns(block, "Variable", "nVarNumber", mixture)
        constraints: dict[Quantity, Reading] = {}
        for element in block.all("Constraint"):
            self.add(constraints, element, self.column(element, mixture))
        for element in block.all("Property"):
            if element.text_at("*/*/*/ePropName") == terms.NORMAL_BOILING:
                constraints.setdefault(
                    P, Reading(1.01325, 1e-5, "101.325", record.file, element.line, terms.NORMAL_BOILING)
                )
        for row in rows:
            values = dict(constraints)
            for holder, column in self.cells_of(row, "VariableValue", "nVarNumber", variables):
                self.add(values, holder, column)
            given, count = frozenset(values), 0
            for holder, column in self.cells_of(row, "PropertyValue", "nPropNumber", properties):
                if not column.unused and self.add(values, holder, column):
                    count += 1
                else:
                    record.skipped[column.unused or f"{column.name}, given only as a limit"] += 1
            self.cells += len(values) + len(mixture)
            if self.cells > limits.MOST_CELLS:
                raise limits.too_much("values", limits.MOST_CELLS, record.file, row.line)
            if count:
                record.mixtures.setdefault(mixture, []).append(
                    State(row.line, values, given, frozenset([index]), count)
                )


def parse_record(data: bytes, label: str) -> Record:
    root = parse_xml(data, label)
    reader = _Reader(root, label)
    for index, block in enumerate(root.all("PureOrMixtureData")):
        reader.block(block, index)
    if reactions := len(root.all("ReactionData/NumValues/PropertyValue")):
        reader.record.skipped["reactions"] += reactions
    return reader.record
