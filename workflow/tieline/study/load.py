"""From a study file to a `Study`, with each fault in the user's words."""

import copy
import types
import typing
from typing import Any

from pydantic import ValidationError

from tieline.errors import InputError, Key, Problem, nearest, study_error
from tieline.study.document import Document
from tieline.study.fields import Section
from tieline.study.schema import FORMAT, Study
from tieline.tables.limits import MOST_PROBLEMS

_EXPECTED = {
    "dict_type": "keys with values are needed here.\nWrite them as {key: value}, or indented on the lines below.",
    "model_type": "keys with values are needed here.\nWrite them as {key: value}, or indented on the lines below.",
    "list_type": "a list is needed here.\nWrite it as [first, second].",
    "string_type": "text is needed here.\nGive it, in quotes if it has a colon or brackets.",
    "string_too_short": "text is needed here.\nGive it.",
    "int_parsing": "a whole number is needed here.\nCorrect it.",
}


def _annotation_at(key: Key) -> Any:
    """The type that the schema gives to the value at a key."""
    kind: Any = Study
    for part in key:
        is_section = isinstance(kind, type) and issubclass(kind, Section)
        kind = kind.model_fields[str(part)].annotation if is_section else typing.get_args(kind)[-1]
        if typing.get_origin(kind) in (types.UnionType, typing.Union):
            kind = typing.get_args(kind)[0]
    return kind


def _problem(fault: Any) -> Problem:
    key = tuple(part for part in fault["loc"] if part != "[key]")
    if fault["type"] == "extra_forbidden":
        text = f"there is no such key.\n{nearest(str(key[-1]), _annotation_at(key[:-1]).model_fields)}"
        if fault["input"] is None and str(key[-1])[:1].isdigit():
            text = "a comma has split a number in two.\nUse a decimal point, and no separator of thousands."
    elif fault["type"] == "missing":
        text = "this key is missing.\nAdd it."
    elif fault["type"] == "literal_error":
        text = f'"{fault["input"]}" is not allowed.\n{nearest(str(fault["input"]), typing.get_args(_annotation_at(key)))}'
    elif fault["type"] == "value_error":
        text = str(fault["ctx"]["error"])
    else:
        text = _EXPECTED.get(fault["type"], f"{fault['msg']}.\nCorrect it.")
    message, _, remedy = text.partition("\n")
    return Problem(message, remedy, key=key)


def parse_study(document: Document) -> Study:
    """Each key on its own. `consistency.check_study` then looks across them."""
    if str(document.content.get("format") or FORMAT) != str(FORMAT):
        message = f"this Tieline reads format {FORMAT}, and not {document.content['format']}."
        raise document.locate(study_error(("format",), message, "Correct the number, or upgrade Tieline."))
    try:
        return Study.model_validate(document.content)
    except ValidationError as error:
        raise document.locate(InputError(*map(_problem, error.errors()[:MOST_PROBLEMS]))) from None


def sound_parts(document: Document, error: InputError) -> Study:
    """The study without the entries in which `error` found faults, so that the rest can still be checked."""
    content = copy.deepcopy(document.content)
    for key in (problem.key or () for problem in error.problems):
        depth = (
            4
            if key[2:3] == ("models",)
            else 2
            if key[:1] in (("systems",), ("calibrations",), ("components",))
            else 1
        )
        *path, last = key[:depth] or ("",)
        section = content
        for part in path:
            section = section.get(part, {})
        section.pop(last, None)
    try:
        return Study.model_validate(content)
    except ValidationError:
        return Study()
