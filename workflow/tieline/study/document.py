"""YAML with every value as text and every key's line.

YAML's own types would turn nitric oxide, NO, into false, and the point 010 into 8. The schema gives the types.
"""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import yaml

from tieline.errors import InputError, Key, Problem
from tieline.tables.text import read_text

MOST_VALUES = 1_000_000  # counted with aliases expanded
DEEPEST = 30
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = ("", "~", "null", "Null", "NULL")


@dataclass(frozen=True)
class Document:
    file: str
    content: Any
    lines: dict[Key, int]

    def line_of(self, key: Key) -> int | None:
        """The line of a key, or of the nearest section above it that the file has."""
        while key and key not in self.lines:
            key = key[:-1]
        return self.lines.get(key)

    def locate(self, error: InputError) -> InputError:
        """Give a file and line to the problems that only name a key."""
        return InputError(
            *(
                p if p.key is None or p.file else replace(p, file=self.file, line=self.line_of(p.key))
                for p in error.problems
            )
        )


def _convert(node: yaml.Node, key: Key, document: Document) -> Any:
    line = node.start_mark.line + 1
    if len(document.lines) > MOST_VALUES or len(key) > DEEPEST:
        raise InputError(
            Problem(
                "the file is too large or too deeply nested.",
                "Look for an alias that repeats itself.",
                document.file,
                line,
            )
        )
    if isinstance(node, yaml.ScalarNode):
        return None if not node.style and node.value in _NULLS else node.value.strip()
    if isinstance(node, yaml.SequenceNode):
        document.lines.update({(*key, k): item.start_mark.line + 1 for k, item in enumerate(node.value)})
        return [_convert(item, (*key, k), document) for k, item in enumerate(node.value)]
    content: dict[str, Any] = {}
    merged: dict[str, Any] = {}
    for name_node, value in node.value:
        line = name_node.start_mark.line + 1
        if not isinstance(name_node, yaml.ScalarNode):
            raise InputError(Problem("a key must be plain text.", "Put it in quotes.", document.file, line))
        name = name_node.value.strip()
        if name == "<<" and isinstance(value, yaml.MappingNode):
            document.lines[(*key, "<<", len(document.lines))] = line
            merged |= _convert(value, (*key, "<<"), document)
            continue
        if name in content:
            message = f'"{name}" is given twice: also on line {document.lines[(*key, name)]}.'
            raise InputError(Problem(message, "Remove or rename one of them.", document.file, line))
        document.lines[(*key, name)] = line
        content[name] = _convert(value, (*key, name), document)
    return merged | content


def _check_nesting(text: str, label: str) -> None:
    """libyaml builds nodes by recursion, and would overflow the stack before `_convert` could object."""
    depth = 0
    for event in yaml.parse(text, Loader=_LOADER):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        if depth > DEEPEST:
            line = event.start_mark.line + 1 if event.start_mark else None
            raise InputError(Problem("the file is too deeply nested.", "Check its brackets.", label, line))


def read_document(path: Path) -> Document:
    label = path.as_posix()
    text = read_text(path, label).replace("\u00a0", " ")
    try:
        _check_nesting(text, label)
        root = yaml.compose(text, Loader=_LOADER)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        tabbed = mark is not None and re.match(r" *\t", [*text.split("\n"), ""][mark.line])
        remedy = (
            "Indent with spaces, not tabs."
            if tabbed
            else "Check the indentation, colons, brackets and quotes here and just above."
        )
        what = getattr(error, "problem", None) or "it has a control character"
        place = f" at column {mark.column + 1}" if mark else ""
        raise InputError(
            Problem(f"this is not valid YAML{place}: {what}.", remedy, label, mark and mark.line + 1)
        ) from None
    if not isinstance(root, yaml.MappingNode):
        raise InputError(
            Problem("this is not a study file.", "It needs the keys components and systems.", label)
        )
    document = Document(label, None, {})
    return replace(document, content=_convert(root, (), document))
