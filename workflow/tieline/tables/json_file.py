"""JSON from the user, within limits."""

import json
import re
from typing import Any

from tieline.errors import InputError, Problem
from tieline.tables import limits
from tieline.tables.text import decode

_REMEDY = "Is the file cut short or edited? Export it again."
# A string that is never closed matches too, or each of its escaped quotes would start a new search.
_TOKENS = re.compile(r'"(?:[^"\\]++|\\.)*+"?|([\[{])|([\]}])')


def _check_size(text: str, label: str) -> None:
    if sum(map(text.count, ",:[{")) > limits.MOST_JSON_VALUES:
        raise limits.too_much("values", limits.MOST_JSON_VALUES, label)
    depth = 0
    for count, token in enumerate(_TOKENS.finditer(text)):
        depth += (token.lastindex == 1) - (token.lastindex == 2)
        if depth > limits.DEEPEST:
            raise limits.too_deep(label, text.count("\n", 0, token.start()) + 1)
        if depth < 0 or count > 2 * limits.MOST_JSON_VALUES + 1:
            return  # not JSON, as the parser will say


def parse_json(data: bytes, label: str) -> Any:
    """NaN and Infinity are passed on as floats, and an integer too long for a float becomes infinite."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        content: dict[str, Any] = {}
        for key, value in pairs:
            if key in content and content[key] != value:
                raise InputError(Problem(f'"{key[:40]}" is given twice, with two values.', _REMEDY, label))
            content[key] = value
        return content

    text = decode(data, label, [])
    _check_size(text, label)
    try:
        return json.loads(
            text, object_pairs_hook=unique, parse_int=lambda s: int(s) if len(s) < 300 else float(s)
        )
    except json.JSONDecodeError as error:
        message = f"this is not valid JSON at column {error.colno}: {error.msg.removesuffix(' at').lower()}."
        raise InputError(Problem(message, _REMEDY, label, error.lineno)) from None
