"""How a study file tells injections and peaks apart. docs/instrument-exports.md describes every key."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from tieline.study.fields import Number, Section, Texts
from tieline.study.quantity import Uncertainty, exact, spread


def _british(phase: Any) -> Any:
    return phase.casefold().replace("vapor", "vapour") if isinstance(phase, str) else phase


class Injections(Section):
    """Which point and phase, or which standard, each injection belongs to."""

    file: Texts = []
    sample: Texts = []
    table: Texts = []
    phase: Annotated[Literal["vapour", "liquid"] | None, BeforeValidator(_british)] = None
    ignore: Texts = []


class PeakEntry(Section):
    """How one peak is found. `names` are aliases, and an empty list means that no name counts."""

    names: Texts | None = None
    signal: str | None = None
    retention: Annotated[float, *exact("time")] | None = None
    window: Annotated[Uncertainty, *spread("time")] | None = None
    reference: str | None = None
    min_area: Number | None = None
    ignore: bool = False


Identification = dict[str, PeakEntry]
