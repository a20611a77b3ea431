"""Mole fractions from peak areas: for each injection, then their mean and spread."""

import math
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from tieline.calibration.curve import Curve
from tieline.errors import Problem, Problems
from tieline.readers.peaks import Peak
from tieline.study.schema import Calibration
from tieline.tables.headers import name_key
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


def _coefficients(curve: Curve) -> list[Traced]:
    source, traced = f"{curve.component} calibration", []
    for k, (power, value) in enumerate(zip(curve.powers, curve.coefficients, strict=True)):
        errors = {(source, str(m)): u for m, u in enumerate(curve.factor[k])} if curve.factor else {}
        name, where = f"c{power:g}_{curve.component}", {"calibration": curve.component}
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

    def _on_curve(self, name: str, response: Traced) -> Traced:
        curve, coefficients = self.curves[name]
        pairs = zip(curve.powers, coefficients, strict=True)
        return total(c if p == 0 else c * (response if p == 1 else response**p) for p, c in pairs)

    def _amount(self, name: str) -> Traced:
        if name not in self.curves:  # the reference of relative curves, whose own amount cancels
            return Traced(1.0)
        curve = self.curves[name][0]
        if not (reference := curve.relative_to):
            amount, factor = (
                self._on_curve(name, self.areas[name]),
                round(find_unit(curve.unit, "amount").factor * 1e12) / 1e6,
            )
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


def check_calibrated(peaks: Sequence[Peak], curves: Mapping[str, Curve] | Mapping[str, Calibration]) -> None:
    def base(name: str) -> str:
        return base(reference) if name in curves and (reference := curves[name].relative_to) else name

    first = {peak.component: peak for peak in reversed(peaks) if peak.area and peak.area.value}
    problems = Problems()
    for name, peak in first.items():
        if base(name) not in curves and any(base(other) != base(name) for other in first):
            remedy = f"Add {base(name)} under calibrations: in the study file."
            problems.add(
                Problem(f"{base(name)} has no calibration.", remedy, peak.file, peak.line, "component")
            )
    problems.raise_if_any()


def mole_fractions(
    peaks: Sequence[Peak], curves: Mapping[str, Curve], components: Sequence[str]
) -> Compositions:
    """`components` are the volatile ones. A component without a peak was not detected, and counts as zero."""
    check_calibrated(peaks, curves)
    traced = {name: (curve, _coefficients(curve)) for name, curve in curves.items()}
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
        for number, found in injections.items():
            label = f"{phase} {number}"
            areas = {
                p.component: from_reading(p.area, f"A_{p.component}[{label}]", "")
                for p in found
                if p.area and p.area.value
            }
            for name in components:
                if name not in areas and (phase, name) in seen:
                    result.warnings.append(
                        f"{point}: {name} was not detected in {phase} injection {number}, and counts as zero."
                    )
            injection = _Injection(label, areas, traced)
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
                    "amount [umol]": injection.amount(name).value
                    if all(n in curves for n in areas)
                    else None,
                    "mole_fraction": replicates[-1][name].value,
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
