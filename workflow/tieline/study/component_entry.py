"""A component, as a study file gives it."""

from typing import Annotated, Literal

from pydantic import Field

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
from tieline.study.quantity import exact, magnitude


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


Method = Literal["joback", "modified-joback", "constantinou-gani"]


class EstimateEntry(Section):
    """Its label under `estimate` is the method, unless `method` names one. Without `groups`, the SMILES gives them."""

    method: Method | None = None
    groups: dict[str, Annotated[int, Field(ge=0, le=10_000)]] = {}
    order: Annotated[int, Field(ge=1, le=2)] | None = None
    omega: Literal["lee-kesler", "critical-compressibility", "constantinou-gani"] = "lee-kesler"


class PactEntry(Section):
    """The three constants, or what to fit them to."""

    T_star: Temperature | None = None
    v_star: Annotated[float, *exact("molar volume")] | None = None
    c: Number | None = None
    vapour_pressures: dict[Temperature, Pressure] = {}
    liquid_densities: dict[Temperature, Annotated[float, *exact("density")]] = {}
    between: list[Temperature] | None = None


# The keys that only the PACT-type equation reads.
PACT_KEYS = ("dipole", "quadrupole", "pact")


class ComponentEntry(Section):
    cas: str | None = None
    formula: str | None = None
    smiles: str | None = None
    M: MolarMass | None = None
    Tc: Temperature | None = None
    Pc: Pressure | None = None
    omega: Number | None = None
    Tb: Temperature | None = None
    family: str | None = None
    density: Density | None = None
    polymer: Polymer | None = None
    estimate: dict[str, EstimateEntry] = {}
    dipole: Annotated[float, *magnitude("dipole moment")] | None = None
    quadrupole: Annotated[float, *magnitude("quadrupole moment")] | None = None
    pact: PactEntry | None = None
