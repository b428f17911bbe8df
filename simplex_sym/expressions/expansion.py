"""How large an expression may grow when it is multiplied out.

A budget cannot interrupt one huge allocation, and SymPy stores x**(10**9) + 1 as a billion coefficients to factor it.
"""

import math
from functools import lru_cache

import sympy as sp

from ..budget import interruptible

_MOST_TERMS, _HIGHEST_DEGREE = 3000, 300
_HUGE = _MOST_TERMS + 1, 1, 0


def _terms_of_power(terms: int, n: int) -> int:
    return math.comb(terms + n - 1, n)


@lru_cache(maxsize=4096)
def _size(e: sp.Basic) -> tuple[int, int, int]:
    """Bounds on the terms of the numerator, on those of the denominator, and on the degree."""
    if not e.args:
        return 1, 1, 0 if e.is_Rational else 1
    if not all(map(is_small, e.args)):
        return _HUGE
    tops, bottoms, degrees = zip(*map(_size, e.args), strict=True)
    if e.is_Add:
        bottom = math.prod(bottoms)
        return sum(p * bottom // q for p, q in zip(tops, bottoms, strict=True)), bottom, max(degrees)
    if e.is_Mul:
        return math.prod(tops), math.prod(bottoms), sum(degrees)
    if e.is_Pow or isinstance(e, sp.exp):
        # To SymPy's polynomials, exp(1000 x) is the 1000th power of exp(x).
        n = max(abs(term.as_coeff_Mul(rational=True)[0].p) for term in sp.Add.make_args(sp.expand(e.exp)))
        top, bottom, degree = _size(e.base)
        if n > _HIGHEST_DEGREE:
            return _HUGE
        top, bottom = (bottom, top) if e.exp.could_extract_minus_sign() else (top, bottom)
        return _terms_of_power(top, n), _terms_of_power(bottom, n), n * max(1, degree)
    return 1, 1, 1


def is_small(e: sp.Basic) -> bool:
    """Whether it is safe to ask SymPy to expand, cancel or factor e.

    >>> x, y = sp.symbols("x y")
    >>> is_small((x + y + 1) ** 20), is_small((x + y + 1) ** 200)
    (True, False)
    """
    top, bottom, degree = _size(e)
    return max(top, bottom) <= _MOST_TERMS and degree <= _HIGHEST_DEGREE


def factored(e: sp.Expr) -> sp.Expr:
    return interruptible(lambda: sp.factor(e)) if not e.is_Atom and is_small(e) else e


def cancelled(e: sp.Expr) -> sp.Expr:
    return interruptible(lambda: sp.cancel(e)) if not e.is_Atom and is_small(e) else e
