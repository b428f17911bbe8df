"""Users' labels, which stay text whatever they hold, and their names for symbols. A long one can break."""

import re

import sympy as sp

from ...text import accented, authors_latex, braced, latex_character
from .widths import SOFT, width

TEXT_LETTERS = dict(zip("ßøØłŁæÆœŒı", ["ss", "o", "O", "l", "L", "ae", "AE", "oe", "OE", "i"], strict=True))
_MARKS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"
TEXT_ACCENTS = dict(zip(_MARKS, "`'^~=u.\"rHvc", strict=True))
_LONGEST_RUN, _WIDEST_NAME = 70, 120  # Points without a place to break: in text, and in an author's LaTeX.
_GREEK = {latex_character(chr(code))[2:-1] for code in range(0x391, 0x3CA) if latex_character(chr(code))[0] == "{"}


def _text_letter(c: str) -> str | None:
    """A letter that pdflatex has in its text fonts."""
    base, mark = accented(c)
    if mark in TEXT_ACCENTS:
        dotless = "\\" + base if base in "ij" and mark != "\u0327" else base
        return rf"\{TEXT_ACCENTS[mark]}{{{dotless}}}"
    return rf"{{\{TEXT_LETTERS[c]}}}" if c in TEXT_LETTERS else None


def _math_character(c: str) -> str:
    tex, letter = latex_character(c), _text_letter(c)
    return rf"\textnormal{{{letter}}}" if letter and "U{+}" in tex else tex


def _runs(text: str) -> list[str]:
    """The text in parts that are each short enough to stay on one line."""
    runs, left = [], 0.0
    for c in text:
        needed = width(_math_character(c))
        if needed > left:
            runs.append("")
            left = _LONGEST_RUN
        runs[-1] += c
        left -= needed
    return runs


def label(text: str) -> str:
    r"""Text for math mode, upright.

    >>> print(label("[1,12]"), label("[a_1,50%]"))
    [1,12] \mathrm{[a\_1,50\%]}
    """
    if re.fullmatch(r"[][0-9,()]*", text):
        return SOFT.join(_runs(text))
    return SOFT.join(rf"\mathrm{{{''.join(map(_math_character, run))}}}" for run in _runs(text))


def _text_character(c: str) -> str:
    if c.isascii() and (c.isalnum() or c in ".,;:!?()/'@*+=-"):
        return c
    if c in "#%&_":
        return "\\" + c
    # In braces, a bracket cannot be taken for the optional argument of \item or of a line's end.
    return f"{{{c}}}" if c in "[]" else _text_letter(c) or rf"$\mathrm{{{latex_character(c)}}}$"


def words(text: str) -> str:
    r"""Text for a paragraph, letter for letter.

    >>> print(words("Erdős & 50% of a_1"))
    Erd\H{o}s \& 50\% of a\_1
    """

    def word(letters: str) -> str:
        runs = _runs(letters) if len(letters) > 20 or not letters.isascii() else [letters]
        return r"\allowbreak{}".join("".join(map(_text_character, run)) for run in runs)

    return re.sub(r"(?<=([-']))(?=\1)", "{}", " ".join(map(word, text.split(" "))))  # Not ligatures: -- and ''.


def cycles(text: str) -> str:
    """Cycle notation, in which a line may break between two cycles and within a long one."""
    parts = re.split(r"(?<=\))(?=\(|, )", text)
    tied = (
        re.sub(r"(?<=\w) (?=\w)", "~", words(p)) if re.fullmatch(r"[\w (),]{,12}", p, re.A) else words(p) for p in parts
    )
    return re.sub(r"\\allowbreak\{\}(?=,)", "", r"\allowbreak{}".join(tied))


def symbol(name: str) -> str:
    r"""The name of a variable, parameter or function: its author's LaTeX, or as SymPy writes `omega_1`, or text.

    >>> print(symbol("omega_1"), symbol("ω2"), symbol("50%"))
    \omega_{1} \omega_{2} \mathrm{50\%}
    """
    if (own := authors_latex(name)) and width(own) <= _WIDEST_NAME:
        return own
    if len(name) > 24:
        return label(name)
    spelled = latex_character(name[0])[2:-1] if name else ""
    plain = spelled + name[1:] if spelled in _GREEK and not name[1:2].isalpha() else name
    if not re.fullmatch(r"[A-Za-z]+[0-9]*(_[A-Za-z0-9]+)*", plain):
        return label(name)
    tex = str(sp.latex(sp.Symbol(plain)))
    return re.sub(r"^[A-Za-z]{2,}", r"\\mathrm{\g<0>}", tex) if width(tex) <= _LONGEST_RUN else label(name)


def function(name: str) -> str:
    """As `symbol`, but spaced as an operator if it is a word."""
    return re.sub(r"^\\mathrm(?=\{[A-Za-z]+\})", r"\\operatorname", symbol(name))


def indexed(letter: str, index: str, room: float) -> str:
    """A letter with a subscript, or if that is too long for a line, with the index after it, where it can break."""
    base = braced(letter) if "_" in letter and letter[-1] != ")" and SOFT not in letter else letter
    start = f"{base}_{{"
    if own := re.fullmatch(r"([^_^]+_\{[A-Za-z0-9 ]+)\}", letter):  # Else u_1 with the index 2 would read as u_12.
        start = f"{own[1]},"
    tex = f"{start}{index.replace(SOFT, '')}}}"
    return tex if width(tex) <= room else f"{letter}{SOFT}{index}"
