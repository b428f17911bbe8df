"""Whether a number made of roots is zero, from its minimal polynomial.

SymPy's own `minimal_polynomial` picks a factor by floating point. Here a factor is dropped only when a ball shows that
it does not vanish, so the one that is left is certain.
"""

import math
from functools import lru_cache
from typing import Any

import flint
import sympy as sp

from ..budget import checkpoint
from ..expressions.balls import enclosure, excludes_zero
from ..expressions.polynomials import Ring, TooLarge
from ..guard import guarded

_RING = flint.fmpq_mpoly_ctx.get(("z", "a", "b"))
_Z, _A, _B = _RING.gens()
_LARGEST_DEGREE, _LARGEST_ORDER = 300, 20_000


def _turn(e: sp.Expr) -> sp.Rational | None:
    """The r for which e is exp(iπr), if it is rational."""
    r = e.args[0] / (sp.I * sp.pi) if isinstance(e, sp.exp) else sp.S.Half if e is sp.I else sp.nan
    return r if r.is_Rational else None


def is_algebraic(e: sp.Expr) -> bool:
    """Whether e is written with rationals, roots of unity, sums, products and roots alone."""
    if e.is_Rational or isinstance(e, sp.CRootOf) or _turn(e) is not None:
        return True
    if e.is_Pow:
        return bool(e.exp.is_Rational) and is_algebraic(e.base)
    return bool(e.is_Add or e.is_Mul) and all(map(is_algebraic, e.args))


@lru_cache(maxsize=4096)
def _minimal_polynomial(e: sp.Expr) -> Any:
    if e.is_Rational:
        return _Z - flint.fmpq(e.p, e.q)
    if isinstance(e, sp.CRootOf):
        return _vanishing_factor(sum(int(c) * _Z**k for (k,), c in e.poly.terms()), e)
    if (r := _turn(e)) is not None:
        _check_degree(2 * r.q)
        return _vanishing_factor(_Z ** (2 * r.q) - 1, e)
    if e.is_Pow:
        p, q, operands = e.exp.p, e.exp.q, [e.base]
        _check_degree(max(abs(p), q))
        relation = _Z**q - _A**p if p > 0 else _Z**q * _A**-p - 1
    else:
        relation, operands = _Z - (_A + _B if e.is_Add else _A * _B), e.as_two_terms()
    for operand, name, variable in zip(operands, "ab", (_A, _B), strict=False):
        known = _minimal_polynomial(operand)
        _check_degree(relation.degrees()[0] * known.degrees()[0])
        relation = relation.resultant(known.compose(variable, _A, _B), name)
    return _vanishing_factor(relation, e)


def _check_degree(degree: int) -> None:
    if degree > _LARGEST_DEGREE:
        raise TooLarge


@guarded
def _vanishing_factor(polynomial: Any, root: sp.Expr) -> Any:
    checkpoint()
    factors = [factor for factor, _ in polynomial.factor()[1]]
    for bits in (128, 1024, 16384):
        value = enclosure(root, {}, bits)
        if value is None:
            continue
        with flint.ctx.workprec(bits):
            ball = flint.acb(value)
            factors = [f for f in factors if not excludes_zero(sum(c * ball ** k[0] for k, c in f.terms()))]
        if len(factors) == 1:
            return factors[0] / factors[0].leading_coefficient()
    raise TooLarge


def _is_zero_in_roots_of_unity(ring: Ring, number: sp.Expr, turns: list[sp.Rational]) -> bool:
    """With all of them powers of one, ζ, the number is zero if the minimal polynomial of ζ divides it."""
    order = 2 * math.lcm(*(r.q for r in turns))
    if order > _LARGEST_ORDER:
        raise TooLarge
    steps, coefficients = [int(r * order / 2) for r in turns], [0] * order
    for powers, c in ring.fraction(number)[0].terms():
        coefficients[sum(int(n) * step for n, step in zip(powers, steps, strict=False)) % order] += c
    return bool(flint.fmpq_poly(coefficients) % flint.fmpz_poly.cyclotomic(order) == 0)


def is_zero(number: sp.Expr) -> bool:
    """Whether an algebraic number is zero.

    >>> is_zero(sp.sqrt(3 + 2 * sp.sqrt(2)) - 1 - sp.sqrt(2))
    True
    """
    value = enclosure(number, {})
    if value is not None and excludes_zero(value):
        return False
    ring = Ring([number])
    if None not in (turns := list(map(_turn, ring.atoms))):
        return _is_zero_in_roots_of_unity(ring, number, turns)
    if len(ring.atoms) == 1:  # This needs no resultant, whose degree would be the square of the root's.
        top = ring.fraction(number)[0].compose(_Z, ctx=_RING)
        return bool(divmod(top, _minimal_polynomial(ring.atoms[0]))[1].is_zero())
    return bool(_minimal_polynomial(number) == _Z)
