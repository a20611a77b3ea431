"""A system's results, gathered for display."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from tieline.arrays import Array
from tieline.components.component import Component
from tieline.components.roles import choose_gas, light_component
from tieline.components.storage import read_components
from tieline.provenance.running import Order
from tieline.regression.measurements import Measurements, measurements_from
from tieline.report.origin import origin_sentence
from tieline.tables.output import number, read_result

Rows = Sequence[Mapping[str, str]]


def column(rows: Rows, name: str) -> Array:
    return np.array([number(row.get(name)) for row in rows])


@dataclass(frozen=True)
class ModelResults:
    name: str
    mixing: str
    summary: Rows
    deviations: Rows
    curves: Rows


@dataclass(frozen=True)
class SystemResults:
    name: str
    components: list[Component]
    gas: str | None
    light: int
    points: Rows
    data: Measurements
    models: list[ModelResults]
    origin: str  # of the points; empty if there are none
    source: str  # sentences on where the data are from
    note: str
    unstated: list[str]
    budget: Rows
    findings: Rows

    @property
    def summaries(self) -> dict[str, Rows]:
        return {model.name: model.summary for model in self.models}

    @property
    def mixture(self) -> str:
        return " + ".join(f"{component.name} ({i})" for i, component in enumerate(self.components, 1))


def read_system(job: Order) -> SystemResults:
    components, settings = read_components(job.inputs["constants"]), job.settings
    points = [row for path in job.inputs["points"] for row in read_result(path)]
    about = job.read("about") if points else {"notes": [], "unstated": []}

    def table(name: str, k: int) -> Rows:
        return read_result(job.inputs[name][k]) if name in job.inputs else []

    return SystemResults(
        settings["name"],
        components,
        choose_gas(settings["gas"], components),
        light_component(settings["gas"], components),
        points,
        measurements_from(points, [component.name for component in components]),
        [
            ModelResults(
                model["name"],
                model["mixing"],
                table("summary", k),
                table("deviations", k),
                table("curves", k),
            )
            for k, model in enumerate(settings["models"])
        ],
        job.origins.get(f"system {settings['name']}", ""),
        origin_sentence(job.origins, settings["name"], about["notes"]),
        settings["note"],
        about["unstated"],
        table("budget", 0) if points else [],
        table("checks", 0),
    )
