"""Values on cells from text: one for all, a list `[1, 2, 3]` in basis order, or `{[1,2]: 5}` by cell."""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import cache

import sympy as sp

from ..errors import ComplexError, ExpressionError, ShapeError
from ..text import brief, count
from ..topology.complex import Complex
from ..topology.labels import Vertex, distinct_names
from ..topology.values import ValuesLike

_MARK = re.compile(r""""[^"]*+"|'[^']*+'|[][(){},:]""")
_DECIMAL = re.compile(r"-?[0-9]{1,30}(?:\.[0-9]{0,30})?(?:[eE][-+]?[0-9]{1,2})?")


def parse_values(text: str, X: Complex, d: int, parse: Callable[[str], sp.Expr]) -> ValuesLike:
    """Values for the d-cells, in a form that `chain` and `simulate` take. `parse` reads each one.

    >>> from simplex_sym import catalog
    >>> from simplex_sym.io.formulas import parse_number
    >>> [parse_values(text, catalog.path(3), 1, parse_number) for text in ("0.5", "[1, pi]", "{[3,2]: 7}")]
    [1/2, [1, pi], {(3, 2): 7}]
    """

    @cache
    def value(entry: str) -> sp.Expr:
        # A long list is mostly decimals, which are within all limits and many times quicker without the parser.
        return sp.Rational(*Decimal(entry).as_integer_ratio()) if _DECIMAL.fullmatch(entry) else parse(entry)

    text = text.strip()
    if not text.startswith(("[", "{")):
        if len(_split(text, ",")) > 1:
            raise ExpressionError(f"{brief(text)} is not one value: a list takes [ ], and decimals take a point")
        return value(text)
    if not text.endswith(closing := "]" if text[0] == "[" else "}"):
        raise ExpressionError(f"{brief(text)} does not end in {closing}")
    entries = _split(text[1:-1].strip().removesuffix(","), ",")
    if text[0] == "{":
        return {cell: value(entry) for cell, entry in _by_cell(entries, X, d).items()}
    if len(entries) != (size := len(X.faces(d))):
        raise ShapeError(
            f"{brief(text)} has {count(len(entries), 'entry', 'entries')} between commas, but needs {size:,}, one for "
            f"each {d}-{X._noun}"
        )
    if "" in entries:
        raise ExpressionError(f"entry {entries.index('') + 1} of {brief(text)} is empty")
    return list(map(value, entries))


def _split(text: str, separator: str) -> list[str]:
    """The parts between the separators that are outside all brackets and quotes."""
    parts, start, depth = [], 0, 0
    for mark in _MARK.finditer(text):
        depth += (mark[0] in "[({") - (mark[0] in "])}")
        if mark[0] == separator and depth == 0:
            parts.append(text[start : mark.start()].strip())
            start = mark.end()
    return [*parts, text[start:].strip()] if text else []


def _by_cell(entries: list[str], X: Complex, d: int) -> dict[tuple[Vertex, ...], str]:
    by_name = {name: v for v, name in distinct_names(X.vertices).items()}
    by_name |= {quote + v + quote: v for v in X.vertices if isinstance(v, str) for quote in "'\""}

    def vertex(name: str) -> Vertex:
        return by_name.get(name, by_name.get(name.replace(", ", ",")))

    found = {}
    for entry in entries:
        if len(sides := _split(entry, ":")) != 2:
            example = X.simplex_names(d)[0]
            raise ExpressionError(f"{brief(entry)} is not a cell and its value, as in {{{example}: 0.5}}")
        key, value = sides
        is_bracketed = key[:1] + key[-1:] in ("[]", "()") and vertex(key) is None
        names = _split(key[1:-1].strip().removesuffix(","), ",") if is_bracketed else [key]
        if None in (cell := tuple(map(vertex, names))):
            raise ComplexError(f"{brief(names[cell.index(None)])} in {brief(entry)} is not a vertex of the complex")
        if cell in found:
            raise ComplexError(f"{brief(key)} is there twice: give each {X._noun} once")
        found[cell] = value
    return found
