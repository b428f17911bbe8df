"""From the two sides of a claim to its verdict."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import chain

import sympy as sp

from ..budget import out_of_time, within
from ..errors import SimplexSymError, UndecidedError
from ..expressions import balls
from ..expressions.domain import edges
from ..expressions.exact import long_decimal
from ..expressions.maps import Map
from ..expressions.normal_form import normal_form
from ..expressions.unknown_functions import Unknown
from ..text import listing
from . import candidates
from .answer import YES
from .counterexample import Counterexample, search, value_at
from .proof import Proof
from .two_sides import Entry, MapSides, Sides
from .zero_test import has_no_value, is_zero


def attempt(claim: str, work: Callable[[], Proof], budget: float | None = None) -> Proof:
    """The proof that `work` returns. The claim is undecided if that takes too long, or if SymPy fails on the way."""
    try:
        proof, reason = within(budget, work), out_of_time(budget)
    except UndecidedError as error:
        proof, reason = None, str(error)
    except SimplexSymError:
        raise
    except RecursionError:
        proof, reason = None, "the expression is nested too deeply"
    except Exception as error:  # SymPy has no one class for what it cannot do, such as comparing complex numbers.
        proof, reason = None, f"the computation failed with {type(error).__name__}: {error}"
    return Proof(claim, "undecided", reason=reason) if proof is None else proof


def decide(claim: str, make_sides: Callable[[], Sides], budget: float | None = None) -> Proof:
    """The verdict within a budget, which also covers making the sides: with a symbolic matrix that can take long."""
    return attempt(claim, lambda: verdict(claim, make_sides()), budget)


def verdict(claim: str, sides: Sides) -> Proof:
    """Proved if every entry of the difference vanishes, and refuted if one has a counterexample."""
    seen, reason = set(), ""
    if any(has_no_value(e) for e in sides.possibly_undefined()):
        return Proof(claim, "undecided", reason="the claim has no value at any point: it divides by zero")
    if sides.is_real and any(has_no_value(e, True) for e in sides.possibly_undefined()):
        return Proof(claim, "undecided", reason="the claim has no value at any point: the map is nowhere real")
    for entry, difference in sides.differences():
        if difference in seen:
            continue
        seen |= {difference, -difference}
        if is_zero(difference, real=sides.is_real) is not YES:
            for example in _counterexamples(sides, entry, difference):
                return Proof(claim, "refuted", example, _namesakes(example) or _rounding(sides, difference), sides)
            reason = reason or _why_open(difference, sides.is_real)
    return Proof(claim, "undecided" if reason else "proved", reason=reason, sides=sides)


def _why_open(difference: sp.Expr, is_real: bool) -> str:
    reason = "the residual did not simplify to zero, and no rational counterexample was found"
    if names := sorted({call.func.__name__ for call in difference.atoms(Unknown)}):
        return f"{reason}: nothing is known of {listing(names)}"
    return f"{reason} at which both sides are real" if is_real and edges(difference) else reason


def _rounding(sides: Sides, difference: sp.Expr) -> str:
    """A warning where the claim may fail only because a number in it was rounded."""
    numbers = (x for e in (*sp.ordered(sides.ingredients()), difference) for x in sp.ordered(e.atoms(sp.Rational)))
    shown = next(filter(None, map(long_decimal, chain(numbers, sides.coefficients()))), None)
    if shown is None:
        return ""
    return (
        f"{shown} looks like a rounded float, and counts as exactly that decimal: if you meant another number, write "
        "it exactly, as in sympy.Rational(1, 3) or sympy.sqrt(2)"
    )


def _namesakes(example: Counterexample) -> str:
    """A warning for the commonest slip behind a puzzling counterexample."""
    for kind, listed in (("symbols", example.point), ("functions", example.functions)):
        for name, times in Counter(map(str, listed)).most_common(1):
            if times > 1:
                return f"{times} different {kind} are named {name}: they were made with different assumptions"
    return ""


def _counterexamples(sides: Sides, entry: Entry, difference: sp.Expr) -> Iterator[Counterexample]:
    """What the search finds, filled up to the whole claim and checked on the two sides as they were given."""
    guards, pair = sides.guards(), sides.pair(entry)
    parameters = set(sides.parameters()).union(*(guard.free_symbols for guard in guards)) - set(sides.x)
    names = {symbol: symbol for symbol in sp.ordered(parameters)} | dict(zip(sides.x, sides.variables, strict=True))
    other_values = {symbol: candidates.simplest_value(symbol) for symbol in names}
    other_functions = {}
    for function, arity in candidates.arities([*sides.ingredients(), *guards]).items():
        other_functions[function] = next(candidates.simple_functions({function: arity}), {}).get(function)
    if None in other_values.values() or None in other_functions.values():
        return
    residual = sp.Add(normal_form(pair[0]), -normal_form(pair[1]), evaluate=False)
    for found_functions, found_point in search(difference, guards, real=sides.is_real):
        functions, point = other_functions | found_functions, other_values | found_point
        if not balls.is_nonzero(residual, functions | point, real=sides.is_real):
            continue
        placed = sides.placed({name: point[symbol] for symbol, name in names.items()})
        placed = {name: x if x.is_Rational else value_at(x, functions, point) for name, x in placed.items()}
        if all(candidates.allows(name, value) for name, value in placed.items()):
            left, right = (value_at(side, functions, point) for side in pair)
            yield Counterexample(functions, placed, left, right, entry, sides.where(entry))


def prove_maps(claim: str, left: Map, right: Map, budget: float | None = None) -> Proof:
    """Decide whether two maps of one shape are equal."""
    return decide(claim, lambda: MapSides(left, right), budget)
