"""Any text, as LaTeX that pdflatex sets without a package."""

import re
import unicodedata

_LOWERED, _RAISED = "₀₁₂₃₄₅₆₇₈₉₊₋", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
_GREEK = {
    letter: unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
}
_COMMANDS = {
    **{c: "\\" + c for c in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': "''"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}"},
    **{"−": "$-$", "–": "--", "—": "---", "±": r"$\pm$", "×": r"$\times$", "°": r"$^\circ$", "µ": r"$\mu$"},
    **{"≤": r"$\le$", "≥": r"$\ge$", "≈": r"$\approx$", "→": r"$\to$", "·": r"$\cdot$", "√": r"$\surd$"},
    **{"′": "$'$", "″": "$''$", "∞": r"$\infty$", "≠": r"$\ne$", "…": r"\dots{}", "\u00a0": "~"},
    **{"“": "``", "”": "''", "‘": "{`}", "’": "'", "`": "{`}"},
    **{c: f"$_{{{k}}}$" for c, k in zip(_LOWERED, "0123456789+-", strict=True)},
    **{c: f"$^{{{k}}}$" for c, k in zip(_RAISED, "0123456789+-", strict=True)},
    **{c: f"$\\{name.capitalize() if c.isupper() else name}$" for c, name in _GREEK.items()},
    **{c: c for c in "ßæÆøØłŁœŒı§©®™†‡•‰€£¥¼½¾¡¿℃"},
    **{c: rf"{{\fontencoding{{T1}}\selectfont {c}}}" for c in "ąĄęĘįĮųŲđĐðÐþÞ«»„"},
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)


def _letter(letter: str) -> str:
    if letter in _COMMANDS:
        return _COMMANDS[letter]
    if unicodedata.category(letter) in ("Cc", "Zs", "Zl", "Zp"):
        return " "
    base, *accents = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and set(accents) <= set(_ACCENTS):
        for accent in accents:
            base = f"\\{_ACCENTS[accent]}{{{base}}}"
        return base
    # pdflatex would stop at it, so there it shows its code. XeLaTeX and LuaLaTeX set the letter.
    return rf"{{\ifdefined\Umathcode{{}}{letter}\else[U+{ord(letter):04X}]\fi}}"


def escaped(text: str) -> str:
    # Two hyphens would become a dash.
    return "{}".join(
        "".join(map(_letter, part)) for part in re.split("(?<=-)(?=-)", unicodedata.normalize("NFC", text))
    )
