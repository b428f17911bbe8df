"""Expressions in a saved file: whole numbers, and formulas in the names of its tables `symbols` and `functions`."""

import itertools
import re
import time
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from ... import limits
from ...dynamics.chains import Cells, Chain
from ...dynamics.states import State
from ...errors import ExpressionError, FileError, LimitError, SimplexSymError
from ...expressions.functions import OddFunction, _derivative, is_slot, slot
from ...text import brief
from ...topology.complex import Complex
from ..formats.json_documents import Document, Place
from ..formulas import is_plain_name
from .parser import CONSTANTS, NAMES, RESERVED, SavedParser

Formula = int | str

# Those that imply the most come first, so that a symbol is saved with few.
_ASSUMPTION_NAMES = (
    "zero prime composite positive negative nonnegative nonpositive even odd integer rational irrational nonzero real "
    "noninteger imaginary transcendental algebraic complex extended_positive extended_negative extended_nonnegative "
    "extended_nonpositive extended_nonzero extended_real finite infinite hermitian antihermitian polar commutative"
)
_ASSUMPTIONS = _ASSUMPTION_NAMES.split()
_CONSTANT_NAMES = {constant: name for name, constant in CONSTANTS.items()}
_FRACTION = re.compile(r"(-?[0-9]{1,4000})/([1-9][0-9]{0,3999})")
_CHARACTERS_A_SECOND = 1000
"""A long file may take longer than `limits.proof_seconds`. Ordinary formulas are read several times as fast."""


def _symbol(entry: dict[str, Any]) -> sp.Symbol:
    if "argument" in entry:
        return slot(entry["argument"])
    if "dummy" in entry:
        return sp.Dummy(entry["name"], dummy_index=entry["dummy"], **entry["assumptions"])
    return (State if entry.get("state") else sp.Symbol)(entry["name"], **entry["assumptions"])


def _function(entry: dict[str, Any]) -> Any:
    if "parity" in entry:
        return _derivative(OddFunction(entry["name"]).base_name, tuple(entry.get("orders", ())))
    return sp.Function(entry["name"], **entry["assumptions"])


@lru_cache(maxsize=64)
def _fewest(assumptions: tuple[tuple[str, bool], ...]) -> dict[str, bool]:
    """Some of a symbol's assumptions, from which SymPy derives the rest."""
    facts, chosen = dict(assumptions), dict[str, bool]()
    for truth, name in itertools.product((True, False), _ASSUMPTIONS):
        if facts.get(name) is truth and name not in sp.Symbol("w", **chosen).assumptions0:
            chosen[name] = truth
    return chosen


def _symbol_entry(s: sp.Symbol) -> dict[str, Any]:
    if is_slot(s) and s == slot(-1 - s.dummy_index):  # SymPy's derivatives bind dummies of negative index too.
        return {"argument": -1 - s.dummy_index}
    kind = {"dummy": s.dummy_index} if isinstance(s, sp.Dummy) else {"state": True} if isinstance(s, State) else {}
    return {"name": s.name, "assumptions": _fewest(tuple(s.assumptions0.items())), **kind}


def _function_entry(f: Any) -> dict[str, Any]:
    if isinstance(f, OddFunction):
        return {"name": f.base_name, "parity": "odd"} | ({"orders": f.orders} if f.orders else {})
    return {"name": f.__name__, "assumptions": {k: v for k, v in f._kwargs.items() if k in _ASSUMPTIONS}}


class _Names:
    """What the names in a file's formulas stand for."""

    def __init__(self) -> None:
        self.symbols: dict[str, sp.Symbol] = {}
        self.functions: dict[str, Any] = {}
        self.complex: Complex | None = None

    def _parsed(self, value: Formula | float) -> sp.Expr:
        text = str(value)
        # A mesh can have a million measured weights, for which the parser would be slow.
        if fraction := _FRACTION.fullmatch(f"{text}/1" if isinstance(value, int) else text):
            digits = max(map(len, fraction.groups()))
            limits.check("expression_length", digits, f"the number of digits in {brief(text)}")
            return sp.Rational(int(fraction[1]), int(fraction[2]))
        if text in self.symbols:
            return self.symbols[text]
        return SavedParser(text, self.symbols, self.functions, self.complex).expression()


class FormulaWriter(_Names):
    """It reads each formula back, so that nothing is saved that would not open."""

    def __init__(self) -> None:
        super().__init__()
        self._tables: dict[str, dict[str, Any]] = {"symbols": {}, "functions": {}}
        self._keys: dict[Any, str] = {}
        self._written: dict[sp.Expr, Formula] = {}
        self._spare = (f"s{k}" for k in itertools.count(1))

    def tables(self) -> dict[str, Any]:
        return {name: table or None for name, table in self._tables.items()}

    def write(self, e: sp.Expr, what: str) -> Formula:
        if e not in self._written:
            try:
                formula = int(e) if e.is_Integer else self._text(e)
                if (again := self._parsed(formula)) != e:
                    raise ExpressionError(
                        f"{brief(e)} would not be read back as it is, but as {brief(again)}: build it from plain "
                        "symbols and functions with SymPy's own assumptions, and without evaluate=False"
                    )
            except (ExpressionError, LimitError) as error:
                kind = LimitError if isinstance(error, LimitError) else FileError
                raise kind(f"{what} cannot be saved: {error}") from None
            self._written[e] = formula
        return self._written[e]

    def write_all(self, listed: Iterable[sp.Expr], what: str) -> list[Formula]:
        return [self.write(e, what) for e in listed]

    def key(self, item: Any) -> str:
        """What formulas call a symbol or a function: its name if that is plain and not yet taken, else s1, s2, …"""
        if item in self._keys:
            return self._keys[item]
        is_symbol = isinstance(item, sp.Symbol)
        known, key = (self.symbols, item.name) if is_symbol else (self.functions, item.__name__)
        while not is_plain_name(key) or key in known or (not is_symbol and key in RESERVED):
            key = next(self._spare)
        if isinstance(item, Chain):  # Its system lists it.
            known[key] = item
        else:
            entry = _symbol_entry(item) if is_symbol else _function_entry(item)
            self._tables["symbols" if is_symbol else "functions"][key] = entry
            known[key] = _symbol(entry) if is_symbol else _function(entry)
        self._keys[item] = key
        return str(key)

    def _text(self, e: sp.Basic) -> str:
        """e part by part. SymPy's own printer regroups them: its 1/(2*(a + b)) is read as 1/(2*a + 2*b)."""

        def factor(part: sp.Expr) -> str:
            is_sum_or_signed = part.is_Add or (part.is_Rational and (part.q > 1 or part.p < 0))
            is_loose = is_sum_or_signed or part.is_Mul or (part.is_Pow and e.is_Pow)
            return f"({self._text(part)})" if is_loose else self._text(part)

        if e.is_Rational or e is sp.pi:
            return str(e)
        if e is sp.E:
            return "exp(1)"
        if isinstance(e, sp.Symbol):
            return self.key(e)
        if e in _CONSTANT_NAMES:
            return f"{_CONSTANT_NAMES[e]}()"
        if isinstance(e, Cells):
            return f"cells({e.dim})"
        if e.is_Add:
            return " + ".join(map(self._text, e.args))
        if e.is_Mul or e.is_Pow:
            return ("*" if e.is_Mul else "**").join(map(factor, e.args))
        function = sp.Tuple if isinstance(e, sp.Tuple) else e.func
        if name := self.key(function) if isinstance(e, AppliedUndef) else NAMES.get(function):
            return f"{name}({', '.join(map(self._text, e.args))})"
        raise ExpressionError(
            f"it holds the {type(e).__name__} {brief(e)}, which the format lacks: write it in the functions that the "
            "manual lists, or put a sympy.Symbol or a sympy.Function in its place"
        )


class FormulaReader(_Names):
    """The formulas of a document, with errors that name their places."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document, self._known = document, dict[Formula | float, sp.Expr]()
        self._seconds_left = limits.proof_seconds + len(document.text) / _CHARACTERS_A_SECOND
        for table, known, checked in (
            ("symbols", self.symbols, self._checked_symbol),
            ("functions", self.functions, self._checked_function),
        ):
            for key, entry in (document.field(document.root, (), table, dict, required=False) or {}).items():
                self.check_key(key, (table, key))
                known[key] = checked(document.check(entry, (table, key), dict), (table, key))

    def check_key(self, key: str, place: Place) -> None:
        if not is_plain_name(key) or (key in RESERVED if place[0] == "functions" else key in self.symbols):
            raise self.document.error(
                place, "needs a key such as s1, which is not the name of a function, a constant or another symbol"
            )

    def check_fields(self, entry: Any, place: Place, *allowed: str) -> None:
        if unknown := self.document.check(entry, place, dict).keys() - set(allowed):
            raise self.document.error((*place, min(unknown)), f"is not one of the fields {', '.join(allowed)}")

    def number(self, value: Any, place: Place, most: float) -> int:
        """A whole number from 0 to `most`."""
        if not 0 <= self.document.check(value, place, int) <= most:
            raise self.document.error(place, f"must be from 0 to {most:,}, not {brief(value)}")
        return int(value)

    def _checked_symbol(self, entry: dict[str, Any], place: Place) -> sp.Symbol:
        if "argument" in entry:
            self.check_fields(entry, place, "argument")
            self.number(entry["argument"], (*place, "argument"), limits.simplices)
        else:
            self.check_fields(entry, place, "name", "assumptions", "dummy" if "dummy" in entry else "state")
            self._check_named(entry, place)
            if -(2**32) <= self.document.check(entry.get("dummy", 0), (*place, "dummy"), int) < 0:
                raise self.document.error((*place, "dummy"), "is an index that is kept for arguments")
            if entry.get("state", True) is not True:
                raise self.document.error((*place, "state"), "must be true, or be left out")
        return _symbol(entry)

    def _checked_function(self, entry: dict[str, Any], place: Place) -> Any:
        if "parity" in entry:
            self.check_fields(entry, place, "name", "parity", "orders")
            self.document.field(entry, place, "name", str)
            if entry["parity"] != "odd":
                raise self.document.error((*place, "parity"), 'must be "odd", or be left out')
            for k, order in enumerate(self.document.check(entry.get("orders", []), (*place, "orders"), list)):
                self.number(order, (*place, "orders", k), limits.expression_power)
        else:
            self.check_fields(entry, place, "name", "assumptions")
            self._check_named(entry, place)
        try:
            return _function(entry)
        except ValueError as error:
            raise self.document.error(place, f"is not a function: {error}") from None

    def _check_named(self, entry: dict[str, Any], place: Place) -> None:
        self.document.field(entry, place, "name", str)
        assumptions = self.document.field(entry, place, "assumptions", dict)
        for assumption, truth in assumptions.items():
            if assumption not in _ASSUMPTIONS or not isinstance(truth, bool):
                raise self.document.error(
                    (*place, "assumptions", assumption), "must be one of SymPy's assumptions, and true or false"
                )
        try:
            sp.Symbol("w", **assumptions)
        except ValueError:
            raise self.document.error((*place, "assumptions"), "contradict each other") from None

    def read(self, value: Any, place: Place, arguments: int = 0) -> sp.Expr:
        """The formula at a place, which may be a function of so many arguments."""
        if self.document.check(value, place, int, float, str) not in self._known:
            start = time.monotonic()
            try:
                self._known[value] = self._parsed(value)
                self._seconds_left -= time.monotonic() - start
                if self._seconds_left < 0:
                    raise LimitError("the formulas take too long: raise simplex_sym.limits.proof_seconds")
            except LimitError as error:
                raise LimitError(str(self.document.error(place, f"is too large: {error}"))) from None
            except SimplexSymError as error:
                raise self.document.error(place, f"is not a formula: {error}") from None
        e = self._known[value]
        if not e.is_Rational and any(is_slot(s) and -s.dummy_index > arguments for s in e.free_symbols):
            raise self.document.error(place, f"uses an argument that it does not have: it has {arguments}")
        return e

    def read_all(self, values: Any, place: Place, arguments: int = 0) -> Sequence[sp.Expr]:
        listed = self.document.check(values, place, list)
        return [self.read(value, (*place, j), arguments) for j, value in enumerate(listed)]
