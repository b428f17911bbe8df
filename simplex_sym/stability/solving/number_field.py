"""Exact arithmetic with real algebraic numbers that are all polynomials in one of them."""

import operator
from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce

import flint
import sympy as sp

from ...budget import checkpoint
from .univariate import RealRoot


@dataclass(frozen=True)
class NumberField:
    """The rationals with a real root t of an irreducible polynomial.

    >>> from .univariate import real_roots
    >>> p = flint.fmpz_poly([-2, 0, 1])
    >>> field = NumberField(flint.fmpq_poly(p), real_roots(p)[1])
    >>> t = field(flint.fmpq_poly([0, 1]))
    >>> (t * t - 2).sign(), (field(1) / t - 1).sign()
    (0, -1)
    """

    minimal: flint.fmpq_poly
    t: RealRoot

    def __call__(self, value: "Number | flint.fmpq_poly | flint.fmpq | int") -> "Number":
        checkpoint()
        return value if isinstance(value, Number) else Number(self, flint.fmpq_poly(value) % self.minimal)

    def value(self, e: sp.Expr, known: Mapping[sp.Expr, "Number"]) -> "Number":
        """That of a rational function of the known parts. Any other part raises `KeyError`."""
        if e.is_Rational:
            return self(flint.fmpq(e.p, e.q))
        if e.is_Add or e.is_Mul:
            return reduce(operator.add if e.is_Add else operator.mul, (self.value(part, known) for part in e.args))
        if e.is_Pow and e.exp.is_Integer:
            power = reduce(operator.mul, [self.value(e.base, known)] * abs(int(e.exp)))
            return power if e.exp > 0 else self(1) / power
        return known[e]


@dataclass(frozen=True)
class Number:
    """The value of the `polynomial` at the field's t."""

    field: NumberField
    polynomial: flint.fmpq_poly

    def __add__(self, other: "Number | int") -> "Number":
        return self.field(self.polynomial + self.field(other).polynomial)

    def __mul__(self, other: "Number | int") -> "Number":
        return self.field(self.polynomial * self.field(other).polynomial)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Number":
        return self * -1

    def __sub__(self, other: "Number | int") -> "Number":
        return self + -other

    def __truediv__(self, other: "Number | int") -> "Number":
        if (divisor := self.field(other).polynomial) == 0:
            raise ZeroDivisionError
        return self * self.field(divisor.xgcd(self.field.minimal)[1])

    def sign(self) -> int:
        bits = 64
        while self.polynomial != 0:
            checkpoint()
            with flint.ctx.workprec(bits):
                ball = flint.arb_poly(self.polynomial)(self.field.t.enclosure(bits))
            if not ball.contains(0):
                return 1 if ball > 0 else -1
            bits *= 2
        return 0
