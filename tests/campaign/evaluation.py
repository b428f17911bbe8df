"""The value of an expression at a point, to many digits. SymPy is asked only for the parts of the expression.

`values` maps each symbol to a number and each symbolic function's name to a function. If it holds the key `REAL`, the
expression is part of a real map, and has no value where any part of it is not real.
"""

import operator

import numpy as np
import sympy as sp
from sympy.core.function import AppliedUndef

from .meanings import CONSTANTS, NoValue, Unsure, apply, mp, noise, real

REAL = "is a real map"
RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
RELATIONS |= {"==": operator.eq, "!=": operator.ne}


def total(terms):
    """A sum in which what cancels is exactly zero, so that its sign and its root are too."""
    result = mp.fsum(terms)
    if not result:
        return mp.zero
    floor = max(map(mp.mag, terms)) + 40 - mp.prec
    if isinstance(result, mp.mpf):
        return result if mp.mag(result) > floor else mp.zero
    re, im = (part if mp.mag(part) > floor else mp.zero for part in (result.real, result.imag))
    return mp.mpc(re, im) if im else re


def _snapped(x):
    """x, or the integer from which it differs by a rounding error, as 3·(1/3) does from 1."""
    nearest = mp.nint(x)
    return nearest if nearest and abs(x - nearest) <= noise() else x


def quotient(function, x):
    """The slope of a function that is known to be smooth."""
    step = mp.ldexp(1, -mp.prec // 6)
    return (function(x + step) - function(x - step)) / (2 * step)


def slope(function, x, may_be_one_sided=False):
    """The true derivative, which has no value at a kink or a jump, or where the graph is vertical."""

    def quotients(step):
        found = []
        for side in (step, -step):
            try:
                found.append((function(x + side) - centre) / side)
            except NoValue:
                if not may_be_one_sided:
                    raise
        if not found:
            raise Unsure
        return found[0], found[-1]

    centre, step, small = function(x), mp.ldexp(1, -mp.prec // 6), mp.ldexp(1, -mp.prec // 24)
    right, left = quotients(step)
    if abs(right) * small < 1 + abs(centre) and abs(right - left) < small * (1 + abs(right)):
        return (right + left) / 2
    # The two may still meet, as slowly as those of |x|/log|x| do, or the graph may only be steep.
    far_right, far_left = quotients(mp.sqrt(step))
    is_kink = abs(right - left) > max(small * (1 + abs(right)), 0.8 * abs(far_right - far_left))
    raise NoValue if is_kink or abs(right) > 100 * (1 + abs(far_right)) else Unsure


def holds(condition, gap):
    """Whether the condition of a piece holds, given a function for the difference of two expressions."""
    if condition.is_Relational:
        return RELATIONS[condition.rel_op](gap(condition.lhs, condition.rhs), 0)
    if isinstance(condition, sp.And | sp.Or):
        return (all if isinstance(condition, sp.And) else any)(holds(part, gap) for part in condition.args)
    if isinstance(condition, sp.Not):
        return not holds(condition.args[0], gap)
    if isinstance(condition, sp.ITE):
        return holds(condition.args[1 if holds(condition.args[0], gap) else 2], gap)
    if condition not in (sp.true, sp.false):
        raise Unsure
    return bool(condition)


def real_roots(coefficients):
    """The real roots, in order, of a polynomial that has no repeated root."""
    found = []
    for root in np.roots([float(c) for c in coefficients]):
        if 0 < abs(root.imag) < 1e-5:
            raise Unsure
        if not root.imag:
            x = mp.mpf(root.real)
            for _ in range(8):
                height, rise = mp.polyval(coefficients, x, derivative=True)
                x -= height / rise
            found.append(x)
    return sorted(found)


def value(e, values):
    if e.is_Symbol:
        return values[e]
    if e.is_Rational:
        return mp.mpf(e.p) / e.q
    result = _value_of_compound(e, values)
    if isinstance(result, mp.mpf):
        return result
    return real(total([result])) if REAL in values else total([result])


def _value_of_compound(e, values):
    if e.is_Add:
        return total([value(term, values) for term in e.args])
    if e.is_Mul:
        return mp.fprod([value(factor, values) for factor in e.args])
    if e.is_Pow:
        return _power(e, values)
    if e.is_Float:  # A float is the decimal that Python shows for it.
        return mp.mpf(repr(float(e)))
    if isinstance(e, sp.CRootOf):
        return real_roots([int(c) for c in e.poly.all_coeffs()])[e.index]
    if e.is_Atom:
        if e not in CONSTANTS:
            raise NoValue if e in (sp.nan, sp.zoo, sp.oo, -sp.oo) else Unsure
        return +CONSTANTS[e]
    if isinstance(e, sp.Derivative):
        return _differentiate(e.expr, e.variables, values)
    if isinstance(e, sp.Subs):
        for variable, x in zip(e.variables[::-1], e.point[::-1], strict=True):
            values = values | {variable: value(x, values)}
        return value(e.expr, values)
    if isinstance(e, sp.Sum):
        ((k, low, high),) = e.limits
        return total([value(e.function, values | {k: mp.mpf(n)}) for n in range(low, high + 1)])
    if isinstance(e, sp.Piecewise):
        for piece, condition in e.args:
            if holds(condition, lambda a, b: real(total([value(a, values), -value(b, values)]))):
                return value(piece, values)
        raise NoValue
    if not all(isinstance(argument, sp.Expr) for argument in e.args):
        raise Unsure
    arguments = [value(argument, values) for argument in e.args]
    if isinstance(e, AppliedUndef):
        if any(mp.mag(x) > 20_000 for x in arguments):
            raise Unsure
        name = type(e).__name__
        return _derivative(values[name.rstrip("'").lower()], name.count("'"))(*arguments)
    return apply(e.func, list(map(_snapped, arguments)))


def _power(e, values):
    base, exponent = value(e.base, values), int(e.exp) if e.exp.is_Integer else _snapped(value(e.exp, values))
    if REAL in values and base < 0 and not e.exp.is_integer and mp.isint(exponent):
        raise Unsure  # It is a matter of taste whether xˣ is defined at −1.
    if not base and (mp.re(exponent) < 0 or mp.im(exponent)):
        raise NoValue
    if abs(exponent) > 10**6:
        raise Unsure
    return base**exponent


def _derivative(function, order):
    return function if not order else lambda x: quotient(_derivative(function, order - 1), x)


def _differentiate(expr, variables, values):
    if not variables:
        return value(expr, values)
    first, *others = variables
    return slope(lambda x: _differentiate(expr, others, values | {first: x}), values[first])
