"""The apparatus and the uncertainties of its readings, as a study file gives them."""

from typing import Annotated, Literal

from pydantic import Field

from tieline.study.fields import Fraction, Section, Volume
from tieline.study.quantity import Uncertainty, spread


class Uncertainties(Section):
    T: Annotated[Uncertainty, *spread("temperature")] | None = None
    P: Annotated[Uncertainty, *spread("pressure")] | None = None
    T_reservoir: Annotated[Uncertainty, *spread("temperature")] | None = None
    P_reservoir: Annotated[Uncertainty, *spread("pressure")] | None = None
    m: Annotated[Uncertainty, *spread("mass")] | None = None
    V_liquid: Annotated[Uncertainty, *spread("volume")] | None = None
    x: Annotated[Uncertainty, *spread("fraction")] | None = None
    y: Annotated[Uncertainty, *spread("fraction")] | None = None


class Apparatus(Section):
    gas: str | None = None
    reservoir_volume: Volume | None = None
    cell_volume: Volume | None = None
    solvent_in_vapour: Literal["subtract", "neglect"] = "subtract"
    replicate_tolerance: Fraction = 0.01
    uncertainties: Uncertainties = Field(default_factory=Uncertainties)
