"""Rows of cells. A cell is text; where a workbook knows what it holds, its class says so."""

import re
from dataclasses import dataclass


class Number(str):
    """A workbook's number, with a decimal point whatever the locale. A percentage reads "12.5%"."""

    __slots__ = ()


class Date(str):
    """A workbook's date or time, in ISO form."""

    __slots__ = ()


UNCALCULATED = "#UNCALCULATED!"  # a formula that was saved without its value
# What a spreadsheet shows for a formula that failed, in any language, or for a number too wide for its column.
ERROR = re.compile(r"#(?:N/[ADB]|NV|##++|[A-ZÀ-Я/0¡¿]++[!?])")


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    cells: list[str]  # without the empty cells at its end
    written: int  # how many cells the line has, empty ones included
