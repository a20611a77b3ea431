"""The numbers in a record's elements, and faults that name their place."""

from tieline.errors import InputError, Problem
from tieline.tables import numbers
from tieline.tables.xml_file import Element


def fault(file: str, element: Element, message: str) -> InputError:
    remedy = "Correct it, or download the record again."
    return InputError(Problem(message, remedy, file, element.line, element.tag))


def number(file: str, element: Element) -> tuple[float, float]:
    """The value, and the size of its last digit."""
    parsed = None if "," in element.text else numbers.parse(element.text, ".")
    if parsed is None or abs(parsed[0]) > 1e100:
        raise fault(file, element, f'"{element.text[:40]}" is not a number.')
    return parsed
