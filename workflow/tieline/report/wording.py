"""Counts and lists in running text."""

import re
from collections.abc import Iterable
from decimal import Decimal

MOST_NAMES = 8


def counted(count: int, noun: str) -> str:
    """The noun's first word takes the plural: 2 systems with points."""
    first, space, rest = noun.partition(" ")
    return f"{count} {first}{'' if count == 1 else 's'}{space}{rest}"


def listed(names: Iterable[str], most: int = MOST_NAMES) -> str:
    """a, b and c. Of a long list, the first few and how many more."""
    names = list(dict.fromkeys(names))
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} more"]
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def sentence(text: str) -> str:
    """A user's words, with a full stop if they lack one."""
    text = " ".join(text.split())
    return text if not text or text.endswith((".", "!", "?", "。")) else f"{text}."


def as_typed(quantity: str) -> str:
    """A study's quantity, without the digits that its conversion to base units added."""
    return re.sub(r"\d+\.\d+(?:e[-+]\d+)?", lambda number: f"{float(number[0]):.9g}", quantity)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def were(count: int) -> str:
    return "was" if count == 1 else "were"


def ranged(low: float, high: float, unit: str = "", figures: int = 4) -> str:
    """Like "5 to 20 bar", or "5 bar" if both ends read the same."""
    ends = (f"{Decimal(f'{end:.{figures}g}'):f}" for end in (low, high))
    return f"{' to '.join(dict.fromkeys(ends))} {unit}".rstrip()


def footnote_letter(k: int) -> str:
    """a to z, then aa, ab and so on."""
    return (footnote_letter(k // 26 - 1) if k >= 26 else "") + chr(ord("a") + k % 26)
