"""The whole file: the order of states and parameters, the tables, and the steps in a language's frame."""

import re
import textwrap
from collections.abc import Sequence
from itertools import pairwise
from string import Template

import sympy as sp

from ...errors import ExpressionError
from ...expressions.maps import Map, check_map
from ...guard import guarded
from ...text import brief, listing
from .formulas import Formulas
from .languages import LANGUAGES, C, Language
from .program import Loop, Program, Sums


@guarded
def code(G: Map, language: str, *, name: str = "field") -> str:
    """The source of a function that computes G, and of its Jacobian, in C, Julia, MATLAB or NumPy.

    The values are those of `lambdify_field`: NaN where G has no real value, and on a kink the mean of the slopes on
    both sides. A comment at the top lists the states x, which are `G.variables`, and the parameters p, which are in
    the order of `sorted(G.parameters, key=str)`. A system's time is t, and is not in p.

    Parameters
    ----------
    G : Map, VectorField or ChainSystem
        Symbols in its couplings, weights and data become parameters.
    language : {"c", "julia", "matlab", "numpy"}
        The functions are `name(t, x, p, dx)` and `name_jacobian(t, x, p, J)` in C, `name!(dx, x, p, t)` and
        `name_jacobian!(J, x, p, t)` in Julia, `[dx, J] = name(t, x, p)` in MATLAB and Octave, and `name(t, x, p)` and
        `name_jacobian(t, x, p)` in NumPy.
    name : str
        The name of the function. It must not be a word of the language.

    Returns
    -------
    str
        The text of a file, in ASCII.

    Raises
    ------
    ExpressionError
        If G holds a symbolic function, or G or its Jacobian needs a function that the language lacks.

    Examples
    --------
    >>> from simplex_sym import VectorField, catalog
    >>> G = VectorField(catalog.path(2), 0, up=lambda u: -sp.Symbol("K") * u**3)
    >>> exec(code(G, "numpy", name="cubic"), module := {})
    >>> module["cubic"](0, [0, 2], [10]), module["cubic_jacobian"](0, [0, 2], [10]).tolist()
    (array([ 80., -80.]), [[-120.0, 120.0], [120.0, -120.0]])
    """
    check_map(G, "the field")
    if not isinstance(language, str) or (words := LANGUAGES.get(language.lower())) is None:
        raise ExpressionError(f"the languages are {listing(list(LANGUAGES))}, not {brief(language)}")
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,49}", name):
        raise ExpressionError(
            f"the function's name is a letter and up to 49 more ASCII letters, digits or _, not {brief(name)}"
        )
    parameters = sorted(G.parameters - {G._time}, key=str)
    for first, second in pairwise(map(str, parameters)):
        if first == second:
            raise ExpressionError(f"two different parameters are named {brief(first)}: rename one, or give it a value")
    text = _File(Program(G, parameters), words).text()
    own_words = re.findall(r"[\w$]+", re.sub(rf"{words.comment}.*|\$\{{name\}}\w*", "", text))
    if name in words.reserved or name in own_words:
        raise ExpressionError(f"{name} has another meaning in the {words.title} code: choose another name")
    # The user's words go in last and in one pass, so that none of them is read as a template.
    return Template(text).substitute(name=name, order=_order(G.variables, parameters, words))


def _order(states: Sequence[sp.Symbol], parameters: Sequence[sp.Symbol], words: Language) -> str:
    lines = []
    for title, array, symbols in (("States", "x", states), ("Parameters", "p", parameters)):
        lines += ["", f" {title}:{'' if symbols else ' none'}"]
        for k, symbol in enumerate(symbols, words.first):
            lines.append(f"   {_filled(words.entry, array=array, index=k)}  {_in_comment(str(symbol))}")
    return "\n".join(words.comment + line for line in lines)


def _in_comment(text: str) -> str:
    """Only ASCII that prints is kept. In C a backslash, also when it is written ??/, would join the next line."""
    return re.sub(r"[^ -~]|[\\?]", lambda found: f"<U+{ord(found[0]):04X}>", text)


def _filled(template: str, **values: object) -> str:
    """The template with these values. One of several lines is indented as its place is."""
    lines = []
    for line in template.split("\n"):
        indent = line.removesuffix(line.lstrip())
        lines.append(Template(line).safe_substitute(values).replace("\n", "\n" + indent))
    return "\n".join(lines)


class _File:
    """A program in a language. Its text still has $name and $order."""

    def __init__(self, program: Program, words: Language) -> None:
        self._program, self._words = program, words

    def text(self) -> str:
        program, first = self._program, self._words.first
        steps = [(self._sums(s),) * 2 if isinstance(s, Sums) else self._loop(s) for s in program.steps]
        return _filled(
            self._words.file,
            tables=self._tables(),
            values="\n".join(values for values, _ in steps),
            slopes="\n".join(slopes for _, slopes in steps),
            m=len(program.result),
            n=program.inputs,
            parameters=program.parameters,
            time=program.inputs + program.parameters + first,
            result=program.result.start + first,
            size=program.size,
            links=len(program.links),
            depth=program.depth,
        )

    def _tables(self) -> str:
        links, first = self._program.links, self._words.first
        tables = [
            f"{self._words.comment} The array v holds x, p, t and then what is computed from them.",
            f"{self._words.comment} Link k leads from one entry of v to another. In a sum it multiplies by a factor.",
            self._table("to", [link.target + first for link in links], is_whole=True),
            self._table("from", [link.source + first for link in links], is_whole=True),
            self._table("by", [link.factor for link in links], is_whole=False),
        ]
        if self._program.numbers:
            tables.append(self._table("numbers", self._program.numbers, is_whole=False))
        return "\n".join(tables)

    def _table(self, array: str, entries: Sequence[float], is_whole: bool) -> str:
        entries = entries or [0] * (self._words is C)  # C has no empty arrays.
        lines = textwrap.wrap(", ".join(repr(x).removesuffix(".0") for x in entries), 100, break_on_hyphens=False)
        return _filled(
            self._words.table,
            array=f"${{name}}_{array}",
            entries="\n".join(f"    {line}{self._words.continuation}" for line in lines or [""]),
            type=self._words.types[0 if is_whole else 1],
        )

    def _span(self, start: int, count: int) -> dict[str, int]:
        start += self._words.first
        return {"start": start, "last": start + count - 1, "stop": start + count}

    def _sums(self, step: Sums) -> str:
        return _filled(self._words.sums, size=self._program.size, **self._span(step.links.start, len(step.links)))

    def _loop(self, step: Loop) -> tuple[str, str]:
        """The code for the values, and that for the values and the slopes."""
        words, count = self._words, len(step.targets)

        def run(array: str, start: int) -> str:
            return _filled(words.run, array=array, **self._span(start, count))

        sources = {u: _filled(words.entry, array="v", index=run("${name}_from", k)) for u, k in step.linked.items()}
        sources |= {u: _filled(words.entry, array="v", index=k + words.first) for u, k in step.shared.items()}
        sources |= {u: run("${name}_numbers", k) for u, k in step.numbers.items()}
        names, formulas = {u: f"u{k}" for k, u in enumerate(sources, 1)}, Formulas(words)
        results = formulas.value_and_slopes(step.formula, names, step.varying)
        targets = [run("v", step.targets.start), *(run("s", step.linked[u]) for u in step.varying)]

        def loop(results: Sequence[int]) -> str:
            named, texts = formulas.lines(results)
            definitions = [*zip(names.values(), sources.values(), strict=True), *named]
            body = [_filled(words.define, left=left, right=right) for left, right in definitions]
            body += (_filled(words.assign, left=a, right=b) for a, b in zip(targets, texts, strict=False))
            return _filled(words.loop, count=count, body="\n".join(body))

        return loop(results[:1]), loop(results)
