"""Functions that differ only in their numbers, gathered so that one array operation evaluates them all."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, TypeAlias

import sympy as sp

from ..errors import ExpressionError
from ..expressions.functions import slot, symbolic_functions
from ..text import brief, listing

Places: TypeAlias = Sequence[Sequence[int]] | None
"""The coordinates that each function of a term takes, or None if each takes its own."""


@cache
def _blank(k: int) -> sp.Dummy:
    return sp.Dummy(f"c{k}", real=True, zero=False)  # Only a constant function keeps a 0, and is none the worse.


@dataclass
class Family:
    """The functions at `rows`: each is `formula`, with its own row of `numbers` for the `blanks`."""

    formula: sp.Expr
    rows: list[int] = field(default_factory=list)
    numbers: list[list[sp.Expr]] = field(default_factory=list)

    @property
    def blanks(self) -> list[sp.Dummy]:
        return list(map(_blank, range(len(self.numbers[0]))))


def _outline(expr: sp.Expr, numbers: list[sp.Expr]) -> Hashable:
    """The expression as nested tuples, with its numbers moved to the list. That is far cheaper than a SymPy tree."""
    if expr.is_Rational or (expr.is_number and isinstance(expr, sp.Expr)):
        numbers.append(expr)
        return len(numbers) - 1
    if expr.is_Add or expr.is_Mul or (expr.is_Function and len(expr.args) == 1):
        return (expr.func, *(_outline(argument, numbers) for argument in expr.args))
    if expr.is_Pow:  # A whole exponent is faster to compute, and simpler to differentiate.
        return sp.Pow, _outline(expr.base, numbers), expr.exp if expr.exp.is_Rational else _outline(expr.exp, numbers)
    return expr  # type: ignore[no-any-return]


def _formula(outline: Any) -> sp.Expr:
    if isinstance(outline, tuple):
        return outline[0](*map(_formula, outline[1:]))
    return _blank(outline) if isinstance(outline, int) else outline


def families(functions: Sequence[sp.Expr]) -> list[Family]:
    """The functions by their shape. Natural frequencies are one family, and so are weighted couplings.

    >>> u = sp.Symbol("u")
    >>> [(family.formula, family.rows) for family in families([2 * sp.sin(u), sp.pi, -sp.sin(u), sp.S.One])]
    [(_c0*sin(u), [0, 2]), (_c0, [1, 3])]
    """
    by_outline: dict[Hashable, Family] = {}
    seen: dict[int, tuple[Family, list[sp.Expr]]] = {}
    for row, phi in enumerate(functions):
        if id(phi) not in seen:
            numbers: list[sp.Expr] = []
            outline = _outline(phi, numbers)
            if outline not in by_outline:
                by_outline[outline] = Family(_formula(outline))
            seen[id(phi)] = by_outline[outline], numbers
        family, numbers = seen[id(phi)]
        family.rows.append(row)
        family.numbers.append(numbers)
    return list(by_outline.values())


def check_concrete(by_term: Sequence[Sequence[Family]], places: Sequence[Places]) -> None:
    """Refuse parameters and functions that are still symbolic, and name them all."""
    found = [family for listed in by_term for family in listed]
    most_arguments = max([1, *(len(used) for listed in places for used in listed or ())])
    numbers = {x for family in found for row in family.numbers for x in row if not x.is_Rational}
    expressions = [*(family.formula for family in found), *numbers]
    names = {str(f) for e in expressions for f in symbolic_functions(e)}
    ours = {*map(slot, range(most_arguments)), *(blank for family in found for blank in family.blanks)}
    names |= {str(s) for e in expressions for s in e.free_symbols - ours}
    if names:
        first, verb = min(names), "is" if len(names) == 1 else "are"
        raise ExpressionError(
            f"{listing(sorted(names), 12)} {verb} still symbolic: give a value to each, as in G.subs({{{first}: …}})"
        )
    for x in numbers:
        if x.is_real is False:
            raise ExpressionError(f"the field holds {brief(x)}, which is not a real number")
