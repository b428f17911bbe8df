"""All the real zeros of a function of one variable, where it is certain that none is missing."""

from contextlib import suppress
from functools import cmp_to_key

import flint
import sympy as sp

from ..budget import interruptible
from ..expressions import balls
from ..expressions.derivatives import slope
from ..expressions.domain import singularities
from ..expressions.expansion import cancelled, factored
from ..expressions.functions import U, apply, symbolic_functions
from ..expressions.signs import possible_signs
from .answer import YES
from .real_numbers import exact_sign
from .zero_test import is_zero


def numerator_zeros(phi: sp.Expr) -> list[sp.Expr] | None:
    """The real zeros of a rational function in lowest terms, or None if they cannot be listed.

    >>> numerator_zeros((U**3 - 2 * U) / (U + 5))
    [-sqrt(2), 0, sqrt(2)]
    """
    if symbolic_functions(phi) or not phi.is_rational_function(U):
        return None
    return interruptible(lambda: _of_polynomial(sp.Poly(sp.numer(sp.cancel(phi)), U)))


def _of_polynomial(p: sp.Poly) -> list[sp.Expr] | None:
    if p.is_zero:
        return None
    p = p.primitive()[1]
    if p.domain in (sp.ZZ, sp.QQ):
        return list(dict.fromkeys(p.real_roots()))
    roots = sp.roots(p)
    are_real = {root: _is_real(root) for root in sp.ordered(roots)}
    if sum(roots.values()) != p.degree() or None in are_real.values():
        return None
    # SymPy's formulas for roots are believed only once they multiply out to the polynomial.
    if is_zero(p.LC() * sp.Mul(*((U - root) ** times for root, times in roots.items())) - p.as_expr()) is not YES:
        return None
    return distinct([root for root, is_real in are_real.items() if is_real])


def _is_real(root: sp.Expr) -> bool | None:
    if not root.is_number:
        return root.is_real  # type: ignore[no-any-return]
    if (value := balls.enclosure(root, {}, 1024)) is None:
        return None
    imaginary = flint.acb(value).imag
    return True if imaginary.is_zero() else None if imaginary.contains(0) else False


def distinct(numbers: list[sp.Expr]) -> list[sp.Expr]:
    """The first of those that are proved equal."""
    kept: list[sp.Expr] = []
    for z in numbers:
        if not any(is_zero(z - other) is YES for other in kept):
            kept.append(z)
    return kept


def real_zeros(phi: sp.Expr) -> list[sp.Expr] | None:
    """Numbers among which are all real zeros of φ, or None. Each factor must be rational, monotone or never zero.

    >>> real_zeros((sp.exp(U) - 2) * sp.Abs(U) * (2 + sp.sin(U))), real_zeros(sp.cos(U))
    ([log(2), 0], None)
    """
    zeros: list[sp.Expr] = []
    for factor in sp.Mul.make_args(factored(phi)):
        if U not in factor.free_symbols or 0 not in possible_signs(factor):
            continue
        if isinstance(factor, sp.Abs) or (factor.is_Pow and factor.exp.is_positive):
            found = real_zeros(factor.args[0])
        elif switches := [a for a in sp.ordered(factor.atoms(sp.Abs)) if U in a.free_symbols]:
            sides = [real_zeros(factor.xreplace({switches[0]: s * switches[0].args[0]})) for s in (1, -1)]
            found = None if None in sides else [z for side in sides for z in side or ()]
        else:
            found = numerator_zeros(factor) if factor.is_rational_function(U) else _of_monotone(factor)
        if found is None:
            return None
        zeros += found
    return distinct(zeros)


def _of_monotone(phi: sp.Expr) -> list[sp.Expr] | None:
    """A strictly monotone function has at most one zero, so any that is proved to be one is all."""
    if singularities(phi) or possible_signs(cancelled(slope(phi, U))) not in ({1}, {-1}):
        return None
    guesses = [sp.S.Zero]
    if not symbolic_functions(phi):
        with suppress(NotImplementedError):
            guesses += [z for z in interruptible(lambda: sp.solve(phi, U, simplify=False, check=False)) if z.is_real]
    return next(([z] for z in guesses if is_zero(apply(phi, z)) is YES), None)


def in_order(numbers: list[sp.Expr]) -> list[sp.Expr]:
    """Real numbers from the least. It raises `UndecidedError` if their order depends on parameters."""

    def compare(a: sp.Expr, b: sp.Expr) -> int:
        return exact_sign(a - b)

    return sorted(numbers, key=cmp_to_key(compare))
