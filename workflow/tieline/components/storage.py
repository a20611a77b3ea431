"""Components as they pass from job to job, and as components.csv lists them."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from tieline.components.component import Component
from tieline.tables.output import read_json, write_json


def write_component(path: str, component: Component) -> None:
    write_json(path, asdict(component))


def read_components(paths: Iterable[str]) -> list[Component]:
    return [Component(**read_json(path)) for path in paths]


def component_row(component: Component) -> dict[str, Any]:
    """A row of components.csv."""
    by_source: dict[str, list[str]] = {}
    for constant, source in component.sources.items():
        by_source.setdefault(source, []).append(constant)
    parts = [f"{', '.join(constants)}: {source}" for source, constants in by_source.items()]
    return {
        "component": component.name,
        "source": "; ".join(parts if len(parts) > 1 else by_source),
        "M [g/mol]": component.M,
        "Tc [K]": component.Tc,
        "Pc [bar]": component.Pc,
        "omega": component.omega,
        "cas": component.cas,
        "density [g/mL]": component.density,
        "a/M [cm6 bar/(mol g)]": component.a_M,
        "b/M [cm3/g]": component.b_M,
    }
