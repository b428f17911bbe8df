"""Claims and reasons, which are sentences in Unicode, as LaTeX text with their formulas in math mode.

A word is a formula only if all of it is made of the notation below. Any other word is set letter for letter, and so is
whatever stands where a claim quotes labels or a name, so a wrong guess can cost an italic but never a character.
Expressions whose LaTeX the caller knows are looked up, and not read.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ...text import authors_latex, braced, latex_character
from . import names
from .lines import formula, inline
from .widths import SOFT, TIMES, width

_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_SIMPLEX = rf"""\[(?:{_QUOTED}|[^][\s'"]| (?<![,\s] ))*\]"""
_CYCLES = rf"""(?:\((?:{_QUOTED}|[^()'"]|\([^()]*\))*\))+"""
_ROW = rf"\[(?:[A-Za-z]{_SIMPLEX}|[^][])+\]"
_MATRIX = rf"\[{_ROW}(?:, {_ROW})*\]"
_TEXT = (
    r"(?P<name>(?<=-simplices of ).*?(?= with (?:internal = |down = |up = |no terms)))"
    rf"|(?P<cycles>(?<=[στ] = ){_CYCLES}(?:, {_CYCLES})*[.,;]?)"
)
# An expression is looked up only where it stands whole: the a + b in c - a + b is none.
_WHOLE = r"(?:^|(?<=[(\[])|(?<=[=,] ))(?:{})(?=[]),;]|\.?$|\. | (?:=|and|is|give) )"
_COUPLINGS = {"internal": "G^{0}", "down": r"F^{\downarrow}", "up": r"F^{\uparrow}"}
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
_OPERATORS = {"↦": r"\mapsto", "⊕": r"\oplus", "×": r"\times", "−": "-", "≠": r"\neq", "≤": r"\leq", "≥": r"\geq"}
_OPERATORS |= {"<=": r"\leq", ">=": r"\geq", "∈": r"\in", "∘": r"\circ"} | {c: c for c in "=+-<>"}
_RAISED = dict(zip("ᵀ⁺⁻¹²³↑↓", [r"\top ", "+", "-", "1", "2", "3", r"\uparrow ", r"\downarrow "], strict=True))
_NAMED = {"im": r"\operatorname{im}", "rank": r"\operatorname{rank}", "ker": r"\ker", "dim": r"\dim"}
_PART = re.compile(
    rf"(?P<state>[A-Za-z]{{1,12}}{_SIMPLEX})"
    r"|(?P<function>[A-Za-z]{2,12}[0-9]?(?='*\())"
    rf"|(?P<symbol>(?:{names.GREEK_NAMES})(?:_?[0-9]{{1,6}})?(?![A-Za-z])|[A-Za-z][0-9]{{1,6}}(?![A-Za-z0-9]))"
    rf"|(?P<letter>[A-Z](?![a-z])|[a-z](?![A-Za-z])|[{_GREEK}])(?P<tilde>\u0303)?"
    rf"(?:_(?P<index>[0-9]{{1,6}}|id|[στ]{{1,2}}(?:⁻¹|\(s\))?|[a-z])(?![A-Za-z0-9]))?"
    rf"|(?P<raised>[{''.join(_RAISED)}]{{1,4}})"
    r"|\*\*(?:(?P<power>[0-9]{1,6}|[A-Za-z](?![\w(\[]))|\((?P<ratio>-?[0-9]{1,6}(?:/[0-9]{1,6})?)\))"
    r"|(?P<plain>[0-9]{1,12}|\*\*|[][()/,*+=′'-]|\.\.\.|…)"
)
_PLAIN = {"*": TIMES, "**": r"\mathbin{\hat{\ }}", "′": "'", "...": r"\ldots ", "…": r"\ldots "}


def _greek(text: str) -> str:
    return "".join(latex_character(c)[1:-1] + " " if c in _GREEK else c for c in text).rstrip()


def _part(match: re.Match[str], before: str) -> str:
    if match["state"]:
        letter, bracket, simplex = match["state"].partition("[")
        return names.indexed(names.symbol(letter), names.label(bracket + simplex), 120)
    if match["function"]:
        return names.function(match["function"])
    if match["symbol"]:
        return names.symbol(match["symbol"]) + " "
    if match["letter"]:
        letter = _greek(match["letter"])
        index = _greek((match["index"] or "").replace("⁻¹", "^{-1}").replace("id", r"\mathrm{id}"))
        tex = (rf"\tilde{{{letter}}}" if match["tilde"] else letter) + (f"_{{{index}}}" if index else "")
        return tex + " " * (tex.startswith("\\") and not tex.endswith("}"))
    if match["plain"] and match["plain"] not in "'′":
        return _PLAIN.get(match["plain"], match["plain"]) + SOFT * (len(match["plain"]) == 12)
    raised = match["power"] or match["ratio"] or "".join(map(_RAISED.__getitem__, match["raised"] or "")).strip()
    is_second = re.search(r"(\^\{[^{}]*\}|')\s*$", before)  # TeX refuses two superscripts on one letter.
    return "{}" * bool(is_second) + (f"^{{{raised}}}" if raised else "'")


@dataclass
class _Word:
    text: str
    math: str | None
    after: str = ""
    """Punctuation, or the noun of "2-simplices"."""
    as_text: Callable[[str], str] = names.words


def _separated(text: str) -> list[str]:
    """The items of a list, whose own commas stand in brackets."""
    items: list[str] = []
    for part in text.split(", "):
        if items and sum(map(items[-1].count, "([{")) > sum(map(items[-1].count, ")]}")):
            items[-1] += f", {part}"
        else:
            items.append(part)
    return items


class _Reader:
    def __init__(self, known: Mapping[str, str], room: float) -> None:
        self._known, self._room = known, room
        texts = sorted(filter(None, known), key=len, reverse=True)
        whole = _WHOLE.format("|".join(map(re.escape, texts)) or "(?!)")
        # A name in LaTeX is also found within a formula that is not known.
        own = "|".join(re.escape(text) for text in texts if known[text] == authors_latex(text)) or "(?!)"
        self._lookup = re.compile(rf"{whole}|(?<![\w\\])(?:{own})(?!\w)")
        word = rf"(?:{_MATRIX}|{self._lookup.pattern}|[A-Za-z]?{_SIMPLEX}|\S)+"
        self._word = re.compile(f"{_TEXT}|{word}", re.DOTALL)

    def words(self, sentence: str) -> list[_Word]:
        return list(map(self._read, self._word.finditer(sentence)))

    def _read(self, match: re.Match[str]) -> _Word:
        if match["cycles"]:
            return _Word(match[0], None, as_text=names.cycles)
        if match["name"] is not None:
            return _Word(match[0], None)
        if (split := re.fullmatch(r"(.+?)((?:-[a-z]{4,}|'s)?[.,;:]?)", match[0], re.DOTALL)) is None:
            return _Word(match[0], None)
        return _Word(split[1], self._formula(split[1]), split[2])

    def _formula(self, word: str) -> str | None:
        """The word in math mode, if all of it is notation."""
        if word in _OPERATORS or word in _NAMED or word == "id":
            return (_OPERATORS | _NAMED).get(word, r"\mathrm{id}")
        if re.fullmatch(_MATRIX, word):
            return self._matrix([_separated(row[1:-1]) for row in re.findall(_ROW, word[1:-1])])
        if re.fullmatch(_SIMPLEX, word):
            return names.label(word)
        if re.search(r"[A-Z]{4}|[A-Za-z]'[a-z]|^'", self._lookup.sub("x", word)):
            return None
        parts, place = [""], 0
        while place < len(word):
            if match := self._lookup.match(word, place):
                tex, is_raised = self._known[match[0]], word.startswith(("**", "'"), match.end())
                parts.append(braced(tex) if is_raised else tex + SOFT)
            elif match := _PART.match(word, place):
                parts.append(_part(match, parts[-1]))
            else:
                return None
            place = match.end()
        return re.sub(f"{TIMES}(?=[0-9])", r" \\cdot ", "".join(parts)).strip(" " + SOFT) or None

    def _entry(self, text: str) -> str:
        parts = [word.math and word.math + word.after for word in self.words(text)]
        return " ".join(filter(None, parts)) if parts and all(parts) else names.label(text)

    def _matrix(self, rows: list[list[str]]) -> str:
        """An array. A tall column is written as a transposed row, and a wide matrix as the list of its rows."""
        cells, n = [list(map(self._entry, row)) for row in rows], max(map(len, rows))
        if n == 1 and len(rows) > 4:
            return rf"({', '.join(row[0] for row in cells)})^{{\top}}"
        alignment = "r" if all(re.fullmatch(r"-?[0-9/]+", entry) for row in rows for entry in row) else "c"
        body = r" \\ ".join(" & ".join(f"{{{x}}}" if x[:1] in "[*" else x for x in row) for row in cells)
        array = rf"\left(\begin{{array}}{{@{{}}{alignment * n}@{{}}}} {body} \end{{array}}\right)"
        listed = ", ".join(f"({', '.join(row)})" for row in cells)
        return array if width(array) <= self._room - 40 else rf"\bigl({listed}\bigr)"


def _with_signs(tex: str) -> str:
    """Roots and absolute values by their signs, where they are short enough for a line."""

    def sign(call: re.Match[str]) -> str:
        return rf"\sqrt{{{call[2]}}}" if call[1] == "sqrt" else rf"\lvert {call[2]} \rvert{SOFT}"

    return re.sub(r"\\operatorname\{(sqrt|Abs)\}\(((?:[^()&$]|\([^()&$]{,12}\)){1,24})\)", sign, tex)


def _in_the_papers_notation(words: list[_Word]) -> None:
    """Write F↑(u) = sin(u) for the argument up = sin(u), and words for an equals sign that a description follows."""
    for k, word in enumerate(words):
        rest = " ".join(later.text + later.after for later in words[k + 1 :]) if not word.after else ""
        is_described = re.match(r"= (?:a (?:long|map|[0-9]+ ×) |[0-9,]+ functions)", rest)
        if word.text in _COUPLINGS and re.match(r"= |differs from|is not given|and its rep", rest):
            word.math = _COUPLINGS[word.text]
            if is_described:
                words[k + 1] = _Word("given by", None)
            elif re.match(r"= \([^=↦]*\) ↦", rest):
                words[k + 1] = _Word(":", r"\colon")
            elif rest.startswith("="):
                word.math += "(u)"
        elif is_described:
            words[k + 1] = _Word("is" if word.math else "equals", None)


def prose(sentence: str, known: Mapping[str, str] | None = None, room: float = 300) -> str:
    r"""A sentence as text that breaks into lines, with each matrix in a display of `room` points.

    `known` has the LaTeX of expressions and names that the sentence may quote, by their text.

    >>> print(prose("T_σ G(x) = G̃(T_σ x) for a map into im B_1ᵀ, 100% of it"))
    $T_{\sigma} G(x) = \tilde{G}(T_{\sigma} x)$ for a map into $\operatorname{im} B_{1}^{\top}$, 100\% of it
    """
    words = _Reader(known or {}, room).words(sentence)
    _in_the_papers_notation(words)
    for before, word, after in zip([_Word("", None), *words], words, [*words[1:], _Word("", None)], strict=False):
        leads = not word.after and after.text in _OPERATORS
        if word.text in _NAMED and (word.after or not after.math):
            word.math = None
        elif word.text == "a" and after.text and not (word.after or leads):
            is_operand = before.text in _OPERATORS and after.text.isalpha() and after.text != "long"
            word.math = word.math if is_operand else None  # Else it is the article, as in "a 9 × 9 matrix".
    out, run, depth, has_matrix = [], "", 0, False
    for k, word in enumerate(words):
        if word.math is None:
            out.append(word.as_text(word.text + word.after))
            continue
        run += ("\\ " if run[-1:].isdigit() and word.math[0].isdigit() else " " * bool(run)) + word.math
        depth += sum(map(word.math.count, "([")) - sum(map(word.math.count, ")]"))
        has_matrix |= word.text.startswith(("[[", "diag("))
        goes_on = k + 1 < len(words) and words[k + 1].math is not None
        if goes_on and (not word.after or (word.after == "," and depth > 0)):
            run += word.after
            continue
        run = _with_signs(run)
        if has_matrix and len(word.after) <= 1:
            out.append(f"\n{formula(run + word.after, room)}\n")
        else:
            out.append((run if re.fullmatch(r"[0-9,]{1,15}", run) else inline(run)) + names.words(word.after))
        run, depth, has_matrix = "", 0, False
    return " ".join(out).replace("\n \n", "\n").replace(" \n\\", "\n\\").replace("]\n ", "]\n").strip("\n")
