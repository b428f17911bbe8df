"""Weights on cells, from what a user may give."""

import numbers
from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import sympy as sp

from ..errors import ComplexError, ExpressionError, UndecidedError
from ..expressions.exact import exact
from ..expressions.expansion import cancelled
from ..expressions.functions import finite, symbolic_functions
from ..guard import guarded
from ..proofs.real_numbers import check_real, exact_sign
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
    weights, spellings = [], dict[sp.Expr, sp.Expr]()
    for place, value in enumerate(on_cells(X, d, listed, f"weights[{d}]", flip=None, default=1)):
        try:
            w = _positive(value)
        except ExpressionError as error:
            raise ExpressionError(f"the weight of {X.simplex_names(d)[place]}: {error}") from None
        weights.append(w if w.is_Rational else _first_spelling(w, spellings))
    return tuple(weights)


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


def _first_spelling(w: sp.Expr, spellings: dict[sp.Expr, sp.Expr]) -> sp.Expr:
    """Symmetries compare weights as they are written, so equal ones, such as w(1 + a) and w + wa, are written alike."""
    key = w if w.is_Symbol else cancelled(sp.radsimp(w) if w.is_number else w)
    return key if key.is_Rational else spellings.setdefault(key, w)
