"""A component, as a study file gives it."""

from typing import Annotated

from tieline.study.fields import (
    Density,
    Fraction,
    MolarMass,
    Number,
    Pressure,
    Section,
    SpecificVolume,
    Temperature,
)
from tieline.study.quantity import exact


class RepeatUnit(Section):
    weight_fraction: Fraction = 1.0
    M: MolarMass
    groups: dict[str, Number]


class Polymer(Section):
    Mn: MolarMass
    a_M: Annotated[float, *exact("specific attraction")] | None = None
    b_M: SpecificVolume | None = None
    volumes: dict[Temperature, SpecificVolume] | None = None
    units: dict[str, RepeatUnit] | None = None
    volumes_at: list[Temperature] | None = None


class ComponentEntry(Section):
    cas: str | None = None
    M: MolarMass | None = None
    Tc: Temperature | None = None
    Pc: Pressure | None = None
    omega: Number | None = None
    Tb: Temperature | None = None
    family: str | None = None
    density: Density | None = None
    polymer: Polymer | None = None
