"""The linear relations with whole coefficients between symbolic or irrational numbers."""

import math
from collections.abc import Sequence
from functools import reduce
from typing import Any

import sympy as sp

from ..guard import guarded


@guarded
def faithful_integers(values: Sequence[sp.Expr]) -> dict[sp.Expr, int] | None:
    """An integer for each value, such that a sum of values is 0 for all parameters exactly if that of the integers is.

    The sums may take each entry of the list up to twice, with either sign. It is None unless the values are quotients
    of polynomials in symbols, algebraic numbers and one of π and e, since other relations are not all known.

    >>> w = sp.Symbol("w")
    >>> n = faithful_integers([1 / (1 + w), w / (1 + w), sp.S.One])
    >>> n[1 / (1 + w)] + n[w / (1 + w)] == n[sp.S.One]
    True
    """
    distinct = list(dict.fromkeys(values))
    if (vectors := _coordinates(distinct)) is None:
        return None
    scale = math.lcm(*(int(c.denominator) for vector in vectors for c in vector.values()))
    largest = max((abs(int(c * scale)) for vector in vectors for c in vector.values()), default=0)
    # Each coordinate is a digit, in a base so large that no sum carries.
    bits, digits = (4 * len(values) * largest).bit_length() + 1, dict[Any, int]()
    return {
        value: sum(int(c * scale) << bits * digits.setdefault(key, len(digits)) for key, c in vector.items())
        for value, vector in zip(distinct, vectors, strict=True)
    }


def _coordinates(values: list[sp.Expr]) -> list[dict[Any, Any]] | None:
    """The rational coordinates of the values, times a common factor, in a basis of monomials and algebraic numbers."""
    e = sp.Dummy("e")
    powers = {a: e**a.exp for x in values for a in x.atoms(sp.exp) if a.exp.is_Integer} | {sp.E: e}
    values = [x.xreplace(powers) for x in values]
    has_pi = any(x.has(sp.pi) for x in values)
    unknowns = [*sp.ordered({s for x in values for s in x.free_symbols}), *[sp.pi] * has_pi] or [e]
    if has_pi and e in unknowns:  # It is an open problem whether a polynomial relates them.
        return None
    try:
        parts = [part for x in values for part in x.as_numer_denom()]
        ring, polynomials = sp.sring(parts, *unknowns, extension=True, field=True)
    except (sp.PolynomialError, sp.GeneratorsError, sp.CoercionFailed):
        return None
    if not (ring.domain.is_QQ or ring.domain.is_AlgebraicField):
        return None
    common = reduce(lambda p, q: p.lcm(q), dict.fromkeys(polynomials[1::2]), ring.one)
    numerators = (top * common.exquo(bottom) for top, bottom in zip(polynomials[::2], polynomials[1::2], strict=True))
    return [
        {(m, k): x for m, c in p.terms() for k, x in enumerate([c] if ring.domain.is_QQ else c.to_list()[::-1]) if x}
        for p in numerators
    ]
