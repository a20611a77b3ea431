"""Standards whose areas come from `peaks:`. Each injection is one row of the fit."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from tieline.errors import Problem, nearest
from tieline.readers.injections.gathering import gather
from tieline.readers.injections.identification import Identified
from tieline.readers.intake import Intake
from tieline.readers.standards import Standard, needs_of, preparations, read_standards
from tieline.study.calibration_entry import Calibration
from tieline.tables.headers import name_key
from tieline.tables.reading import Reading
from tieline.tables.table import Table


def _named(table: Table, entry: Calibration) -> list[tuple[str, Standard]]:
    """Until it is injected, a standard's response only says where its row is."""
    for name in filter(table.has, ("area", "area_fraction")):
        remedy = "Remove the column, or remove peaks: from the calibration."
        table.report("the areas are given here and under peaks: too.", remedy, column=name)
    rows = zip(table.rows, table.texts("standard", required=True), preparations(table, entry), strict=True)
    return [
        (name, Standard(kind, Reading(0.0, 0.0, name, table.file, row.line, "standard"), readings, unit))
        for row, name, (kind, readings, unit) in rows
        if name
    ]


def _response(result: Identified, standard: Standard, components: Sequence[str]) -> Reading | None:
    """A missing peak is an area of zero only in a blank. Elsewhere it would bend the curve."""
    own, *reference = (
        peak.area if (peak := result.peaks.get(c)) and peak.size > 0 else None for c in components
    )
    injection, share = result.placed.injection, standard.readings.get("mole_fraction")
    if own is None:
        blank = any(reading.value == 0 for reading in standard.readings.values())
        return (
            Reading(0.0, 0.0, "not detected", injection.file, injection.line, components[0])
            if blank
            else None
        )
    if not reference:
        return own
    if reference[0] is None:
        return replace(own, value=1.0, u=None) if share and share.value == 1 else None
    return replace(own, value=own.value / (own.value + reference[0].value), u=None)


def injected_standards(
    files: Mapping[str, list[str]], name: str, entry: Calibration, intake: Intake
) -> tuple[list[Standard], list[dict[str, Any]]]:
    """With the rows of peaks.csv. `files` has the `standards`, the `peaks` and the table of `injections`."""
    if not entry.peaks:
        return read_standards(files["standards"], entry, intake), []
    prepared: dict[str, Standard] = {}
    for label, standard in intake.read(
        files["standards"], lambda table: _named(table, entry), needs_of(entry)
    ):
        if (first := prepared.setdefault(name_key(label), standard)) is not standard:
            message = f"{label} is a duplicate: it is already on line {first.response.line}."
            intake.problems.add(standard.response.problem(message, "Give each standard one row."))
    sound, components = not intake.problems.found, entry.components(name)
    gathered = gather(files["peaks"], files["injections"], entry, components, "standard", intake)
    injected = set(map(name_key, gathered.places))
    unused = [standard.response for key, standard in prepared.items() if key not in injected]
    for row in unused if gathered.complete else ():
        intake.problems.add(
            row.problem(f"{row.text} has no injection.", "Add its exports, or remove the row.")
        )
    for label, (file, line) in gathered.places.items() if sound else ():
        if name_key(label) not in prepared:
            remedy = (
                nearest(label, [row.text for row in unused])
                if unused
                else "Add its row, or ignore the injection."
            )
            intake.problems.add(
                Problem(f"{label} is not in the table of standards.", remedy, file, line or None)
            )
    standards = []
    for result in gathered.injections:
        known = prepared.get(name_key(result.placed.owner))
        if known and (response := _response(result, known, components)):
            standards.append(replace(known, response=response))
        elif known:
            injection = result.placed.injection
            intake.remarks.append(
                f"{injection.file}: {result.placed} lacks a peak, and is left out of the {name} curve."
            )
    return standards, gathered.account
