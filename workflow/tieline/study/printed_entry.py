"""The values that a study's source prints. They stay text, since their last digit says how closely they can be met."""

from typing import Annotated, Any

from pydantic import AfterValidator, PlainValidator

from tieline.study.fields import Section
from tieline.study.quantity import parse_number, parse_quantity

# The deviations that a source may print, and their columns of summary.csv. There is also AAD_K_<component>.
DEVIATIONS = {"AAD_P": "AAD_P [%]", "RMSD_P": "RMSD_P [%]", "AAD_y": "AAD_y x100", "AAD_T": "AAD_T [K]"}


def _text_of(dimension: str) -> AfterValidator:
    def check(text: str) -> str:
        parse_quantity(text, dimension)
        return text

    return AfterValidator(check)


def _by_isotherm(value: Any) -> Any:
    for T, text in value.items() if isinstance(value, dict) else [("1 K", value)]:
        parse_quantity(T, "temperature")
        parse_number(text)
        parse_quantity(text, "fraction")
    return value


ByIsotherm = Annotated[
    str | dict[str, str], PlainValidator(_by_isotherm, json_schema_input_type=float | str | dict[str, float])
]


class PrintedConstants(Section):
    Tb: Annotated[str, _text_of("temperature")] | None = None
    Tc: Annotated[str, _text_of("temperature")] | None = None
    Pc: Annotated[str, _text_of("pressure")] | None = None
    omega: Annotated[str, _text_of("fraction")] | None = None


class PrintedFit(Section):
    parameters: dict[str, dict[str, ByIsotherm]] = {}
    deviations: dict[str, ByIsotherm] = {}


class Printed(Section):
    """`constants` go by component and method, and `fits` by system/model."""

    constants: dict[str, dict[str, PrintedConstants]] = {}
    fits: dict[str, PrintedFit] = {}
