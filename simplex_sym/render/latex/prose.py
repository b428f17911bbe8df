"""Claims and reasons as LaTeX text. A `Sentence` says which of its parts are formulas, and any other string is text."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any, Literal

import sympy as sp

from ...dynamics.wording import Cycles
from ...proofs.sentence import Sentence
from ...text import latex_character
from . import names
from .formulas import Formulas, bracketed
from .lines import formula, inline
from .matrices import Grid

Piece = tuple[Literal["text", "math", "matrix"], str]

_SIGNS = {"↦": r"\mapsto", "⊕": r"\oplus", "×": r"\times", "∂": r"\partial", "−": "-", "…": r"\ldots"}
_RAISED = dict(zip("ᵀ⁺⁻⁰¹²*↑↓", [r"\top", "+", "-", "0", "1", "2", "*", r"\uparrow", r"\downarrow"], strict=True))


def notation(text: str) -> str:
    r"""The paper's notation in math mode. An index is the letters or digits after _, and a word is an operator.

    >>> print(notation("im B̃_12ᵀ ⊕ ker ∂_d*"))
    \operatorname{im} \tilde{B}_{12}^{\top} \oplus \operatorname{ker} \partial_{d}^{*}
    """
    tex = re.sub(r"_([0-9]+|[a-zα-ω]+)", r"_{\1}", text)
    tex = re.sub(r"[a-z]{2,}", r"\\operatorname{\g<0>}", tex)
    tex = re.sub("(.)\u0303", r"\\tilde{\1}", tex)
    tex = re.sub(f"[{''.join(_RAISED)}]+", lambda run: f"^{{{''.join(map(_RAISED.__getitem__, run[0]))}}}", tex)
    # A space ends a command that a letter follows.
    return re.sub(r"([^ -~])(?=([A-Za-z])?)", lambda c: _sign(c[1]) + " " * bool(c[2]), tex)


def _sign(c: str) -> str:
    return _SIGNS.get(c) or latex_character(c).removeprefix("{").removesuffix("}")


def _words(text: str) -> str:
    """Letter for letter, but with the signs that messages use, as in "a 9 × 9 matrix"."""
    return "".join(
        f"${_SIGNS[s]}$" if s in _SIGNS else names.words(s) for s in re.split(f"([{''.join(_SIGNS)}])", text)
    )


def _matrix(M: sp.MatrixBase, tex: Formulas) -> str:
    """An array. A tall column is written as a transposed row, and a wide matrix as the list of its rows."""

    def listed(entries: Any) -> str:
        return bracketed(", ".join(tex(tex.upright(x)) for x in entries))

    if M.rows == M.cols > 1 and all(i == j for i, j in M.todok()):
        return r"\operatorname{diag}" + listed(M.diagonal())
    if M.cols == 1 and M.rows > 4:
        return listed(M) + r"^{\top}"
    return Grid(M, tex).whole(tex.room - 40) or bracketed(", ".join(map(listed, M.tolist())))


def _pieces(part: Any, tex: Formulas, in_math: bool = False) -> Iterator[Piece]:
    if isinstance(part, Sentence):
        parts = iter(part.parts)
        for k, stretch in enumerate(part.template.split("$")):
            *starts, end = stretch.split("%s")
            for start in starts:
                inner = list(_pieces(following := next(parts), tex, k % 2 == 1))
                if start.endswith(" = ") and isinstance(following, Sentence) and inner[0][0] == "text":
                    start, inner = start[:-3], [("text", " equals "), *inner]  # As in "S equals a 9 × 9 matrix".
                yield from _written(start, k % 2 == 1)
                yield from inner
            yield from _written(end, k % 2 == 1)
    elif isinstance(part, Cycles):
        yield "text", names.cycles(part)
    elif isinstance(part, str):
        yield ("math", names.label(part)) if in_math else ("text", _words(part))
    elif isinstance(part, sp.MatrixBase):
        yield "matrix", _matrix(part, tex)
    else:
        yield "math", tex(tex.upright(part))


def _written(text: str, in_math: bool) -> Iterator[Piece]:
    if text:
        yield ("math", notation(text)) if in_math else ("text", _words(text))


def prose(sentence: str, room: float = 300) -> str:
    r"""A sentence as text that breaks into lines, with each matrix in a display of `room` points.

    >>> print(prose(Sentence("$T_σ G(x) = G̃(T_σ x)$ for %s", "100% of B_1")))
    $T_{\sigma} G(x) = \tilde{G}(T_{\sigma} x)$ for 100\% of B\_1
    """
    pieces = _pieces(sentence, Formulas(room, {sp.Symbol("u", real=True): "u"}))
    runs = [list(run) for _, run in groupby(pieces, key=lambda piece: piece[0] == "text")]
    texts, out = ["".join(tex for _, tex in run) for run in runs] + [""], ""
    for k, run in enumerate(runs):
        kinds, tex = {kind for kind, _ in run}, texts[k]
        if "text" in kinds:
            out += tex.lstrip() if out.endswith("\n") else tex
        elif "matrix" in kinds:
            mark = texts[k + 1][:1] if texts[k + 1].startswith(tuple(".,;")) else ""  # It belongs in the display.
            texts[k + 1] = texts[k + 1].removeprefix(mark)
            out = f"{out.rstrip()}\n{formula(tex.strip() + mark, room)}\n"
        else:
            out += " " * tex.startswith(" ") + inline(tex.strip()) + " " * tex.endswith(" ")
    return out.strip("\n")
