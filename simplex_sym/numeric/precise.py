"""Fields and numbers in mpmath, at any precision."""

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations
from typing import Any

import mpmath
import sympy as sp

from ..errors import ExpressionError
from ..expressions.exact import exact
from ..expressions.functions import slot
from ..expressions.maps import Map
from ..matrices import linalg
from ..text import brief
from .families import check_concrete, families

Vector = list[Any]


def working_digits(digits: int) -> int:
    """Extrapolation magnifies rounding errors, the more the higher its order."""
    return digits + 12 + digits // 3


def precise_number(value: Any, what: str) -> Any:
    """A real number at the working precision. A float is the decimal that it shows."""
    number = value if isinstance(value, mpmath.mpf) else exact(value).evalf(mpmath.mp.dps + 5)
    if not (mpmath.isfinite(number) if isinstance(number, mpmath.mpf) else number.is_Number and number.is_finite):
        raise ExpressionError(f"{what} must be a finite real number, not {brief(value)}")
    return mpmath.mpf(number)


def on_numbers(formula: sp.Expr, variables: Sequence[sp.Symbol]) -> Callable[..., Any]:
    """The formula as a function of mpmath's numbers. It is NaN where it is not real."""
    unknown = ExpressionError(f"mpmath cannot evaluate {formula}: write it in more usual functions")
    try:
        function = sp.lambdify(variables, formula, "mpmath", docstring_limit=0)
    except RuntimeError:
        raise unknown from None

    def real(*arguments: Any) -> Any:
        try:
            return mpmath.mpf(function(*arguments))
        except (ArithmeticError, TypeError, ValueError):
            return mpmath.nan
        except NameError:
            raise unknown from None

    return real


def _product(A: Any) -> Callable[[Vector], Vector]:
    rows: Mapping[int, Mapping[int, Any]] = linalg.rows_of(A)
    entries = [
        [(j, mpmath.mpf(int(c.numerator)) / int(c.denominator)) for j, c in rows.get(i, {}).items()]
        for i in range(A.shape[0])
    ]
    if A.shape[0] == A.shape[1] and all(row == [(i, 1)] for i, row in enumerate(entries)):
        return list
    return lambda x: [mpmath.fdot((c, x[j]) for j, c in row) for row in entries]


def _switches(formula: sp.Expr) -> list[sp.Expr]:
    """Expressions that change sign wherever the formula has a kink or a jump."""
    found = [e.args[0] for e in formula.atoms(sp.Abs, sp.sign, sp.Heaviside)]
    found += [sp.sin(sp.pi * e.args[0]) for e in formula.atoms(sp.floor, sp.ceiling, sp.frac)]
    found += [sp.sin(sp.pi * e.args[0] / e.args[1]) for e in formula.atoms(sp.Mod)]
    return found + [a - b for e in formula.atoms(sp.Rel, sp.Max, sp.Min) for a, b in combinations(e.args, 2)]


class PreciseField:
    """A map on lists of mpmath's numbers, at the precision now in force."""

    def __init__(self, G: Map) -> None:
        found = [families(term.functions) for term in G.terms]
        check_concrete(found, [term.places for term in G.terms])
        self._size, self._terms, self._switches = G.shape[0], [], []
        for term, listed in zip(G.terms, found, strict=True):
            entries: list[Any] = [None] * len(term.functions)
            switches = []
            for family in listed:
                taken = [(k,) if term.places is None else term.places[k] for k in family.rows]
                variables = [*map(slot, range(len(taken[0]))), *family.blanks]
                value, *signs = (on_numbers(e, variables) for e in (family.formula, *_switches(family.formula)))
                for k, places, exact_numbers in zip(family.rows, taken, family.numbers, strict=True):
                    numbers = [precise_number(x, "each number in the field") for x in exact_numbers]
                    entries[k] = value, places, numbers
                    switches += [(sign, places, numbers) for sign in signs]
            inner = _product(term.inner)
            self._terms.append((_product(term.outer), entries, inner))
            self._switches += [(switches, inner)] if switches else []

    def __call__(self, x: Vector) -> Vector:
        values = (outer(_applied(entries, inner(x))) for outer, entries, inner in self._terms)
        return list(map(mpmath.fsum, zip([0] * self._size, *values, strict=True)))

    def switches(self, x: Vector) -> Vector:
        """Numbers such that the map is smooth as long as none of them changes sign."""
        return [value for entries, inner in self._switches for value in _applied(entries, inner(x))]


def _applied(entries: Sequence[Any], y: Vector) -> Vector:
    return [function(*(y[j] for j in places), *numbers) for function, places, numbers in entries]
