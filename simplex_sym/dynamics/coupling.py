"""What a user may give as `internal`, `down` or `up`, in one of two forms: `Componentwise` or `Map`."""

import itertools
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from ..algebra.exact import is_listed
from ..algebra.functions import OddFunction, U, apply, scalar_function, symbolic_functions
from ..algebra.maps import Map
from ..algebra.terms import Componentwise, Term
from ..errors import ComplexError, ExpressionError, ShapeError
from ..text import brief, count
from ..topology.complex import SimplicialComplex

Coupling: TypeAlias = Componentwise | Map


def coupling(X: SimplicialComplex, d: int, value: Any, name: str) -> Coupling | None:
    """The coupling called `name` on the d-simplices, or None if it is absent or has no simplex to act on."""
    n = len(X.faces(d))
    if value is None:
        return None
    if isinstance(value, Map):
        if name == "internal":
            raise ExpressionError("internal acts on each simplex alone: give a function, list or dict, not a Map")
        if value.shape != (n, n):
            raise ShapeError(
                f"{name} is a Map from {value.shape[1]} variables to {value.shape[0]} entries, but needs {n} of each, "
                f"one for each {d}-simplex"
            )
        return value if n else None
    try:
        functions = _functions(X, d, value, name)
    except ExpressionError as error:
        raise ExpressionError(f"{name}: {error}") from error
    return Componentwise(functions) if n else None


def _functions(X: SimplicialComplex, d: int, value: Any, name: str) -> tuple[sp.Expr, ...]:
    n = len(X.faces(d))
    simplices = count(n, f"{d}-simplex", f"{d}-simplices") if d >= 0 else "no simplices below its vertices"
    known: dict[int, sp.Expr] = {}

    def function(item: Any) -> sp.Expr:
        if not callable(item):
            return scalar_function(0 if item is None else item)
        if id(item) not in known:
            known[id(item)] = scalar_function(item)
        return known[id(item)]

    if isinstance(value, Mapping):
        by_place: dict[int, sp.Expr] = {}
        for simplex, item in list(value.items()):
            place, sign = X.locate(simplex, d)
            if place in by_place:
                raise ComplexError(f"{name} has two keys for the simplex {X.simplex_names(d)[place]}")
            by_place[place] = function(item) if sign > 0 else -apply(function(item), -U)
        if len(by_place) < n:
            missing = X.simplices(d)[min(set(range(n)) - by_place.keys())]
            raise ComplexError(
                f"{name} lacks the simplex {brief(missing)}: give each of the {simplices} a function or 0"
            )
        return tuple(by_place[k] for k in range(n))
    if isinstance(value, Componentwise):
        functions = value.functions
    elif is_listed(value):
        if len(getattr(value, "shape", ())) == 2 and min(value.shape) > 1:
            raise ShapeError(f"{name} is a matrix: write a linear coupling A as Map(x, A * Matrix(x))")
        functions = tuple(map(function, list(value.ravel() if hasattr(value, "ravel") else value)))
    else:
        return (function(value),) * n
    if len(functions) != n:
        raise ShapeError(f"{name} lists {count(len(functions), 'function')}, but the complex has {simplices}")
    return functions


def independent_functions(used: Iterable[sp.Expr]) -> dict[str, OddFunction]:
    """The default `down` and `up`: odd functions f and g, or other letters if the expressions use those."""
    taken = {str(name) for phi in used for name in (*phi.free_symbols, *symbolic_functions(phi))}
    spare = (name for name in itertools.chain("hpq", (f"h{k}" for k in itertools.count(1))) if name not in taken)
    return {term: OddFunction(next(spare) if x in taken else x) for term, x in (("down", "f"), ("up", "g"))}


def terms_of(F: Coupling, outer: DomainMatrix, inner: DomainMatrix) -> list[Term]:
    """x ↦ outer · F(inner · x)."""
    if isinstance(F, Componentwise):
        return [Term(outer, F.functions, inner)]
    return [term.between(outer, inner) for term in F.terms]
