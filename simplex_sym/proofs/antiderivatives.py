"""Antiderivatives that are continuous wherever the integrand has a value. SymPy's are believed only once checked."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise
from typing import Any

import sympy as sp
from sympy.integrals import manualintegrate, meijerint

from ..budget import OutOfSteps, interruptible
from ..errors import UndecidedError
from ..expressions.derivatives import is_plainly_real, slope
from ..expressions.domain import certain_parts, divisors, edges, factors_of, not_understood, zeros_matter
from ..expressions.expansion import is_small
from ..expressions.functions import U, apply, is_undefined, symbolic_functions
from ..expressions.known_functions import Known, parts, row_of
from ..expressions.normal_form import normal_form
from ..expressions.signs import possible_signs
from ..expressions.unknown_functions import check_known
from .answer import NO, YES
from .linearization import NotSmooth, branches, linearized, value_at
from .real_numbers import exact_sign
from .roots import distinct, in_order, real_zeros
from .zero_test import is_zero

_MOST_CALLS, _HIGHEST_ORDER = 5_000_000, 6


class Bound(sp.Dummy):  # type: ignore[misc]
    """A variable of integration, which prints without a dummy's underscore."""

    __slots__ = ()

    def _sympystr(self, printer: Any) -> str:
        return str(self.name)


def _by_sympy(e: sp.Expr, t: sp.Symbol) -> sp.Expr | None:
    """What SymPy's integrator finds in a fixed number of steps. It can run for ever, and fails in many ways."""
    # It fills these tables as it goes, and would take half-filled ones for whole ever after.
    had_meijer_table = bool(meijerint._lookup_table)
    names = ("_integral_cache", "_parts_u_cache", "_special_function_patterns", "_wilds")
    tables = [(table, table.copy()) for name in names if (table := getattr(manualintegrate, name, None)) is not None]
    try:
        return interruptible(lambda: sp.integrate(e, t), _MOST_CALLS)
    except BaseException as error:
        meijerint._lookup_table = meijerint._lookup_table if had_meijer_table else None
        for table, before in tables:
            table.clear()
            (table.update if isinstance(table, dict) else table.extend)(before)
        if isinstance(error, Exception | OutOfSteps):
            return None
        raise


def formula(e: sp.Expr, t: sp.Symbol) -> sp.Expr | None:
    """A formula whose derivative by t is e, away from its own poles and jumps.

    >>> formula(sp.tan(U), U)
    -log(cos(_u)**2)/2
    """
    if not is_small(e):
        return None
    if e.is_polynomial(t) and not symbolic_functions(e):
        return sp.Poly(e, t).integrate().as_expr()
    # SymPy misses log(cosh(t)) and log(cos(t)) unless it sees the quotients.
    quotients = e.replace(sp.tanh, lambda a: sp.sinh(a) / sp.cosh(a)).replace(sp.tan, lambda a: sp.sin(a) / sp.cos(a))
    V = _by_sympy(quotients, t)
    if V is None or V.has(sp.Integral):
        return None
    # log|a|, in a form that SymPy differentiates to a′/a.
    logarithms = (a for a in V.atoms(sp.log) - e.atoms(sp.log) if not a.args[0].is_nonnegative)
    V = V.xreplace({a: sp.log(a.args[0] ** 2) / 2 for a in logarithms})
    return V if is_zero(slope(normal_form(V), t) - e, real=True) is YES else None


def is_continuous_beside(V: sp.Expr, integrands: Sequence[sp.Expr]) -> bool:
    """Whether V is shown to be real and continuous wherever all the integrands have real values."""
    V, integrands = normal_form(V), list(map(normal_form, integrands))
    # The logarithm of a complex number jumps where that number is not zero.
    if is_undefined(V) or not_understood(V) or (V.has(sp.I) and not V.is_rational_function()):
        return False
    poles = factors_of([pole for e in integrands for pole in divisors(e)])
    domain = {part for e in integrands for part in certain_parts(e, "domain")}
    return factors_of(parts(V, "poles", "jumps")) <= poles and set(edges(V)) <= domain


@lru_cache(maxsize=1024)
def antiderivative(phi: sp.Expr) -> sp.Expr:
    """Φ with Φ′ = φ: a formula if there is a good one, and else an integral that crosses no pole.

    >>> h = sp.Function("h")
    >>> antiderivative(h(U) / (U - 1))
    Piecewise((Integral(h(u)/(u - 1), (u, 0, _u)), _u < 1), (Integral(h(u)/(u - 1), (u, 2, _u)), True))
    """
    check_known(normal_form(phi), "poles and jumps")
    factor, rest = phi.as_independent(U, as_Add=False)
    Phi = None if symbolic_functions(rest) else formula(rest, U)
    if Phi is not None and is_continuous_beside(Phi, [rest]):
        return factor * Phi
    t = Bound("u", real=True)
    *regions, (last, _) = _regions(rest)
    pieces = [(start, end > U) for start, end in regions] + [(last, True)]
    return factor * sp.Piecewise(*((sp.Integral(apply(rest, t), (t, start, U)), where) for start, where in pieces))


def _regions(given: sp.Expr) -> list[tuple[sp.Expr, sp.Expr]]:
    """The intervals on which φ is real and can be integrated, in order: a point in each, and its upper end."""
    phi, shown = normal_form(given), apply(given, sp.Symbol("u"))
    # Where a piece begins, φ may stop being real.
    conditions = [r.lhs - r.rhs for r in sp.ordered(phi.atoms(sp.Rel))] if edges(phi) else []
    by_part = [real_zeros(part) for part in (*zeros_matter(parts(phi, "poles")), *edges(phi), *conditions)]
    if None in by_part or any(U in part.free_symbols for part in not_understood(phi)):
        raise UndecidedError(
            f"{shown} has no known antiderivative, and its poles cannot be listed, so an integral might cross one"
        )
    ends = [-sp.oo, *in_order(distinct([z for zeros in by_part for z in zeros or ()])), sp.oo]
    intervals: list[tuple[sp.Expr, sp.Expr]] = []
    for low, high in pairwise(ends):
        if _is_real_at(phi, _middle(low, high)):
            is_next = bool(intervals) and intervals[-1][1] == low
            is_joined = is_next and _is_bounded_at(phi, low)
            if is_next and not is_joined and _has_value_at(phi, low):
                raise UndecidedError(
                    f"{shown} has a value at {low} but may be unbounded near it, so a potential might jump there"
                )
            intervals.append((intervals.pop()[0] if is_joined else low, high))
    if not intervals:
        raise UndecidedError(f"{shown} is real on no interval, and so has no antiderivative")
    # Halfway to the next interval, so that an end at which φ has a value belongs to its own.
    tops = [(high + low) / 2 for (_, high), (low, _) in pairwise(intervals)] + [sp.oo]
    return [(_start(phi, *interval), top) for interval, top in zip(intervals, tops, strict=True)]


def _middle(low: sp.Expr, high: sp.Expr) -> sp.Expr:
    if low.is_infinite:
        return sp.S.Zero if high.is_infinite else high - 1
    return low + 1 if high.is_infinite else (low + high) / 2


def _start(phi: sp.Expr, low: sp.Expr, high: sp.Expr) -> sp.Expr:
    """The first small whole number in the interval at which φ has a value, or else its middle."""
    for k in map(sp.Integer, (*range(10), *range(-1, -10, -1))):
        gaps = [gap for gap in (k - low, high - k) if not gap.is_infinite]
        least = min((min(possible_signs(gap)) for gap in gaps), default=1)
        if (least > 0 or (least == 0 and _is_bounded_at(phi, k))) and not is_undefined(apply(phi, k)):
            return k
    return _middle(low, high)


def _is_real_at(phi: sp.Expr, z: sp.Expr) -> bool:
    """Whether the piece of φ that holds at z is real there."""
    if not edges(phi):
        return True
    pieces = [branch.formula for branch in branches(phi, {U: z})] if phi.has(sp.Piecewise) else [phi]
    domain = (part for piece in pieces for part in certain_parts(piece, "domain") if U in part.free_symbols)
    return all(exact_sign(apply(part, z)) >= 0 for part in domain)


def _has_value_at(phi: sp.Expr, z: sp.Expr) -> bool:
    """Whether a piece gives φ a value at z, although the formula beside it has a pole there."""
    has_pole = any(is_zero(apply(divisor, z)) is not NO for divisor in divisors(phi))
    return phi.has(sp.Piecewise) and not has_pole and not is_undefined(apply(phi, z))


def _is_bounded_at(phi: sp.Expr, z: sp.Expr) -> bool:
    """Whether φ is shown to stay finite near z, as sin(u)/u does near 0."""
    try:
        return all(_stays_finite(branch.formula, z) for branch in branches(phi, {U: z}))
    except (NotSmooth, UndecidedError):
        return False


def _stays_finite(e: sp.Expr, z: sp.Expr) -> bool:
    """Whether e has a limit at z, or is made of bounded functions, as atan(1/u) and exp(−1/u²) are."""
    row = row_of(e)
    if isinstance(row, Known) and row.bounds and sp.oo not in row.bounds and all(map(is_plainly_real, e.args)):
        return True
    if isinstance(e, sp.exp) and is_plainly_real(e.exp) and 1 not in possible_signs(e.exp):
        return True
    with suppress(NotSmooth):
        if _has_limit(e, z):
            return True
    if e.is_Pow and e.exp.is_positive and e.exp.is_number:
        return _stays_finite(e.base, z)
    return bool(e.is_Add or e.is_Mul) and all(_stays_finite(part, z) for part in e.args)


def _has_limit(e: sp.Expr, z: sp.Expr) -> bool:
    """By l'Hôpital's rule."""
    top, bottom = e.as_numer_denom()
    for order in range(_HIGHEST_ORDER):
        above, below = (linearized(part, {U: z})[0] if order else value_at(part, {U: z}) for part in (top, bottom))
        if is_zero(below) is not YES:
            return 0 not in possible_signs(below)
        if is_zero(above) is not YES:
            return False
        top, bottom = (slope(part, U) for part in (top, bottom))
    return False
