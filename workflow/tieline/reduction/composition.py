"""Mole fractions from peak areas: for each injection, then their mean and spread."""

import math
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from tieline.calibration.curve import Curve
from tieline.readers.peaks import Peak
from tieline.reduction.curve_choice import choose_curves
from tieline.tables.headers import name_key
from tieline.tables.reading import Reading
from tieline.traced.storage import Cells, restore, store
from tieline.traced.value import Traced, apply, from_reading, total
from tieline.units import find_unit

SYMBOLS = {"vapour": "y", "liquid": "x"}


class Unusable(Exception):
    """An injection whose areas give no composition."""


@dataclass
class Compositions:
    """`cells` has the mean fractions, as x_<c> and y_<c>. `failures` says why a point has none."""

    cells: Cells = field(default_factory=dict)
    failures: dict[str, str] = field(default_factory=dict)
    places: dict[str, tuple[str, int]] = field(default_factory=dict)
    injections: list[dict[str, Any]] = field(default_factory=list)
    means: list[dict[str, Any]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def stored(self) -> dict[str, Any]:
        return {"trace": store(self.cells), "failures": self.failures, "places": self.places}

    @classmethod
    def restored(cls, stored: Mapping[str, Any]) -> "Compositions":
        return cls(restore(stored["trace"]), stored["failures"], stored["places"])


def _area(reading: Reading, name: str) -> Traced:
    # An area's error shows in the scatter of the replicates, so it is not counted a second time.
    return from_reading(replace(reading, u=None), name, "")


def _coefficients(curve: Curve) -> list[Traced]:
    source, traced = f"{curve.name} calibration", []
    for k, (power, value) in enumerate(zip(curve.powers, curve.coefficients, strict=True)):
        errors = {(source, str(m)): u for m, u in enumerate(curve.factor[k])} if curve.factor else {}
        name, where = f"c{power:g}_{curve.component}", {"calibration": curve.name}
        traced.append(
            Traced(value, name, curve.unit, where=where, errors=errors, unstated="" if errors else source)
        )
    return traced


class _Injection:
    """The amounts in one injection, in µmol."""

    def __init__(
        self, label: str, areas: dict[str, Traced], curves: Mapping[str, tuple[Curve, list[Traced]]]
    ) -> None:
        self.label, self.areas, self.curves = label, areas, curves
        self.amounts: dict[str, Traced] = {}
        self.responses: dict[str, float] = {}

    def _on_curve(self, name: str, response: Traced) -> Traced:
        curve, coefficients = self.curves[name]
        self.responses[name] = response.value
        pairs = zip(curve.powers, coefficients, strict=True)
        return total(c if p == 0 else c * (response if p == 1 else response**p) for p, c in pairs)

    def _amount(self, name: str) -> Traced:
        if name not in self.curves:  # the reference of relative curves, whose own amount cancels
            return Traced(1.0)
        curve = self.curves[name][0]
        if not (reference := curve.relative_to):
            amount = self._on_curve(name, self.areas[name])
            factor = round(find_unit(curve.unit, "amount").factor * 1e12) / 1e6
            return amount if factor == 1 else amount * factor
        if reference not in self.areas:
            raise Unusable(f"{name} is calibrated relative to {reference}, which has no peak")
        share = (self.areas[name] / (self.areas[name] + self.areas[reference])).called(
            f"a_{name}[{self.label}]"
        )
        f = self._on_curve(name, share).called(f"f_{name}[{self.label}]")
        if f.value >= 1:
            raise Unusable(
                f"the {name} curve gives a mole fraction of {f.value:.4g} at the area fraction {share.value:.4g}"
            )
        return self.amount(reference) * f / (1 - f)

    def amount(self, name: str) -> Traced:
        if name not in self.amounts:
            amount = self._amount(name) if name in self.areas else Traced(0.0, where={"note": "not detected"})
            if amount.value < 0:
                raise Unusable(
                    f"the {name} curve gives a negative amount at the area {self.areas[name].value:g}"
                )
            self.amounts[name] = amount.called(f"n_{name}[{self.label}]", "µmol")
        return self.amounts[name]

    def fractions(self, symbol: str, components: Sequence[str]) -> dict[str, Traced]:
        whole = total(map(self.amount, components)).called(f"n[{self.label}]", "µmol")
        if whole.value <= 0:
            raise Unusable("it has no peak")
        return {
            name: (self.amount(name) / whole).called(f"{symbol}_{name}[{self.label}]") for name in components
        }


def _mean(name: str, replicates: list[Traced], sample: str) -> Traced:
    """The mean, with the scatter of the replicates as errors that all fractions of the sample share."""
    mean, count = apply("mean", *replicates).called(name), len(replicates)
    if count == 1:
        mean.unstated = "replicate scatter"
    for k, replicate in enumerate(replicates if count > 1 else []):
        mean.errors["replicate scatter", f"{sample} {k}"] = (replicate.value - mean.value) / math.sqrt(
            count * (count - 1)
        )
    return mean


def mole_fractions(
    peaks: Sequence[Peak], curves: Sequence[Curve], components: Sequence[str], system: str
) -> Compositions:
    """`components` are the volatile ones. A component without a peak was not detected, and counts as zero."""
    chosen = choose_curves(peaks, {curve.name: curve for curve in curves}, system)
    traced = {curve.name: (curve, _coefficients(curve)) for curve in curves}
    samples: dict[tuple[str, str], dict[str, list[Peak]]] = {}
    spellings: dict[str, str] = {}
    result = Compositions()
    for peak in peaks:
        point = spellings.setdefault(name_key(peak.point), peak.point)
        samples.setdefault((point, peak.phase), {}).setdefault(peak.injection, []).append(peak)
        result.places.setdefault(point, (peak.file, peak.line))
    seen = {(peak.phase, peak.component) for peak in peaks if peak.area and peak.area.value}

    for (point, phase), injections in samples.items():
        symbol, replicates = SYMBOLS[phase], []
        own = {component: traced[name] for component, name in chosen[point].items()}
        for number, found in injections.items():
            label = f"{phase} {number}"
            areas = {
                p.component: _area(p.area, f"A_{p.component}[{label}]")
                for p in found
                if p.area and p.area.value
            }
            for name in components:
                if name not in areas and (phase, name) in seen:
                    result.warnings.append(
                        f"{point}: {name} was not detected in {phase} injection {number}, and counts as zero."
                    )
            injection = _Injection(label, areas, own)
            try:
                replicates.append(injection.fractions(symbol, components))
            except Unusable as reason:
                result.failures.setdefault(point, f"{phase} injection {number}: {reason}")
                continue
            result.injections += [
                {
                    "point": point,
                    "phase": phase,
                    "injection": number,
                    "component": name,
                    "area": areas[name].value if name in areas else None,
                    "amount [umol]": injection.amount(name).value if all(n in own for n in areas) else None,
                    "mole_fraction": replicates[-1][name].value,
                    "calibration": chosen[point].get(name),
                    "response": injection.responses.get(name),
                }
                for name in components
            ]
        if len(replicates) < len(injections):
            continue
        for name in components:
            mean = _mean(
                f"{symbol}_{name}", [replicate[name] for replicate in replicates], f"{point} {phase}"
            )
            values = [replicate[name].value for replicate in replicates]
            result.cells.setdefault(point, {})[mean.name] = mean
            result.means.append(
                {
                    "point": point,
                    "phase": phase,
                    "component": name,
                    "injections": len(values),
                    "mean": mean.value,
                    "sd": statistics.stdev(values) if len(values) > 1 else None,
                    "spread [%]": 100 * max(abs(v / mean.value - 1) for v in values)
                    if mean.value and len(values) > 1
                    else None,
                }
            )
    return result
