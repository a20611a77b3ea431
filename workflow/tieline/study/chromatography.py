"""How a study file tells injections and peaks apart. docs/instrument-exports.md describes every key."""

import re
from collections.abc import Collection
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field

from tieline.study.fields import Number, Section, TableKeys, Texts
from tieline.study.quantity import Uncertainty, exact, spread

FIELD = re.compile(r"\{([^{}]*)\}")


def _british(phase: Any) -> Any:
    return phase.casefold().replace("vapor", "vapour") if isinstance(phase, str) else phase


def _quoted(patterns: Any) -> Any:
    if any(isinstance(pattern, dict) for pattern in (patterns if isinstance(patterns, list) else [patterns])):
        raise ValueError('YAML reads bare braces as a table.\nPut the pattern in quotes, as in "{point}".')
    return patterns


def _one_time(text: Any) -> Any:
    if re.search(r"±|\+/?-", str(text)):
        raise ValueError("a retention time takes no ±.\nGive the half-width apart, as in window: 0.05 min.")
    return text


Patterns = Annotated[Texts, BeforeValidator(_quoted)]


class Injections(Section):
    """Which point and phase, or which standard, each injection belongs to."""

    file: Patterns = []
    sample: Patterns = []
    table: Texts = []
    phase: Annotated[Literal["vapour", "liquid"] | None, BeforeValidator(_british)] = None
    ignore: Texts = []


class PeakEntry(Section):
    """How one peak is found. `names` are aliases, and an empty list means that no name counts."""

    names: Texts | None = None
    signal: Texts = []
    retention: Annotated[float, *exact("time"), BeforeValidator(_one_time)] | None = None
    window: Annotated[Uncertainty, *spread("time")] | None = None
    reference: str | None = None
    drift: Literal["proportional", "constant"] = "proportional"
    min_area: Number | None = None
    ignore: bool = False


Identification = dict[str, PeakEntry]


class PeakKeys(TableKeys):
    """How to read the peaks of a system or a calibration."""

    peaks: Texts = []
    injections: Injections = Field(default_factory=Injections)
    identification: Identification = {}

    def over(self, shared: Identification) -> Identification:
        """The study's entries, with each key that is given here in place of theirs."""
        return shared | {
            name: shared.get(name, own).model_copy(
                update={key: getattr(own, key) for key in own.model_fields_set}
            )
            for name, own in self.identification.items()
        }

    def identifying(self, shared: Identification, components: Collection[str] | None = None) -> Self:
        """With the study's entries too: all of them, or those that bear on `components`."""
        entries = self.over(shared) if self.peaks else {}
        kept = [
            name
            for name, entry in entries.items()
            if components is None or name in components or entry.ignore
        ]
        for name in kept:
            if (reference := entries[name].reference) in entries and reference not in kept:
                kept.append(reference)
        return self.model_copy(update={"identification": {n: e for n, e in entries.items() if n in kept}})
