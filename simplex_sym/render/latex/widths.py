"""How wide a formula is, in points of ten-point Computer Modern, without asking TeX. Doubt errs on the wide side."""

import re
from collections.abc import Iterator
from functools import lru_cache

TIMES = "\N{INVISIBLE TIMES}"
"""Stands between factors: a space, or a dot where the line breaks."""

SOFT = "\N{ZERO WIDTH SPACE}"
"""Where a long name or number may break."""

_LAYOUT = re.compile(r"(?<=\\begin\{array\})\{(?:@\{\}|[rcl|])*\}|(?<=\\\\)\[[0-9.]+ex\]")
_TOKEN = re.compile(r"\\(?:begin|end)\{\w+\}|\\[a-zA-Z]+|\\.|.", re.DOTALL)

_SCRIPT = 0.8  # Seven-point type is wider than ten-point type scaled down.


def _each(names: str, points: float) -> dict[str, float]:
    return dict.fromkeys(names.split(), points)


_BINARY = _each(r"+ - * \pm \times \oplus \wedge \vee", 7.8) | {r"\cdot": 2.8}
_RELATIONS = _each(r"= < > \neq \leq \geq \in \sim", 7.8) | _each(r"\mapsto \to", 10) | _each(r": \mid", 2.8)
_WIDTHS = (
    _each("0 1 2 3 4 5 6 7 8 9 / a b c e g j o p q r s v y z", 5.1)
    | _each("d f h k n u x I", 5.9)
    | _each(r"i l t ( ) \langle \rangle \imath", 3.9)
    | _each(r"[ ] . , ; ! | ' \lvert \rvert", 2.8)
    | _each(r"w \_ \{ \}", 7)
    | _each(r"m H K N X", 9.2)
    | _each(r"M W \quad \sum \prod \int", 11)
    | _each(r"\ldots \cdots", 14)
    | _each(r"\alpha \beta \gamma \delta \epsilon \theta \lambda \mu \nu \rho \sigma \tau \phi \omega \pi", 6.4)
    | _each(r"\left \right \bigl \bigr \Bigl \Bigr \,", 2.2)
    | _each(r"^ _ \limits \displaystyle \dot \ddot \tilde \hat \bar \acute \grave \breve \check \mathring", 0)
    | _each(r"\mathrm \mathbb \mathbf \mathcal \text \textnormal \texttt", 0)
    | _each(r"\mathit \mathsf \mathtt \mathfrak \boldsymbol \vec \widetilde \widehat \overline \underline \rm", 0)
    | {" ": 0, "\n": 0, TIMES: 0, SOFT: 0, "\\ ": 3.4, "~": 3.4, r"\qquad": 20, r"\operatorname": 3.4, "&": 10}
)
_NAMED = re.compile(r"\\(?:arc)?(?:(?:sin|cos|tan|cot|sec|csc)h?|exp|log|ln|min|max|lim|ker|dim|det|arg)")
_TEXT = {r"\text", r"\textnormal"}


def _argument(tokens: Iterator[str], script: bool, text: bool = False) -> float:
    token = next(tokens, "")
    return _group(tokens, script, text) if token == "{" else _WIDTHS.get(token, 8.5)


def _group(tokens: Iterator[str], script: bool, text: bool = False) -> float:
    """The width up to the brace or the end that closes a group. That of an array is the sum of its widest cells."""
    total, column, columns, is_after_operand = 0.0, 0, dict[int, float](), False
    for token in tokens:
        if token == "}" or token.startswith(r"\end{"):
            break
        if token in ("&", "\\\\"):
            columns[column] = max(columns.get(column, 0), total + 10)
            total, column = 0, column + 1 if token == "&" else 0
        elif token == "{":
            total += _group(tokens, script, text)
        elif token.startswith(r"\begin{"):
            total += _group(tokens, script) + 20
        elif token in ("^", "_"):
            total += _SCRIPT * _argument(tokens, True) + 0.5
        elif token in (r"\frac", r"\tfrac", r"\binom"):
            scale = _SCRIPT if token == r"\tfrac" else 1
            total += scale * max(_argument(tokens, script), _argument(tokens, script)) + (15 if "b" in token else 2.4)
        elif token in _TEXT:
            total += _argument(tokens, script, text=True)
        elif token in _BINARY:
            total += _BINARY[token] + 4.5 * (is_after_operand and not script)
        elif token in _RELATIONS:
            total += _RELATIONS[token] + 5.6 * (not script)
        elif token == " ":
            total += 3.4 * text
            continue
        elif _NAMED.fullmatch(token):
            total += 5 * len(token) - 3
        else:
            total += _WIDTHS.get(token, 8.5) + 1.7 * (token == "," and not script)
        is_after_operand = token not in ("(", ",", "=", "&", "\\\\")
    return total + sum(columns.values()) - min(total, columns.get(column, 0))


@lru_cache(maxsize=8192)
def width(tex: str) -> float:
    """The width of a formula in a display.

    >>> round(width("x_{1} + x_{2}"))
    33
    """
    return _group(iter(_TOKEN.findall(_LAYOUT.sub("", tex))), False)


def script_width(tex: str) -> float:
    return width(f"_{{{tex}}}")
