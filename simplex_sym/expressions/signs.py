"""The signs that an expression can take, as far as a quick look shows."""

from functools import lru_cache, reduce

import sympy as sp

from .balls import certain_sign
from .derivatives import is_plainly_real
from .expansion import is_small
from .known_functions import Known, row_of

Signs = frozenset[int]

ANY_SIGN: Signs = frozenset({-1, 0, 1})


@lru_cache(maxsize=16384)
def possible_signs(e: sp.Expr) -> Signs:
    """Signs among which is that of e, wherever all its parts are real. A sign that is listed need not occur.

    >>> u = sp.Symbol("u", real=True)
    >>> [sorted(possible_signs(e)) for e in (2 + sp.sin(u), u + sp.sqrt(1 + u**2), -(u**2))]
    [[1], [1], [-1, 0]]
    """
    if e.is_number:  # SymPy would go by floating point.
        sign = certain_sign(e) if is_plainly_real(e) else None
        return ANY_SIGN if sign is None else frozenset({sign})
    impossible = {-1: e.is_nonnegative, 1: e.is_nonpositive, 0: e.is_zero is False and e.is_finite}
    signs = frozenset(sign for sign, ruled_out in impossible.items() if not ruled_out)
    return signs if len(signs) == 1 else signs & _by_structure(e) or signs


def _by_structure(e: sp.Expr) -> Signs:
    if e.is_Mul:
        return reduce(lambda A, B: frozenset(a * b for a in A for b in B), map(possible_signs, e.args))
    if e.is_Pow and e.exp.is_Rational:
        signs = frozenset(abs(s) if not e.exp.is_odd else s for s in possible_signs(e.base))
        return signs - {0} if e.exp < 0 else signs
    if isinstance(e, sp.exp):
        return frozenset({1})
    if isinstance(e, sp.Abs):
        return frozenset(map(abs, possible_signs(e.args[0])))
    if isinstance(e, sp.Piecewise):
        return frozenset().union(*(possible_signs(piece) for piece, _ in e.args))
    if e.is_Add:
        return _of_sum(list(e.args)) & _by_bounds(e) & _by_largest_root(e) & _of_polynomial(e)
    return _by_bounds(e)


def _of_sum(terms: list[sp.Expr]) -> Signs:
    by_term = list(map(possible_signs, terms))
    signs = frozenset().union(*by_term) - {0}
    return ANY_SIGN if len(signs) > 1 else signs | {0} if all(0 in s for s in by_term) else signs


def _by_bounds(e: sp.Expr) -> Signs:
    """From the sum with each bounded term at its least, and with each at its greatest."""
    least, greatest = [], []
    for term in sp.Add.make_args(e):
        c, call = term.as_coeff_Mul()
        bounds = row.bounds if isinstance(row := row_of(call), Known) else None
        low, high = (term, term) if bounds is None else (c * bound for bound in bounds[:: 1 if c > 0 else -1])
        least.append(term if low.is_infinite else low)
        greatest.append(term if high.is_infinite else high)
    low, high = (ANY_SIGN if (end := sp.Add(*terms)) == e else possible_signs(end) for terms in (least, greatest))
    return frozenset(sign for sign in ANY_SIGN if min(low) <= sign <= max(high))


def _by_largest_root(e: sp.Expr) -> Signs:
    """a + c√b has the sign of c if c²b is greater than a²."""
    for term in e.args:
        c, root = term.as_coeff_Mul()
        if root.is_Pow and root.exp == sp.S.Half and is_small(e**2):
            gap = sp.expand(term**2 - (e - term) ** 2)
            if not _roots(gap) and -1 not in (signs := possible_signs(gap)):
                return frozenset({1 if c > 0 else -1} | signs & {0})
    return ANY_SIGN


def _roots(e: sp.Expr) -> set[sp.Expr]:
    return {power for power in e.atoms(sp.Pow) if not power.exp.is_Integer}


def _of_polynomial(e: sp.Expr) -> Signs:
    """A polynomial in one variable with no real root has the sign of its leading coefficient."""
    if len(e.free_symbols) == 1 and all(x.is_Symbol for x in e.free_symbols) and e.is_polynomial() and is_small(e):
        p = sp.Poly(e, *e.free_symbols)
        if p.domain in (sp.ZZ, sp.QQ) and p.degree() in range(2, 21, 2) and not p.count_roots():
            return frozenset({1 if p.LC() > 0 else -1})
    return ANY_SIGN
