"""Display tables as Markdown and as LaTeX. A plain string is always text, whatever characters it has."""

import re
import textwrap
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field

_SCRIPTS = {"_": str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"), "^": str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")}
_LATEX = {
    **{c: "\\" + c for c in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': "''"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}"},
    **{"−": "$-$", "–": "--", "—": "---", "±": r"$\pm$", "×": r"$\times$", "°": r"$^\circ$", "µ": r"$\mu$"},
    **{"≤": r"$\le$", "≥": r"$\ge$", "≈": r"$\approx$", "→": r"$\to$"},
    **{c: f"$_{k}$" for k, c in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{c: f"$^{k}$" for k, c in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{
        c: "$\\" + unicodedata.name(c).split()[-1].lower().replace("lamda", "lambda") + "$"
        for c in "αβγδεζηθικλμνξπρστυφχψω"
    },
    "Δ": r"$\Delta$",
    **{"“": "``", "”": "''"},
}


@dataclass(frozen=True)
class Markup:
    """Our own notation, written once for each language."""

    markdown: str
    latex: str


Text = str | Markup


def markdown(text: Text) -> str:
    if isinstance(text, Markup):
        return text.markdown
    text = " ".join(text.splitlines()).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"[\\`*_\[\]|$~#]", r"\\\g<0>", text)


def latex(text: Text) -> str:
    return (
        text.latex
        if isinstance(text, Markup)
        else "".join(_LATEX.get(c, c) for c in " ".join(text.splitlines()))
    )


def latex_paragraph(text: str) -> str:
    return textwrap.fill(latex(text), 100, break_long_words=False, break_on_hyphens=False) + "\n"


def joined(*parts: Text) -> Markup:
    return Markup("".join(map(markdown, parts)), "".join(map(latex, parts)))


def symbol(letter: str, index: str = "") -> Markup:
    """A quantity's symbol in italics, with a numeric subscript."""
    return Markup(
        f"*{letter}*{index.translate(_SCRIPTS['_'])}",
        f"${latex(letter).strip('$')}" + (f"_{{{index}}}$" if index else "$"),
    )


def superscript(text: str) -> Markup:
    return Markup(
        text.translate(_SCRIPTS["^"]) if text.isdigit() else f"<sup>{text}</sup>",
        f"$^{{\\mathrm{{{text}}}}}$",
    )


@dataclass
class DisplayTable:
    """A row of one cell is a heading for the rows below it. The first `labels` columns are aligned left."""

    caption: Text
    header: Sequence[Text]
    rows: list[Sequence[Text]] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    labels: int = 1

    def markdown(self) -> str:
        def line(cells: Sequence[str]) -> str:
            return f"| {' | '.join([*cells, *[''] * (len(self.header) - len(cells))])} |"

        rule = [":--" if k < self.labels else "--:" for k in range(len(self.header))]
        body = [
            line([f"**{markdown(row[0])}**"] if len(row) == 1 else list(map(markdown, row)))
            for row in self.rows
        ]
        table = "\n".join([line(list(map(markdown, self.header))), line(rule), *body])
        return "\n\n".join([markdown(self.caption), table, *map(markdown, self.notes)]) + "\n"

    def latex(self) -> str:
        width = len(self.header)
        body = [
            (
                rf"\multicolumn{{{width}}}{{l}}{{{latex(row[0])}}}"
                if len(row) == 1
                else " & ".join(map(latex, row))
            )
            + r" \\"
            for row in self.rows
        ]
        lines = [
            r"% Needs \usepackage{booktabs}.",
            r"\begin{table*}[htbp]",
            r"\centering" + (r"\scriptsize\setlength{\tabcolsep}{2.5pt}" if width > 7 else r"\small"),
            rf"\caption{{{latex(self.caption)}}}",
            r"\smallskip",
            rf"\begin{{tabular}}{{{'l' * self.labels}{'r' * (width - self.labels)}}}",
            r"\toprule",
            " & ".join(map(latex, self.header)) + r" \\",
            r"\midrule",
            *body,
            r"\bottomrule",
            r"\end{tabular}",
            r"\par\smallskip\raggedright\scriptsize",
            *(latex(note) + r"\par" for note in self.notes),
            r"\end{table*}",
        ]
        return "\n".join(lines) + "\n"
