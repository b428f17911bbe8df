"""Weights in the saved format: whole numbers, and formulas in the symbols of a table."""

import itertools
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import sympy as sp

from .. import limits
from ..errors import ExpressionError, FileError, LimitError
from ..text import brief
from ..topology.complex import Complex
from .formats.json_documents import Document, Place
from .formulas import FUNCTIONS, is_plain_name, parse_weight

# Those that imply the most come first, so that a symbol is saved with few.
_ASSUMPTION_NAMES = (
    "zero prime composite positive negative nonnegative nonpositive even odd integer rational irrational nonzero real "
    "noninteger imaginary transcendental algebraic complex extended_positive extended_negative extended_nonnegative "
    "extended_nonpositive extended_nonzero extended_real finite infinite hermitian antihermitian polar commutative"
)
_ASSUMPTIONS = _ASSUMPTION_NAMES.split()
_FUNCTION_NAMES = {f: f.__name__.lower() for f in FUNCTIONS.values()}
_FRACTION = re.compile(r"(-?[0-9]{1,4000})/([1-9][0-9]{0,3999})")


def weight_fields(X: Complex) -> dict[str, Any]:
    """The fields `symbols` and `weights`. Each weight is read back, so that nothing is saved that would not open."""
    distinct = {w: (d, place) for d, listed in X._weights.items() for place, w in enumerate(listed)}
    keys = _keys({s for w in distinct for s in w.atoms(sp.Symbol)})
    table = {key: {"name": s.name, "assumptions": _fewest(tuple(s.assumptions0.items()))} for s, key in keys.items()}
    symbols = {key: sp.Symbol(s["name"], **s["assumptions"]) for key, s in table.items()}
    texts = {}
    for w, (d, place) in distinct.items():
        try:
            texts[w] = int(w) if w.is_Integer else _formula(w, keys)
            if (again := _weight(texts[w], symbols)) != w:
                raise ExpressionError(
                    f"{brief(w)} would not be read back as it is, but as {brief(again)}: build it from plain "
                    "sympy.Symbol objects with SymPy's own assumptions, and without evaluate=False"
                )
        except (ExpressionError, LimitError) as error:
            kind = LimitError if isinstance(error, LimitError) else FileError
            raise kind(f"the weight of {X.simplex_names(d)[place]} cannot be saved: {error}") from None
    weights = {d: [texts[w] for w in listed] for d, listed in X._weights.items()}
    return {"symbols": table or None, "weights": weights or None}


def _keys(symbols: set[sp.Symbol]) -> dict[sp.Symbol, str]:
    """What formulas call each symbol: its name if that is plain and not yet taken, and else s1, s2, …"""
    names, keys, taken = {s.name for s in symbols}, {}, set()
    spare = (key for k in itertools.count(1) if (key := f"s{k}") not in names)
    for s in sorted(symbols, key=lambda s: (s.name, sorted(s.assumptions0.items()))):
        keys[s] = s.name if is_plain_name(s.name) and s.name not in taken else next(spare)
        taken.add(s.name)
    return keys


@lru_cache(maxsize=64)
def _fewest(assumptions: tuple[tuple[str, bool], ...]) -> dict[str, bool]:
    """Some of a symbol's assumptions, from which SymPy derives the rest."""
    facts, chosen = dict(assumptions), dict[str, bool]()
    for truth, name in itertools.product((True, False), _ASSUMPTIONS):
        if facts.get(name) is truth and name not in sp.Symbol("w", **chosen).assumptions0:
            chosen[name] = truth
    return chosen


def _formula(e: sp.Expr, keys: Mapping[sp.Symbol, str]) -> str:
    """e part by part. SymPy's own printer regroups them: its 1/(2*(a + b)) is read as 1/(2*a + 2*b)."""

    def factor(part: sp.Expr) -> str:
        is_whole = part.is_Function or (part.is_Atom and (not part.is_Rational or (part.q == 1 and part.p >= 0)))
        return _formula(part, keys) if is_whole or (part.is_Pow and e.is_Mul) else f"({_formula(part, keys)})"

    if e.is_Rational or e is sp.pi:
        return str(e)
    if e is sp.E:
        return "exp(1)"
    if type(e) is sp.Symbol:
        return keys[e]
    if e.is_Add:
        return " + ".join(_formula(term, keys) for term in e.args)
    if e.is_Mul or e.is_Pow:
        return ("*" if e.is_Mul else "**").join(map(factor, e.args))
    if e.func in _FUNCTION_NAMES and len(e.args) == 1:
        return f"{_FUNCTION_NAMES[e.func]}({_formula(e.args[0], keys)})"
    raise ExpressionError(
        f"it holds the {type(e).__name__} {brief(e)}, and only numbers, pi, plain symbols, + - * / ** and "
        f"{', '.join(sorted(_FUNCTION_NAMES.values()))} can be saved: put a sympy.Symbol in its place"
    )


def _weight(value: int | float | str, symbols: Mapping[str, sp.Symbol]) -> sp.Expr:
    text = str(value)
    # A mesh can have a million measured weights, for which the parser would be slow.
    if fraction := _FRACTION.fullmatch(f"{text}/1" if isinstance(value, int) else text):
        limits.check("expression_length", max(map(len, fraction.groups())), f"the number of digits in {brief(text)}")
        return sp.Rational(int(fraction[1]), int(fraction[2]))
    return parse_weight(text, symbols)


def _read_symbols(document: Document) -> dict[str, sp.Symbol]:
    symbols = {}
    for key, fields in (document.field(document.root, (), "symbols", dict, required=False) or {}).items():
        place: Place = "symbols", key
        if not is_plain_name(key):
            raise document.error(place, "needs a key such as s1, which is not the name of a function or a constant")
        name, assumptions = (
            document.field(fields, place, "name", str),
            document.field(fields, place, "assumptions", dict),
        )
        if unknown := fields.keys() - {"name", "assumptions"}:
            raise document.error((*place, min(unknown)), "is not a field of a symbol")
        for assumption, truth in assumptions.items():
            if assumption not in _ASSUMPTIONS or not isinstance(truth, bool):
                raise document.error(
                    (*place, "assumptions", assumption), "must be one of SymPy's assumptions, and true or false"
                )
        try:
            symbols[key] = sp.Symbol(name, **assumptions)
        except ValueError:
            raise document.error((*place, "assumptions"), "contradict each other") from None
    return symbols


def parse_weights(document: Document, listed: Mapping[int, tuple[Place, Any]]) -> dict[int, list[sp.Expr]]:
    """The weights of each dimension, from the lists at these places. The complex checks that they are positive."""
    symbols, parsed = _read_symbols(document), dict[Any, sp.Expr]()
    for place, values in listed.values():
        for j, value in enumerate(document.check(values, place, list)):
            if document.check(value, (*place, j), int, float, str) not in parsed:
                try:
                    parsed[value] = _weight(value, symbols)
                except ExpressionError as error:
                    raise document.error((*place, j), f"is not a weight: {error}") from None
                except LimitError as error:
                    raise LimitError(str(document.error((*place, j), f"is too large: {error}"))) from None
    return {d: [parsed[value] for value in values] for d, (_, values) in listed.items()}
