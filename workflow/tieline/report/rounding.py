"""Numbers for display. The CSV results are never rounded."""

import math

BLANK = "–"
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def _fixed(value: float, decimals: int) -> str:
    text = f"{round(value, decimals):.{max(decimals, 0)}f}"
    return text.removeprefix("-") if float(text) == 0 else text.replace("-", "−")


def decimals_of(u: float) -> int:
    """The place of an uncertainty's second significant digit."""
    return 1 - math.floor(math.log10(float(f"{u:.2g}")))


def with_uncertainty(value: float, u: float | None, figures: int = 4) -> str:
    """Like 0.3440(30): the value to the second digit of its uncertainty, which is in units of the last digit."""
    if not math.isfinite(value):
        return BLANK
    if not (u and math.isfinite(u) and u > 1e-12 * abs(value)):
        return plain(value, figures)
    decimals = decimals_of(u)
    digits = _fixed(u, decimals) if decimals <= 0 or u >= 0.995 else str(round(u * 10**decimals))
    return f"{_fixed(value, decimals)}({digits})"


def plain(value: float, figures: int = 4) -> str:
    """A value that was typed, with up to six figures, stays as it is. Others get `figures` significant ones."""
    if not math.isfinite(value):
        return BLANK
    if value == 0:
        return "0"
    lead = math.floor(math.log10(abs(value)))
    if abs(float(f"{value:.6g}") - value) <= 1e-13 * abs(value):
        text = _fixed(value, 5 - lead)
        return text.rstrip("0").rstrip(".") if "." in text else text
    return _fixed(value, figures - 1 - int(f"{value:.{figures - 1}e}".partition("e")[2]))


def aligned(texts: list[str]) -> list[str]:
    """Give typed values of one column back the zeros at their end."""
    decimals = max((len(text.partition(".")[2]) for text in texts if "(" not in text), default=0)
    return [t if t == BLANK or "(" in t else _fixed(float(t.replace("−", "-")), decimals) for t in texts]


def fixed(value: float, decimals: int = 2) -> str:
    return _fixed(value, decimals) if math.isfinite(value) else BLANK


def readable(value: float, u: float | None = None, figures: int = 4, least: float = 1e-4) -> str:
    """For a number of any size: with a power of ten below `least`, and never rounded to a false 1."""
    size = max(abs(value), u if u and math.isfinite(u) else 0)
    if not math.isfinite(value) or not size or least <= size < 1e9:
        if size >= 10**figures:
            figures = 1 + math.floor(math.log10(size))
        elif 0.99 < size < 1:
            figures = min(10, max(figures, 1 - math.floor(math.log10(1 - size))))
        return with_uncertainty(value, u, figures)
    mantissa, power = f"{size:.{figures - 1}e}".split("e")
    if int(power) < -300:
        return f"{'−' if value < 0 else ''}{mantissa}×10{power.translate(_RAISED)}"
    scale = 10.0 ** int(power)
    shown = with_uncertainty(value / scale, u / scale if u else None, figures)
    return f"{shown}×10{str(int(power)).translate(_RAISED)}"
