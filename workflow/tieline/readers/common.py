"""What the readers share."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import PurePosixPath
from typing import Protocol, TypeVar

from tieline.errors import Problem, Problems
from tieline.tables.headers import name_key
from tieline.tables.table import Table, read_table

Item = TypeVar("Item")


class Named(Protocol):
    @property
    def point(self) -> str: ...
    @property
    def file(self) -> str: ...
    @property
    def line(self) -> int: ...


def read_all(
    paths: Iterable[str], columns: Mapping[str, str], parse: Callable[[Table], list[Item]], remarks: list[str]
) -> list[Item]:
    """Parse each file, and raise the problems of all of them together."""
    items, problems = [], Problems()
    for path in paths:
        with problems.gathering():
            table = read_table(path, columns)
            items += parse(table)
            remarks += table.remarks
            table.problems.raise_if_any()
    problems.raise_if_any()
    return items


def point_names(table: Table) -> list[str]:
    """The `point` column, or else file:line, with the file's path from the study's raw folder."""
    if table.has("point"):
        return table.texts("point", required=True)
    parts = PurePosixPath(table.file).parts
    name = "/".join(parts[2:] if parts[0] == "raw" else parts[-1:])
    return [f"{name}:{row.line}" for row in table.rows]


def check_unique(rows: Iterable[Named]) -> None:
    first: dict[str, Named] = {}
    problems = Problems()
    for row in rows:
        earlier = first.setdefault(name_key(row.point), row)
        if earlier is not row:
            place = f"line {earlier.line}" + ("" if earlier.file == row.file else f" of {earlier.file}")
            problems.add(Problem(f"{row.point} is already on {place}.", "Give each point a name of its own.", row.file, row.line, "point"))
    problems.raise_if_any()
