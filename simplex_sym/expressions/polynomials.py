"""Expressions as quotients of polynomials in their atoms, multiplied out by FLINT."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import flint
import sympy as sp

from ..budget import checkpoint

Polynomial = Any  # flint.fmpq_mpoly

# One call to FLINT cannot be interrupted, so none may take more than a second or two.
_MOST_PRODUCTS, _MOST_TERMS, _HIGHEST_POWER = 20_000_000, 2_000_000, 20_000
_MOST_ATOMS, _MOST_BITS, _LARGEST_GCD = 10_000, 10_000_000, 100_000


class TooLarge(Exception):
    """An exact computation would outgrow the memory or the time of one step."""


def _is_compound(e: sp.Expr) -> bool:
    return bool(e.is_Add or e.is_Mul or (e.is_Pow and e.exp.is_Integer))


def atoms_of(expressions: Iterable[sp.Expr]) -> list[sp.Expr]:
    """What the expressions are rational functions of: symbols, applied functions, roots and constants such as π."""
    atoms, seen, waiting = [], set(), list(expressions)
    while waiting:
        e = waiting.pop()
        if e not in seen and not e.is_Rational:
            seen.add(e)
            if _is_compound(e):
                waiting += e.args
            else:
                atoms.append(e)
    return atoms


def _bits(p: Polynomial) -> int:
    return max((int(c.height_bits()) for c in p.coeffs()), default=0)


class Ring:
    """Rational polynomials in the atoms of some expressions, taken as independent variables."""

    def __init__(self, expressions: Iterable[sp.Expr]) -> None:
        self.atoms = atoms_of(expressions)
        if len(self.atoms) > _MOST_ATOMS:
            raise TooLarge
        self._context = flint.fmpq_mpoly_ctx.get(("t", max(1, len(self.atoms))))
        self._one = self._context.constant(1)
        self._known = {atom: (self._context.gen(k), self._one) for k, atom in enumerate(self.atoms)}

    def _times(self, p: Polynomial, q: Polynomial) -> Polynomial:
        checkpoint()
        products = len(p) * len(q)
        if products > 10_000:
            words = 1 + len(self.atoms) // 8 + (_bits(p) + _bits(q)) // 64
            terms = math.prod(int(a + b + 1) for a, b in zip(p.degrees(), q.degrees(), strict=True))
            if products > _MOST_PRODUCTS or min(products, terms) * words > 20 * _MOST_TERMS:
                raise TooLarge
        return p * q

    def _power(self, p: Polynomial, n: int) -> Polynomial:
        is_monomial = len(p) == 1 and abs(p.leading_coefficient()) == 1
        if not is_monomial and (n > _HIGHEST_POWER or n * _bits(p) > _MOST_BITS):
            raise TooLarge
        if n < 2 or len(p) < 2:
            return p**n
        half = self._power(p, n // 2)
        return self._times(self._times(half, p) if n % 2 else half, half)

    def _common_factor(self, p: Polynomial, q: Polynomial) -> Polynomial:
        """The greatest one, if that is cheap: FLINT ends the process when a dense polynomial does not fit in memory."""
        degrees = (int(max(pair)) for pair in zip(p.degrees(), q.degrees(), strict=True))
        is_cheap = max(len(p), len(q), math.prod(n for n in degrees if n > 4)) <= _LARGEST_GCD
        return p.gcd(q) if is_cheap else self._one

    def least_multiple(self, p: Polynomial, q: Polynomial) -> Polynomial:
        """A common multiple, which is the least if that is cheap."""
        return self._times(p, q / self._common_factor(p, q))

    def fraction(self, e: sp.Expr) -> tuple[Polynomial, Polynomial]:
        """A numerator and a denominator, which is not zero where e is defined."""
        if e.is_Rational:
            return self._context.constant(flint.fmpq(e.p, e.q)), self._one
        if e not in self._known:
            self._known[e] = self._combine(e)
        return self._known[e]

    def _combine(self, e: sp.Expr) -> tuple[Polynomial, Polynomial]:
        if e.is_Pow:
            top, bottom = self.fraction(e.base)[:: 1 if e.exp > 0 else -1]
            if bottom.is_zero():
                raise ZeroDivisionError
            return self._power(top, abs(int(e.exp))), self._power(bottom, abs(int(e.exp)))
        top, bottom = self.fraction(e.args[0])
        for p, q in map(self.fraction, e.args[1:]):
            if e.is_Mul:
                top, bottom = self._times(top, p), self._times(bottom, q)
            elif q == bottom:
                top = top + p
            else:
                common = self._common_factor(bottom, q)
                top = self._times(top, q / common) + self._times(p, bottom / common)
                bottom = self._times(bottom, q / common)
        return top, bottom

    def reduced(self, p: Polynomial, root: sp.Expr, degree: int, base: sp.Expr) -> Polynomial:
        """p with root**degree put equal to base, times a power of the base's denominator."""
        if root not in self.atoms or p.is_zero():
            return p
        k, (top, bottom) = self.atoms.index(root), self.fraction(base)
        parts: dict[int, dict[tuple[int, ...], Any]] = defaultdict(dict)
        for powers, coefficient in p.terms():
            times, rest = divmod(int(powers[k]), degree)
            parts[times][(*powers[:k], rest, *powers[k + 1 :])] = coefficient
        scales = {n: self._times(self._power(top, n), self._power(bottom, max(parts) - n)) for n in parts}
        return sum(self._times(self._context.from_dict(part), scales[n]) for n, part in parts.items())

    def coefficients(self, p: Polynomial, constants: Iterable[sp.Expr]) -> Iterator[sp.Expr]:
        """The coefficients of p as a polynomial in the atoms that are not among the constants."""
        places = set(map(self.atoms.index, constants))
        sums = defaultdict(list)
        for powers, c in p.terms():
            factors = (self.atoms[k] ** int(powers[k]) for k in places)
            monomial = tuple(int(n) for k, n in enumerate(powers) if k not in places)
            sums[monomial].append(sp.Mul(sp.Rational(int(c.p), int(c.q)), *factors))
        return (sp.Add(*terms) for terms in sums.values())


def cancels(e: sp.Expr) -> bool:
    """Whether e is zero as a rational function of its atoms.

    >>> x = sp.Symbol("x")
    >>> cancels((x**2 - 1) / (x - 1) - x - 1), cancels(sp.sin(x) ** 2 + sp.cos(x) ** 2 - 1)
    (True, False)
    """
    return bool(Ring([e]).fraction(e)[0].is_zero())
