"""The classic netCDF container (CDF-1 and CDF-2), after Unidata's "File Format Specifications".

scipy's reader copies every variable as large as the header claims it to be. Here a claim is first held against the
length of the file, and only the variables that are asked for are read.
"""

import struct
from dataclasses import dataclass

from tieline.readers.exports.source import Source
from tieline.tables import limits

CHAR, FLOAT = 2, 5
_CODES = {1: "b", CHAR: "c", 3: "h", 4: "i", FLOAT: "f", 6: "d"}
_DIMENSIONS, _VARIABLES, _ATTRIBUTES = 10, 11, 12
_MOST_NAMES, _MOST_AXES = 10_000, 8


def _text(data: bytes) -> str:
    """What follows the first zero is whatever was in the instrument's memory."""
    data = data.partition(b"\0")[0]
    try:
        return data.decode().strip()
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace").strip()


def _shortest(value: float) -> str:
    """The fewest digits that give back this single-precision number."""
    for digits in range(6, 9):
        short = float(f"{value:.{digits}g}")
        if abs(short) < 3.4e38 and struct.pack("f", short) == struct.pack("f", value):
            return repr(short)
    return repr(float(f"{value:.9g}"))


@dataclass(frozen=True)
class Variable:
    kind: int
    count: int  # along its first dimension
    size: int  # bytes for each of those
    by_record: bool
    begin: int
    attributes: dict[str, str]


class NetCDF:
    def __init__(self, source: Source) -> None:
        self.source, self._at, self._names = source, 0, 0
        wide = self._take(4)[3] == 2
        self._records = self._number()
        self._lengths = [self._number() for _ in map(self._name, self._list(_DIMENSIONS))]
        self.attributes = self._attributes()
        self.variables = {self._name(): self._variable(wide) for _ in self._list(_VARIABLES)}
        sizes = [variable.size for variable in self.variables.values() if variable.by_record]
        self._record_size = sum(size + -size % 4 for size in sizes) if len(sizes) > 1 else sum(sizes)
        for name, variable in self.variables.items():
            end = variable.begin + (variable.count - 1) * self._stride(variable) + variable.size
            if variable.count and end > len(source.data):
                message = f"the header claims {end:,} bytes, and the file has {len(source.data):,}."
                raise source.fault(message, 0, name[:80])

    def _take(self, size: int) -> bytes:
        if self._at + size > len(self.source.data):
            raise self.source.fault("the netCDF header runs past the end of the file.")
        start, self._at = self._at, self._at + size + -size % 4
        return self.source.data[start : start + size]

    def _number(self, size: int = 4) -> int:
        return int.from_bytes(self._take(size))

    def _name(self, _: int = 0) -> str:
        return _text(self._take(self._number()))

    def _list(self, tag: int) -> range:
        found, count = self._number(), self._number()
        if found != tag and (found or count):
            raise self.source.fault("the netCDF header is damaged.")
        self._names += count
        if self._names > _MOST_NAMES:
            raise limits.too_much("dimensions, attributes and variables", _MOST_NAMES, self.source.label)
        return range(count)

    def _kind(self) -> tuple[int, int]:
        if (kind := self._number()) not in _CODES:
            raise self.source.fault("the netCDF header is damaged.")
        return kind, struct.calcsize(f">{_CODES[kind]}")

    def _attributes(self) -> dict[str, str]:
        """Those that are text."""
        attributes = {}
        for _ in self._list(_ATTRIBUTES):
            name, (kind, size) = self._name(), self._kind()
            value = self._take(size * self._number())
            if kind == CHAR:
                attributes[name] = _text(value)
        return attributes

    def _variable(self, wide: bool) -> Variable:
        rank = self._number()
        axes = [self._number() for _ in range(min(rank, _MOST_AXES))]
        if rank > _MOST_AXES or any(axis >= len(self._lengths) for axis in axes):
            raise self.source.fault("the netCDF header is damaged.")
        first, *others = [self._lengths[axis] for axis in axes] or [1]
        attributes, (kind, size) = self._attributes(), self._kind()
        for length in others:
            size *= length
        self._number()  # its size once more, which the specification calls redundant
        return Variable(
            kind, first or self._records, size, first == 0, self._number(8 if wide else 4), attributes
        )

    def _stride(self, variable: Variable) -> int:
        return self._record_size if variable.by_record else variable.size

    def texts(self, name: str) -> list[str]:
        """A list of strings, or of numbers with the digits that they hold."""
        variable = self.variables[name]
        if variable.count > limits.MOST_ROWS:
            raise limits.too_much("peaks", limits.MOST_ROWS, self.source.label)
        starts = (variable.begin + k * self._stride(variable) for k in range(variable.count))
        items = [self.source.data[start : start + variable.size] for start in starts]
        if variable.kind == CHAR:
            return [_text(item) for item in items]
        code = f">{_CODES[variable.kind]}"
        if variable.size != struct.calcsize(code):
            raise self.source.fault("this is not a plain list of numbers.", 0, name)
        return [
            (_shortest if variable.kind == FLOAT else repr)(struct.unpack(code, item)[0]) for item in items
        ]
