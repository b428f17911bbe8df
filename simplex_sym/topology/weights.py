"""Weights on cells, from what a user may give."""

import numbers
import random
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import flint
import sympy as sp

from ..budget import in_time
from ..errors import ComplexError, ExpressionError, UndecidedError
from ..expressions.balls import enclosure
from ..expressions.exact import exact
from ..expressions.functions import finite, symbolic_functions
from ..guard import guarded
from ..proofs.answer import YES
from ..proofs.candidates import fractions, random_point
from ..proofs.counterexample import search
from ..proofs.real_numbers import check_real, exact_sign
from ..proofs.zero_test import is_zero
from ..text import brief
from .values import is_per_cell, on_cells

if TYPE_CHECKING:
    from .complex import Complex

WeightsLike: TypeAlias = Mapping[int, Any] | Literal["normalized"] | None
"""The weights of the cells by dimension, "normalized", or None for no weights."""


@guarded
def read_weights(X: "Complex", given: WeightsLike) -> dict[int, tuple[sp.Expr, ...]]:
    """The weights of each dimension in which some are not 1."""
    if given is None:
        return {}
    if isinstance(given, str) and given == "normalized":
        weights = _normalized(X)
    elif isinstance(given, Mapping):
        weights = dict(X._weights) | {d: _of_dimension(X, d, listed) for d, listed in given.items()}
    else:
        raise ComplexError(
            f'weights are "normalized" or a dict by dimension, such as {{1: [2, 1]}}, not {brief(given)}'
        )
    return {int(d): listed for d, listed in sorted(weights.items()) if any(w != 1 for w in listed)}


def _normalized(X: "Complex") -> dict[int, tuple[sp.Expr, ...]]:
    weights: dict[int, list[int]] = {}
    for d in range(X.dim, -1, -1):
        sums = [0] * X.f_vector[d]
        for side, cell, _ in zip(*X.sparse_boundary(d + 1).signs, strict=True):
            sums[side] += weights[d + 1][cell]
        weights[d] = [total or 1 for total in sums]
    return {d: tuple(map(sp.Integer, listed)) for d, listed in weights.items()}


def _of_dimension(X: "Complex", d: Any, given: Any) -> tuple[sp.Expr, ...]:
    if isinstance(d, bool) or not isinstance(d, numbers.Integral) or not 0 <= int(d) <= X.dim:
        raise ComplexError(
            f"the keys of the weights are dimensions from 0 to {X.dim}, not {brief(d)}: weights by cell go inside, "
            "as in {1: {(1, 2): 3}}"
        )
    d = int(d)
    listed = given if is_per_cell(given) else [given] * len(X.faces(d))
    weights = []
    for place, value in enumerate(on_cells(X, d, listed, f"weights[{d}]", flip=None, default=1)):
        try:
            weights.append(_positive(value))
        except ExpressionError as error:
            raise ExpressionError(f"the weight of {X.simplex_names(d)[place]}: {error}") from None
    if all(w.is_Rational or w.is_Symbol for w in weights):
        return tuple(weights)
    spelling = in_time("which weights are equal", lambda: _one_spelling(list(dict.fromkeys(weights))))
    return tuple(map(spelling.__getitem__, weights))


def _positive(value: Any) -> sp.Expr:
    w = finite(exact(value))
    if w.is_Rational and w.p > 0:
        return w
    if symbolic_functions(w):
        raise ExpressionError(f"{w} holds an unknown function: use a symbol in its place")
    check_real([w], "it is")
    with suppress(UndecidedError):
        if not (w.is_positive or exact_sign(w) > 0):
            raise ExpressionError(f"{w} is not positive: to take a cell away, leave it out of the complex")
        return w
    raise ExpressionError(f'{w} is not known to be positive: make its symbols as in sympy.Symbol("w", positive=True)')


def _one_spelling(weights: list[sp.Expr]) -> dict[sp.Expr, sp.Expr]:
    """Symmetries compare weights as they are written, so equal ones, such as w(1 + a) and w + wa, are written alike."""
    rng, symbols = random.Random(0), sp.ordered({s for w in weights for s in w.free_symbols})
    point = random_point(symbols, fractions(rng, 100, 1009), rng) or {}
    spelling, by_value = {}, defaultdict[str, list[sp.Expr]](list)
    for w in sorted(weights, key=lambda w: not w.is_Rational):
        # Only those that agree at one point need a proof. The factor π keeps a value off the edge of a rounding.
        value = enclosure(sp.pi * w, point)
        alike = by_value["" if value is None else flint.acb(value).real.mid().str(20, radius=False)]
        spelling[w] = next((other for other in alike if _are_equal(w, other)), w)
        alike += [w] * (spelling[w] is w)
    return spelling


def _are_equal(a: sp.Expr, b: sp.Expr) -> bool:
    if is_zero(a - b) is YES:
        return True
    if next(search(a - b), None) is None:
        raise UndecidedError(
            f"it is not known whether the weights {a} and {b} are equal: if they are, write them alike"
        )
    return False
