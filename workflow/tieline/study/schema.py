"""Every key of a study file. docs/study-file.md describes them."""

import datetime
from typing import Annotated, Any, Literal

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    model_validator,
)

from tieline.study.quantity import (
    Quantity,
    Uncertainty,
    exact,
    measured,
    parse_number,
    parse_quantity,
    spread,
)
from tieline.units import find_unit

FORMAT = 1


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _draws(value: Any) -> Any:
    return {"true": 20_000, "yes": 20_000, "false": 0, "no": 0}.get(str(value).casefold(), value)


def _plain_power(value: Any) -> Any:
    return value.replace("²", "2").replace("^", "").replace("**", "") if isinstance(value, str) else value


def _threshold(value: Any) -> float | None:
    """None turns a check off."""
    if str(value).casefold() in ("off", "false", "no"):
        return None
    threshold = parse_quantity(value, "fraction").value
    if threshold < 0:
        raise ValueError("a threshold cannot be negative.\nRemove its sign, or write off.")
    return threshold


def _pair_value(value: Any) -> float | dict[float, float]:
    if isinstance(value, dict) and value:
        return {parse_quantity(T, "temperature").value: parse_number(v) for T, v in value.items()}
    return parse_number(value)


def _write_pair_value(value: float | dict[float, float]) -> Any:
    return {f"{T!r} K": v for T, v in value.items()} if isinstance(value, dict) else value


Number = Annotated[float, PlainValidator(parse_number, json_schema_input_type=float | str)]
Temperature = Annotated[float, *exact("temperature")]
Pressure = Annotated[float, *exact("pressure")]
MolarMass = Annotated[float, *exact("molar mass")]
SpecificVolume = Annotated[float, *exact("specific volume")]
Fraction = Annotated[float, *exact("fraction")]
Volume = Annotated[Quantity, *measured("volume")]
Density = Annotated[Quantity, *measured("density")]
Coefficient = Annotated[
    Quantity,
    PlainValidator(lambda text: parse_quantity(text, "fraction"), json_schema_input_type=float | str),
    PlainSerializer(lambda q: repr(q.value) if q.u is None else f"{q.value!r} ± {q.u!r}"),
]
PairValue = Annotated[
    float | dict[float, float],
    PlainValidator(_pair_value, json_schema_input_type=float | str | dict[str, float]),
    PlainSerializer(_write_pair_value),
]
Threshold = Annotated[
    float | None,
    PlainValidator(_threshold, json_schema_input_type=float | str),
    PlainSerializer(lambda threshold: "off" if threshold is None else threshold),
]
Texts = Annotated[list[str], BeforeValidator(_listed, json_schema_input_type=str | list[str])]
Origin = Literal["measured", "published", "reconstructed", "simulated"]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _empty_means_default(cls, content: Any) -> Any:
        if isinstance(content, dict):
            return {
                key: value
                for key, value in content.items()
                if value is not None or key not in cls.model_fields
            }
        return {} if content is None else content

    def slice(self, *keys: str) -> dict[str, Any]:
        """The given keys, or all, as plain data in base units. Defaults are spelt out, so a record shows them."""
        return self.model_dump(mode="json", include=set(keys) or None, exclude_none=True)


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
    density: Density | None = None
    polymer: Polymer | None = None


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


class Calibration(Section):
    component: str | None = None
    runs: Texts = []
    standards: Texts = []
    columns: dict[str, str] = {}
    powers: list[Number] | None = None
    weights: Annotated[Literal["none", "1/x", "1/x2", "stated"], BeforeValidator(_plain_power)] = "none"
    method: Literal["least-squares", "area-on-amount", "iso-6143"] = "least-squares"
    candidates: list[list[Number]] = []
    coefficients: dict[Number, Coefficient] | None = None
    unit: Annotated[str, BeforeValidator(lambda text: find_unit(str(text), "amount").name)] | None = None
    relative_to: str | None = None
    loop_volume: Volume | None = None
    density: Density | None = None
    origin: Origin = "measured"


class ModelEntry(Section):
    equation: Literal["pr"] = "pr"
    mixing: str = "vdw1"
    objective: Literal["pressure-and-vapour", "pressure", "k-factors", "weighted"] | None = None
    temperature: Literal["per-isotherm", "constant", "linear"] | None = None
    T_ref: Temperature | None = None
    fixed: dict[str, dict[str, PairValue]] = {}
    fixed_from: Texts = []
    resamples: Annotated[int, Field(ge=0, le=100_000)] = 200


class System(Section):
    components: list[str]
    origin: Origin = "measured"
    gas: str | None = None
    runs: Texts = []
    peaks: Texts = []
    points: Texts = []
    columns: dict[str, str] = {}
    uncertainties: Uncertainties = Field(default_factory=Uncertainties)
    exclude: dict[str, Annotated[str, Field(min_length=1)]] = {}
    isotherms: list[Temperature] = []
    isobars: list[Pressure] = []
    up_to: Pressure | None = None
    feeds: dict[str, dict[str, Number]] = {}
    models: dict[str, ModelEntry] = {}


class Study(Section):
    format: int = FORMAT
    title: str = ""
    note: str = ""
    licence: str = ""
    date: datetime.date | None = None
    strict: bool = False
    checks: dict[str, Threshold] = {}
    monte_carlo: Annotated[int, Field(ge=0, le=1_000_000), BeforeValidator(_draws)] = 0
    components: dict[str, ComponentEntry] = {}
    apparatus: Apparatus = Field(default_factory=Apparatus)
    calibrations: dict[str, Calibration] = {}
    systems: dict[str, System] = {}

    def gas_of(self, system: System) -> str | None:
        """The gas that the study names for a system."""
        return system.gas or (self.apparatus.gas if self.apparatus.gas in system.components else None)
