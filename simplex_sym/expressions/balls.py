"""The value of an expression at a rational point: exact where it is rational, and else a ball that surely holds it.

Values are SymPy's, so a root or logarithm takes its principal branch. This is all that a refutation rests on.
"""

import math
import operator
from collections.abc import Callable, Mapping
from functools import lru_cache, reduce
from typing import Any

import flint
import sympy as sp
from sympy.core.function import AppliedUndef

from ..budget import checkpoint
from ..guard import guarded
from .functions import replace_functions, signature, substitute
from .known_functions import Defined, Known, evaluate, row_of
from .normal_form import normal_form

Value = Any  # flint.fmpq or flint.acb
Point = Mapping[Any, sp.Expr]  # A value for each symbol, and a `Lambda` for each symbolic function.

_LARGEST_EXACT_BITS, _LARGEST_WRITTEN_BITS, _HIGHEST_PRECISION = 200_000, 4000, 40_000

_CONSTANTS: dict[sp.Expr, Callable[[], Value]] = {
    sp.pi: lambda: flint.acb.pi(),
    sp.E: lambda: flint.acb(1).exp(),
    sp.I: lambda: flint.acb(0, 1),
    sp.EulerGamma: lambda: flint.acb(flint.arb.const_euler()),
    sp.Catalan: lambda: flint.acb(flint.arb.const_catalan()),
    sp.GoldenRatio: lambda: (1 + flint.acb(5).sqrt()) / 2,
}
_RELATIONS = {"<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1), "==": (0,), "!=": (-1, 1)}


class NoValue(Exception):
    """The expression is not defined at the point, or its value is beyond this module."""


def _is_exact(value: Value) -> bool:
    return isinstance(value, flint.fmpq)


def _is_below(value: Value, bits: int) -> bool:
    return bool(abs(flint.acb(value)) < flint.arb(2) ** bits)


def _real(value: Value) -> flint.arb:
    ball = flint.acb(value)
    if not ball.imag.is_zero():
        raise NoValue
    return ball.real


def _sign(value: Value) -> int:
    x = value if _is_exact(value) else _real(value)
    if x > 0 or x < 0 or x == 0:  # A comparison of balls is true only where it is certain.
        return 1 if x > 0 else -1 if x < 0 else 0
    raise NoValue


def _power(base: Value, exponent: Value) -> Value:
    if _is_exact(base) and not base:
        sign = _sign(exponent)
        if sign < 0:
            raise NoValue
        return flint.fmpq(1 - sign)
    if _is_exact(exponent) and exponent.q == 1:
        if _is_exact(base) and base.height_bits() * abs(exponent.p) <= _LARGEST_EXACT_BITS:
            return base ** int(exponent.p)
    elif _is_exact(exponent) and _is_exact(base) and base > 0 and exponent.q < 100:
        root = flint.fmpq(base.p.root(int(exponent.q)), base.q.root(int(exponent.q)))
        if root ** int(exponent.q) == base:
            return _power(root, flint.fmpq(exponent.p))
    return flint.acb(base) ** flint.acb(exponent)


def _floor(value: Value) -> Value:
    if not _is_below(value, _LARGEST_EXACT_BITS):
        raise NoValue
    whole = value.floor() if _is_exact(value) else _real(value).floor().unique_fmpz()
    if whole is None:
        raise NoValue
    return flint.fmpq(whole)


def _combined(operation: Callable[[Value, Value], Value], values: list[Value]) -> Value:
    return reduce(operation, values if all(map(_is_exact, values)) else map(flint.acb, values))


def _larger(a: Value, b: Value) -> Value:
    return max(a, b) if _is_exact(a) and _is_exact(b) else flint.acb(_real(a).max(_real(b)))


# These keep rationals exact, where Arb's own would round them, or would not fail beside a jump.
_EXACT: dict[Any, Callable[..., Value]] = {
    "power": _power,
    "abs": lambda x: abs(x) if _is_exact(x) else flint.acb(abs(x)),
    "sign": lambda x: flint.fmpq(_sign(x)),
    "heaviside": lambda x, middle: (flint.fmpq(0), middle, flint.fmpq(1))[_sign(x) + 1],
    "max": lambda *xs: reduce(_larger, xs),
    "min": lambda *xs: -reduce(_larger, [-x for x in xs]),
    "floor": _floor,
    "re": lambda x: x if _is_exact(x) else flint.acb(x.real),
    "im": lambda x: flint.fmpq(0) if _is_exact(x) else flint.acb(x.imag),
    "conjugate": lambda x: x if _is_exact(x) else x.conjugate(),
    "atan2": lambda y, x: flint.acb(flint.acb(_real(x), _real(y)).log().imag),
}


def _applied(row: Known, values: list[Value]) -> Value:
    if row.arb in _EXACT:
        return _EXACT[row.arb](*values)
    if row.takes_complex:
        return evaluate(row.arb, flint.acb, *map(flint.acb, values))
    # Libraries disagree about the others on their branch cuts, so only real values count.
    return flint.acb(evaluate(row.arb, flint.arb, *map(_real, values)))


@lru_cache(maxsize=1024)
def _differentiated(function: sp.Lambda, orders: tuple[int, ...]) -> sp.Expr:
    if len(orders) == 1 and orders[0] and function.expr.is_polynomial():  # This is far faster for a high order.
        return sp.Poly(function.expr, *function.variables).diff((0, orders[0])).as_expr()
    return reduce(sp.diff, zip(function.variables, orders, strict=True), function.expr)


class _Evaluation:
    """Every part of an expression must have a value: nothing cancels, as it would if SymPy substituted.

    With `real` every part must be real too, as in a real map, unless the expression is written with complex numbers.
    """

    def __init__(self, point: Point, real: bool = False) -> None:
        self.point, self.real = point, real
        self.known: dict[sp.Basic, Value] = {}
        self.inner: list[_Evaluation] = []

    def value(self, e: sp.Basic) -> Value:
        if e not in self.known:
            checkpoint()
            value = self._compute(e)
            if not _is_exact(value):
                if not value.is_finite() or (self.real and not value.imag.is_zero() and not e.has(sp.I)):
                    raise NoValue
                if value.is_zero():
                    value = flint.fmpq(0)
            elif value.height_bits() > _LARGEST_EXACT_BITS and not e.is_Rational:
                value = flint.acb(value)
            self.known[e] = value
        return self.known[e]

    def is_modest(self) -> bool:
        """Whether all the numbers on the way were short."""
        for e, value in list(self.known.items()):
            bits = value.height_bits() if _is_exact(value) else 0
            if e.is_Pow:
                base, exponent = self.value(e.base), self.known[e.exp]
                if base not in (0, 1, -1) and _is_exact(exponent):
                    bits = abs(exponent.p) * (base.height_bits() if _is_exact(base) else 1)
            if bits > _LARGEST_WRITTEN_BITS or not _is_below(value, _LARGEST_WRITTEN_BITS):
                return False
        return all(inner.is_modest() for inner in self.inner)

    def _call(self, call: AppliedUndef) -> Value:
        symbolic, orders = signature(call)
        function = self.point.get(symbolic)
        if function is None or len(function.variables) != len(orders):
            raise NoValue
        self.inner.append(inner := _Evaluation({}))
        inner.known.update(zip(function.variables, map(self.value, call.args), strict=True))
        return inner.value(_differentiated(function, orders))

    def _over_limits(self, e: sp.Expr) -> Value:
        opened = replace_functions(e, self.point)
        if not isinstance(e, sp.Integral):
            ends = sp.Tuple(*e.limits).free_symbols & e.free_symbols & self.point.keys()
            opened = substitute(opened, {symbol: self.point[symbol] for symbol in ends})
        opened = normal_form(opened)
        if opened.has(e.func):
            raise NoValue
        return self.value(opened)

    def _compute(self, e: sp.Basic) -> Value:
        if e.is_Rational:
            return flint.fmpq(e.p, e.q)
        if e in self.point:
            return self.value(self.point[e])
        if e in _CONSTANTS:
            return _CONSTANTS[e]()
        if isinstance(e, AppliedUndef):
            return self._call(e)
        if isinstance(e, sp.Integral | sp.Sum | sp.Product):
            return self._over_limits(e)
        if isinstance(e, sp.CRootOf) and e.is_real:
            roots = flint.fmpz_poly([int(c) for c in e.poly.all_coeffs()[::-1]]).complex_roots()
            return roots[e.index][0]  # In FLINT as in SymPy, the real roots come first and in order.
        if isinstance(e, sp.Piecewise):
            for piece, condition in e.args:
                if self._holds(condition):
                    return self.value(piece)
        if e.is_Add or e.is_Mul:
            return _combined(operator.add if e.is_Add else operator.mul, list(map(self.value, e.args)))
        if isinstance(row := row_of(e), Defined):
            return self.value(normal_form(e))
        if row is None:
            raise NoValue
        return _applied(row, list(map(self.value, e.args)))

    def _holds(self, condition: sp.Basic) -> bool:
        if condition in (sp.true, sp.false):
            return bool(condition)
        if isinstance(condition, sp.And | sp.Or | sp.Not | sp.Xor):
            return bool(condition.func(*map(self._holds, condition.args)))
        if isinstance(condition, sp.ITE):
            return self._holds(condition.args[1 if self._holds(condition.args[0]) else 2])
        if not isinstance(condition, sp.Rel):
            raise NoValue
        sides = [self.value(condition.lhs), -self.value(condition.rhs)]
        return _sign(_combined(operator.add, sides)) in _RELATIONS[condition.rel_op]


@guarded
def enclosure(expr: sp.Expr, point: Point, bits: int = 128, *, real: bool = False) -> Value | None:
    """An `fmpq` that is the value or an `acb` that holds it, or None if the expression may have no value there."""
    with flint.ctx.workprec(bits):
        try:
            value = _Evaluation(point, real).value(expr)
        except NoValue:
            return None
        return None if real and not _is_exact(value) and not value.imag.contains(0) else value


@guarded
def is_modest(expr: sp.Expr, point: Point) -> bool:
    """Whether the exact value is short enough for SymPy to compute and print, as that of x**(10**10) is not."""
    evaluation = _Evaluation(point)
    with flint.ctx.workprec(_many_bits(expr)):
        try:
            evaluation.value(expr)
        except NoValue:
            return False
        return evaluation.is_modest()


def excludes_zero(value: Value) -> bool:
    return bool(value != 0 if _is_exact(value) else not value.contains(0))


@lru_cache(maxsize=256)
def _many_bits(expr: sp.Expr) -> int:
    # A difference can hide as many digits deep as the expression's own numbers are long.
    longest = max((x.p.bit_length() + x.q.bit_length() for x in expr.atoms(sp.Rational)), default=0)
    return int(min(2048 + 4 * longest, _HIGHEST_PRECISION))


def is_nonzero(expr: sp.Expr, point: Point, *, real: bool = False) -> bool:
    """Whether the expression certainly has a value at the point, and one that is not zero.

    >>> x = sp.Symbol("x")
    >>> is_nonzero(sp.sin(x) - x, {x: sp.Rational(1, 10**30)}), is_nonzero(1 / x, {x: sp.S.Zero})
    (True, False)
    """
    value = enclosure(expr, point, real=real)
    if value is not None and (_is_exact(value) or excludes_zero(value)):
        return excludes_zero(value)
    value = enclosure(expr, point, _many_bits(expr), real=real)
    return value is not None and excludes_zero(value)


def certain_sign(number: sp.Expr) -> int | None:
    """The sign of a constant that is known to be real, if a ball shows it."""
    for bits in (128, _many_bits(number)):
        value = enclosure(number, {}, bits)
        x = value if value is None or _is_exact(value) else value.real
        if x is not None and (x > 0 or x < 0 or x == 0):
            return 1 if x > 0 else -1 if x < 0 else 0
    return None


@guarded
def nearby_fraction(value: Value) -> sp.Rational | None:
    """A fraction with a small denominator that the value may be. It is a guess, to be proved."""
    scale = math.factorial(7)
    with flint.ctx.workprec(128):
        whole = (flint.acb(value) * scale).unique_fmpz() if _is_below(value, 100) else None
    return None if whole is None else sp.Rational(int(whole), scale)
