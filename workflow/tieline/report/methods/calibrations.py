"""Sentences on the calibration curves."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from tieline.report.inventory import Inventory, Place
from tieline.report.methods.scope import grouped
from tieline.report.wording import counted, listed

_DEGREES = {1: "a straight line", 2: "a quadratic", 3: "a cubic"}
_WEIGHTS = {"none": "", "1/x": " with weights 1/x", "1/x2": " with weights 1/x²"}


def _shape(powers: Sequence[float]) -> str:
    degree = len(set(powers) - {0})
    if degree in _DEGREES and set(powers) - {0} == set(range(1, degree + 1)):
        return _DEGREES[degree] + ("" if 0 in powers else " through zero")
    return f"a series with the power{'s' * (len(powers) > 1)} {listed(f'{power:g}' for power in powers)}"


def _method(entry: Mapping[str, Any]) -> str:
    if entry["method"] == "iso-6143":
        return "generalised least squares as in ISO 6143"
    if entry["weights"] == "stated":
        return "least squares weighted by their stated uncertainties"
    inverted = " of area on amount" if entry["method"] == "area-on-amount" else ""
    return f"least squares{inverted}{_WEIGHTS[entry['weights']]}"


def _curve(inventory: Inventory, name: str, entry: Mapping[str, Any]) -> str:
    place = Place(calibration=name)
    shape = _shape([float(row["power"]) for row in inventory.rows(place, "coefficients.csv")])
    if reference := entry.get("relative_to"):
        shape += f" for the mole fraction against the area fraction, relative to {reference}"
    origin = "" if entry["origin"] == "measured" else f"{entry['origin']} "
    if standards := len(inventory.rows(place, "residuals.csv")):
        return f"{shape}, fitted to {counted(standards, 'standard').replace(' ', ' ' + origin)} by {_method(entry)}"
    return f"{shape}, with {origin or 'given '}coefficients"


def _subject(name: str, entry: Mapping[str, Any]) -> str:
    runs = f" (points {listed(entry['runs'])})" if entry["runs"] else ""
    return entry.get("component", name) + runs


def calibration_sentences(inventory: Inventory) -> Iterator[str]:
    curves = grouped(
        (_curve(inventory, name, entry), _subject(name, entry))
        for name, entry in inventory.settings["calibrations"].items()
    )
    if curves:
        parts = (f"for {listed(subjects)}, {curve}" for curve, subjects in curves.items())
        yield f"Peak areas were converted to amounts by calibration curves: {'; '.join(parts)}."
