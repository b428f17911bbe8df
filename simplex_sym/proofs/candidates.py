"""Functions and points at which to try an expression, the simplest first. They are the same in every run."""

import itertools
import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy.core.assumptions import check_assumptions
from sympy.core.function import AppliedUndef

from ..errors import ExpressionError
from ..expressions.functions import OddFunction, signature

Functions = dict[Any, sp.Lambda]

SIMPLEST = tuple(map(sp.Rational, ("0", "1", "-1", "2", "-2", "3", "-3", "4", "5", "1/2", "-1/2", "1/3", "1/4")))


@lru_cache(maxsize=4096)
def allows(symbol: sp.Symbol, value: sp.Expr) -> bool:
    """Whether the symbol may take the value, whatever the others take. x[i] may not, as it can be x[j]."""
    is_free = symbol.is_Symbol or (symbol.is_Indexed and all(k.is_Integer for k in symbol.indices))
    return is_free and all(getattr(value, f"is_{fact}", None) == holds for fact, holds in symbol.assumptions0.items())


def simplest_value(symbol: sp.Symbol) -> sp.Expr | None:
    return next((value for value in SIMPLEST if allows(symbol, value)), None)


def random_point(
    symbols: Iterable[sp.Symbol], values: Sequence[sp.Expr], rng: random.Random
) -> dict[sp.Symbol, sp.Expr] | None:
    """One of the values for each symbol, within its assumptions. None if a symbol allows no rational."""
    point = {}
    for symbol in symbols:
        if allows(symbol, value := rng.choice(values)):
            point[symbol] = value
            continue
        nearby = (-value, sp.Integer(value.p), sp.Integer(-value.p), 2 * value, 2 * value + 1, *SIMPLEST)
        point[symbol] = next((x for x in nearby if allows(symbol, x)), None)
    return None if None in point.values() else point


def integers(largest: int) -> list[sp.Expr]:
    return [sp.Integer(n) for n in range(-largest, largest + 1)]


def fractions(rng: random.Random, largest: int, denominator: int) -> list[sp.Expr]:
    tops = (rng.randint(-largest * denominator, largest * denominator) for _ in range(200))
    return [sp.Rational(top, denominator + rng.randrange(denominator)) for top in tops]


def arities(expressions: Iterable[sp.Basic]) -> dict[Any, int]:
    """The symbolic functions in order of name, each with the number of its arguments."""
    found: dict[Any, int] = {}
    for expr in expressions:
        for function, orders in map(signature, expr.atoms(AppliedUndef)):
            if found.setdefault(function, len(orders)) != len(orders):
                counts = " and to ".join(map(str, sorted((found[function], len(orders)))))
                raise ExpressionError(f"{function} is applied to {counts} arguments: give the two different names")
    return {function: found[function] for function in sorted(found, key=_name_and_kind)}


def _name_and_kind(function: Any) -> tuple[str, bool, str]:
    return function.__name__, isinstance(function, OddFunction), str(sorted(function.default_assumptions.items()))


def variables(arity: int) -> tuple[sp.Symbol, ...]:
    return (sp.Symbol("u", real=True),) if arity == 1 else tuple(sp.symbols(f"u:{arity}", real=True))


def _lambdas(functions: dict[Any, int], bodies: Iterable[sp.Expr]) -> Functions | None:
    """The bodies as functions, made positive or negative where a function is assumed so. None if that is too little."""
    lambdas = {}
    for (function, arity), body in zip(functions.items(), bodies, strict=True):
        facts = {} if isinstance(function, OddFunction) else dict(function.default_assumptions)
        options = (body, body**2 + 1, -(body**2) - 1) if facts else (body,)
        fitting = next((option for option in options if not facts or check_assumptions(option, **facts)), None)
        if fitting is None:
            return None
        lambdas[function] = sp.Lambda(variables(arity), fitting)
    return lambdas


def _simple_bodies(function: Any, arity: int) -> list[sp.Expr]:
    mixed = sp.Add(*((k + 1) * u for k, u in enumerate(variables(arity))))
    return [mixed**n for n in ((1, 3, 5) if isinstance(function, OddFunction) else (1, 2, 0, 3))]


def simple_functions(functions: dict[Any, int]) -> Iterator[Functions]:
    """u, u³ and u⁵ for each odd function, and low powers for the others; at most a few dozen choices."""
    options = [_simple_bodies(*item) for item in functions.items()]
    n = len(options)
    if n <= 3:
        choices = sorted(itertools.product(*(range(len(listed)) for listed in options)), key=sum)
    else:
        choices = [(k,) * n for k in range(3)] + [tuple(int(i == j) for i in range(n)) for j in range(min(n, 20))]
    for choice in choices:
        if (lambdas := _lambdas(functions, (listed[k] for listed, k in zip(options, choice, strict=True)))) is not None:
            yield lambdas


def random_functions(functions: dict[Any, int], terms: int, rng: random.Random) -> Functions | None:
    """Polynomials with that many random terms, odd where they must be."""

    def body(function: Any, arity: int) -> sp.Expr:
        powers = range(1, 2 * terms, 2) if isinstance(function, OddFunction) else range(terms)
        u = variables(arity)
        inner = (u[0] if arity == 1 else sp.Add(*(rng.randint(1, 9) * x for x in u)) for _ in range(terms * arity))
        return sp.Add(*(rng.choice((-1, 1)) * rng.randint(1, 9) * x**n for n, x in zip(itertools.cycle(powers), inner)))

    return _lambdas(functions, [body(*item) for item in functions.items()])


def enough_terms(expr: sp.Expr) -> int:
    """With that many terms, a polynomial takes any values and derivatives at the points where expr applies it."""
    signatures = list(map(signature, expr.atoms(AppliedUndef)))
    most_calls = max(Counter(function for function, _ in signatures).values(), default=0)
    return (most_calls + 1) * (max((sum(orders) for _, orders in signatures), default=0) + 1)
