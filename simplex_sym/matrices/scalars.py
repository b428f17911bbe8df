"""The entries of matrices: rationals, or quotients of polynomials in parameters.

An irrational number such as √2 counts as one more parameter. What is zero in such a field is zero for the true values,
but not the other way round, so a verdict never rests on an entry that is merely not zero here.
"""

import copyreg
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, TypeAlias

import flint
import sympy as sp
from sympy.polys.fields import FracElement, FracField
from sympy.polys.rings import PolyRing

if sp.QQ.dtype is not flint.fmpq:
    raise ImportError("simplex_sym needs SymPy to compute with python-flint: set SYMPY_GROUND_TYPES=flint")

for _kind in (PolyRing, FracField):  # SymPy 1.14 raises when it is asked to pickle or copy these.
    copyreg.pickle(_kind, lambda K: (type(K), (K.symbols, K.domain, K.order)))

ONE, MINUS_ONE = sp.QQ(1), sp.QQ(-1)

Scalar: TypeAlias = Any
"""An `int`, FLINT's `fmpq`, or SymPy's `FracElement`."""

Weights: TypeAlias = tuple[sp.Expr, ...] | None
"""The diagonal of an inner product, or None if all of it is 1."""


def in_one_field(values: Sequence[sp.Expr]) -> tuple[Any, list[Scalar]]:
    """A field that holds the values, and each of them as its element.

    >>> w = sp.Symbol("w")
    >>> in_one_field([1 / w, sp.S.Half])
    (QQ(w), [1/w, 1/2])
    """
    if all(x.is_Rational for x in values):
        return sp.QQ, [sp.QQ(x.p, x.q) for x in values]
    domain, elements = _field_of(tuple(dict.fromkeys(values)))
    return domain, [elements[x] for x in values]


@lru_cache(maxsize=32)
def _field_of(values: tuple[sp.Expr, ...]) -> tuple[Any, dict[sp.Expr, Scalar]]:
    field, elements = sp.sfield(list(values), domain=sp.QQ)
    return field.to_domain(), dict(zip(values, elements, strict=True))


def expression(x: Scalar) -> sp.Expr:
    if isinstance(x, sp.Expr):
        return x
    return x.as_expr() if isinstance(x, FracElement) else sp.Rational(int(x.numerator), int(x.denominator))


def leads_with_minus(x: Scalar) -> bool:
    """True for exactly one of x and −x, unless they are zero: for a rational, the negative one."""
    return bool((x.numer.LC if isinstance(x, FracElement) else x) < 0)
