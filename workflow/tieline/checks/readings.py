"""Checks of injections and of the ledger."""

from collections.abc import Iterator, Mapping
from typing import Any

from tieline.checks.subjects import CheckedSystem, Findings
from tieline.tables.headers import name_key
from tieline.tables.output import number


def replicates(system: CheckedSystem, threshold: float) -> Findings:
    for row in system.means:
        if number(row["spread [%]"]) > 100 * threshold:
            yield (
                row["point"],
                (
                    f"A {row['phase']} injection gives {number(row['spread [%]']):.2g} "
                    f"% more or less {row['component']} than the mean "
                    f"of {row['injections']}, and {100 * threshold:g} % is allowed. "
                    "Was the line flushed, and the cell at equilibrium?"
                ),
            )


def outside_calibration(system: CheckedSystem, threshold: float) -> Findings:
    """`threshold` is how far beyond the highest or lowest standard a response may lie."""
    curves, told = {curve.name: curve for curve in system.curves}, set()
    for row in system.injections:
        curve, response = curves.get(row["calibration"]), number(row["response"])
        if (
            curve
            and curve.span
            and (response > curve.span[1] * (1 + threshold) or response < curve.span[0] * (1 - threshold))
        ):
            if (row["point"], curve.name) not in told:
                what = "area fraction" if curve.relative_to else "area"
                yield (
                    row["point"],
                    (
                        f"The {what} {response:.4g} of {row['component']} is outside its standards, {curve.span[0]:.4g} to "
                        f"{curve.span[1]:.4g}, so the curve is extrapolated. Add standards that cover it."
                    ),
                )
            told.add((row["point"], curve.name))


def negative_solubility(system: CheckedSystem, threshold: float) -> Findings:
    """`threshold` is how far below zero S may be."""
    for row in system.points:
        overdrawn = system.readings[row["point"]]["balanced"] and row["status"] == "failed"
        if overdrawn and not -threshold <= number(row["S [g/g]"]) < 0:
            yield (
                row["point"],
                f"Less than nothing is dissolved: {row['reason']}. Check the volumes, the pressures and the loading.",
            )


def _consecutive(system: CheckedSystem) -> Iterator[tuple[str, str, Mapping[str, Any], Mapping[str, Any]]]:
    """Each row of a loading with the row before it: both points, and both rows' readings."""
    last: dict[str, str] = {}
    for row in system.points:
        if "reservoir" in system.readings[row["point"]]:
            if earlier := last.get(name_key(row["loading"])):
                yield earlier, row["point"], system.readings[earlier], system.readings[row["point"]]
            last[name_key(row["loading"])] = row["point"]


def leak(system: CheckedSystem, threshold: float) -> Findings:
    order = [row["point"] for row in system.points]
    for earlier, point, first, second in _consecutive(system):
        if order.index(point) != order.index(earlier) + 1:
            continue  # the reservoir has served another loading in between
        (left, last_digit), (found, other_digit) = first["reservoir"]["after"], second["reservoir"]["before"]
        expected = left * second["reservoir"]["T"][0] / first["reservoir"]["T"][0]
        u = system.uncertainties.P_reservoir.of(left) if system.uncertainties.P_reservoir else 0.0
        if expected - found > threshold * left + min(last_digit, other_digit) + 3 * 2**0.5 * u:
            yield (
                point,
                (
                    f"The reservoir starts at {found:g} bar, and {earlier} left it at what is now {expected:.5g} bar. "
                    "If it leaked into the cell or a row is missing, the gas charged is too low from here on."
                ),
            )


def loading_changes(system: CheckedSystem, threshold: float) -> Findings:
    for earlier, point, first, second in _consecutive(system):
        for name, mass in second["masses"].items():
            if abs(mass - first["masses"][name]) > threshold * mass:
                yield (
                    point,
                    (
                        f"The mass of {name} is {mass:g} g, and was {first['masses'][name]:g} g at {earlier} of the same "
                        "loading. Is it mistyped, or does a new loading start here?"
                    ),
                )


def monte_carlo(system: CheckedSystem, threshold: float) -> Findings:
    """`threshold` is the share of u by which the standard deviation may differ. The mean may by twice that."""
    told = set()
    for row in system.monte_carlo:
        value, u, mean, sd, draws = (number(row[name]) for name in ("value", "u", "mean", "sd", "draws"))
        allowed = threshold + 3 / max(draws, 1) ** 0.5
        if (
            not (abs(sd - u) <= allowed * u and abs(mean - value) <= 2 * allowed * u)
            and u > 1e-9 * abs(value)
            and row["point"] not in told
        ):
            told.add(row["point"])
            yield (
                row["point"],
                (
                    f"Monte Carlo gives {row['quantity']} = {mean:.4g} ± {sd:.2g}, "
                    f"and linear propagation {value:.4g} ± {u:.2g}. "
                    "The result is not linear over its uncertainty: quote the interval in monte_carlo.csv."
                ),
            )
