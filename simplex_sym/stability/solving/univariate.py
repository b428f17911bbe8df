"""The real roots of a polynomial in one variable. FLINT would find the complex ones too, and could not be stopped."""

from itertools import pairwise

import flint

from ...budget import checkpoint
from .ball_maps import Ball, as_fraction


class RealRoot:
    """The only root of an irreducible polynomial between two rationals, which move in as more bits are asked for."""

    def __init__(self, p: flint.fmpz_poly, low: flint.fmpq, high: flint.fmpq) -> None:
        self._p, self._low, self._high = p, low, high
        self._precision, self._step = 64 + p.height_bits(), 2

    def _value(self, x: flint.fmpq) -> Ball:
        """p(x), with enough bits for the next step. It is not zero, since x is rational."""
        while True:
            checkpoint()
            with flint.ctx.workprec(self._precision):
                value = flint.arb_poly(self._p)(flint.arb(x))
            if value.rel_accuracy_bits() > self._step + 8:
                return value
            self._precision *= 2

    def enclosure(self, bits: int) -> Ball:
        """By Abbott's method: a secant picks one of many equal parts, and their number is squared if it was right."""
        while (width := self._high - self._low) * 2**bits > 1:
            a, b = self._value(self._low), self._value(self._high)
            with flint.ctx.workprec(self._step + 32):
                part = width / 2**self._step
                middle = self._low + min(as_fraction(a / (a - b) * 2**self._step).floor(), 2**self._step - 1) * part
            for x in (middle, middle + part):
                if self._low < x < self._high:
                    if (self._value(x) > 0) == (a > 0):
                        self._low = x
                    else:
                        self._high = x
            self._step = min(2 * self._step, bits) if self._high - self._low <= part else max(1, self._step // 2)
        with flint.ctx.workprec(bits + 64 + self._high.floor().bit_length()):
            return flint.arb(self._low).union(flint.arb(self._high))


def real_roots(p: flint.fmpz_poly) -> list[RealRoot]:
    """Those of an irreducible polynomial, from the least, by Descartes' rule of signs and bisection.

    >>> [root.enclosure(40).str(6, radius=False) for root in real_roots(flint.fmpz_poly([-2, 0, 1]))]
    ['-1.41421', '1.41421']
    """
    n, c = p.degree(), p.coeffs()
    if n == 1:
        return [RealRoot(p, *[flint.fmpq(-c[0], c[1])] * 2)]
    # Fujiwara's bound on the roots, as a power of 2.
    bound = 2 ** max(0, *((c[k].bit_length() - c[n].bit_length() + 1) // (n - k) + 2 for k in range(n)))
    shift = flint.fmpz_poly([1, 1])
    found, waiting = [], [(p(flint.fmpz_poly([-bound, 2 * bound])), flint.fmpq(-bound), flint.fmpq(bound))]
    while waiting:  # The roots of q between 0 and 1 are those of p between low and high.
        checkpoint()
        q, low, high = waiting.pop()
        signs = [x > 0 for x in flint.fmpz_poly(q.coeffs()[::-1])(shift).coeffs() if x]
        changes = sum(a != b for a, b in pairwise(signs))
        if changes == 1:
            found.append(RealRoot(p, low, high))
        elif changes:
            left, middle = flint.fmpz_poly([x << (n - k) for k, x in enumerate(q.coeffs())]), (low + high) / 2
            left //= left.content()
            waiting += [(left(shift), middle, high), (left, low, middle)]
    return found
