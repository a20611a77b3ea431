"""What a study's run made and what needs a look: as a page, and as the closing lines of a run."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from pathlib import PurePosixPath
from typing import Any
from urllib.parse import quote

from tieline.provenance.record import Record
from tieline.report.markup import markdown

MOST_LINES = 12
WIDEST = 170
_KINDS = {"calibrate": "calibration", "points": "system with points", "fit": "model"}


def warnings_of(records: Iterable[Record]) -> list[str]:
    """Errors first. A warning starts with the system or model that it is about."""
    lines = [
        ": ".join([*record.job.split("/", 2)[2:], warning])
        for record in records
        for warning in record.warnings
    ]
    return sorted(lines, key=lambda line: (not line.startswith("error"), not line.startswith("warning")))


def counted(count: int, noun: str) -> str:
    first, space, rest = noun.partition(" ")
    return f"{count} {first}{'' if count == 1 else 's'}{space}{rest}"


def overview_page(records: Sequence[Record], title: str, note: str) -> str:
    lines = [f"# {markdown(title or records[0].job.partition('/')[0])}", ""]
    lines += [markdown(note), ""] if note else []
    lines += [
        "## Needs a look",
        "",
        *(f"- {markdown(warning)}" for warning in warnings_of(records) or ["Nothing."]),
        "",
    ]
    origins = {what: origin for record in records for what, origin in record.origins.items()}
    lines += [
        "## Origin of the data",
        "",
        *(f"- {markdown(what)}: {origin}" for what, origin in origins.items()),
        "",
    ]
    folders: dict[str, list[str]] = {}
    for path in sorted(
        PurePosixPath(*PurePosixPath(output).parts[2:]) for record in records for output in record.outputs
    ):
        if path.parts[0] != ".provenance":
            folders.setdefault(str(path.parent), []).append(f"[{path.name}]({quote(str(path))})")
    lines += [
        "## Files",
        "",
        *(
            f"- {markdown(folder if folder != '.' else 'the study')}: {', '.join(links)}"
            for folder, links in folders.items()
        ),
    ]
    return "\n".join(lines) + "\n"


def closing_lines(study: str, records: Sequence[Record]) -> list[str]:
    made = [
        counted(count, noun)
        for rule, noun in _KINDS.items()
        if (count := sum(r.rule == rule for r in records))
    ]
    figures = sum(path.endswith(".svg") for record in records for path in record.outputs)
    lines, warnings = (
        [f"results/{study}: {', '.join([*made, counted(figures, 'figure')])}."],
        warnings_of(records),
    )
    lines[0] += " Needs a look:" if warnings else ""
    lines += [
        f"  - {textwrap.shorten(warning, WIDEST, placeholder=' …')}" for warning in warnings[:MOST_LINES]
    ]
    if warnings:
        more = f"{len(warnings) - MOST_LINES} more are" if len(warnings) > MOST_LINES else "More is"
        lines.append(f"  {more} in results/{study}/README.md and checks.csv.")
    return lines


def change_line(change: Mapping[str, Any]) -> str:
    place = ", ".join(filter(None, (change["result"], change["row"], change["column"])))
    if change["change"] in (None, ""):
        return f"{place}: {change['before'] + ' → ' if change['before'] else ''}{change['after'] or 'empty'}"
    relative = "" if change["change [%]"] in (None, "") else f" ({float(change['change [%]']):+.3g} %)"
    return f"{place}: {float(change['before']):.7g} → {float(change['after']):.7g}{relative}"
