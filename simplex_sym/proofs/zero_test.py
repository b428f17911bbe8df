"""The general route to zero: exact rewriting, by identities alone.

SymPy's `simplify` is a heuristic that nobody has proved sound, so it is not used. A value at a point may show that an
expression is not zero, or suggest what to prove. It never shows that one is.
"""

import math
import random
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, count
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.polys.polyerrors import BasePolynomialError

from ..budget import checkpoint, interruptible
from ..expressions import balls
from ..expressions.derivatives import is_plainly_real
from ..expressions.domain import certain_parts, divisors, singularities
from ..expressions.functions import U, apply, is_undefined, split_sign, substitute
from ..expressions.known_functions import Off
from ..expressions.normal_form import normal_form
from ..expressions.polynomials import TooLarge, atoms_of, cancels
from ..expressions.signs import possible_signs
from ..guard import guarded
from . import candidates
from .answer import NO, UNKNOWN, YES, Answer
from .piecewise import Facts, cases_given, factor_switches
from .powers import cancels_as_powers


@guarded
def is_zero(e: sp.Expr, *, real: bool = False, most_cases: float = math.inf) -> Answer:
    """Whether e is zero wherever it is defined, for all values of its symbols and all symbolic functions.

    NO means that it has another value somewhere, so only of a number does it mean "never zero". With `real`, e is part
    of a real map, and is defined only where all its parts are real.

    >>> x = sp.Symbol("x", real=True)
    >>> is_zero(sp.sqrt(x**2 + 2 * x + 1) - sp.Abs(x + 1)), is_zero(sp.sin(x)), is_zero(sp.mathieus(1, 2, x))
    (YES, NO, UNKNOWN)
    """
    if e.is_Rational:
        return YES if e == 0 else NO
    checkpoint()
    try:
        marked = normal_form(e)
        e = marked.replace(Off, lambda _: sp.S.Zero) if marked.has(Off) else marked
        if is_undefined(e):
            return UNKNOWN
        if cancels(e):
            return YES
        atoms = atoms_of([e])
        if all(atom.is_Symbol and atom.is_zero is not True for atom in atoms):
            return NO
        value = _sample(marked, real)
        if value is not None and balls.excludes_zero(value):
            return NO
        cases = iter(count()) if most_cases == math.inf else iter(range(int(most_cases)))
        if interruptible(lambda: _vanishes_in_all_cases(_prepared(e, real), (), cases)):
            return YES
        return NO if e.is_number and balls.is_nonzero(marked, {}, real=real) else UNKNOWN
    except (TooLarge, ArithmeticError, TypeError, ValueError, BasePolynomialError):  # SymPy cannot build a case.
        return UNKNOWN


@lru_cache(maxsize=4096)
def has_no_value(e: sp.Expr, real: bool = False) -> bool:
    """Whether e is proved to divide by zero at every point, however that zero is written, or to be real nowhere.

    >>> x = sp.Symbol("x")
    >>> has_no_value(1 / x), has_no_value(1 / (sp.sin(x) ** 2 + sp.cos(x) ** 2 - 1))
    (False, True)
    """
    e = normal_form(e)
    if real and not e.has(sp.I) and any(possible_signs(part) == {-1} for part in certain_parts(e, "domain")):
        return True
    return is_undefined(e) or any(is_zero(divisor) is YES for divisor in divisors(e))


def _prepared(e: sp.Expr, real: bool) -> sp.Expr:
    return factor_switches(_without_reciprocal_logarithms(_integrals_as_calls(e), real and not e.has(sp.I)))


def _vanishes_in_all_cases(e: sp.Expr, known: Facts, cases: Iterator[int]) -> bool:
    """Whether rewriting proves e zero before the `cases` that it may look at run out."""
    if is_undefined(e) or next(cases, None) is None:
        return False
    # Two arguments may be equal only where both have a value, and in a Piecewise that need not be everywhere.
    merged = e if e.has(sp.Piecewise) else _merge_equal_arguments(e)
    if not is_undefined(merged) and (cancels(merged) or cancels_as_powers(merged)):
        return True
    split = list(cases_given(merged, known))
    return bool(split) and all(_vanishes_in_all_cases(factor_switches(case), given, cases) for case, given in split)


@lru_cache(maxsize=4096)
def _sample(e: sp.Expr, real: bool = False) -> Any:
    """A ball around the value of e for some functions and at some point, or None."""
    rng = random.Random(0)
    functions = candidates.random_functions(candidates.arities([e]), 3, rng)
    point = candidates.random_point(sp.ordered(e.free_symbols), candidates.fractions(rng, 1, 97), rng)
    return None if functions is None or point is None else balls.enclosure(e, functions | point, real=real)


def _without_reciprocal_logarithms(e: sp.Expr, real: bool) -> sp.Expr:
    """e with −log(a) for log(1/a), however 1/a is written. That fails for a negative a, which a real map never has."""
    images: dict[sp.Expr, sp.Expr] = {}
    for first, second in combinations(sp.ordered(() if e.has(sp.Piecewise) else e.atoms(sp.log)), 2):
        a, b = first.args[0], second.args[0]
        is_positive = real or (is_plainly_real(a) and -1 not in possible_signs(a))
        if is_positive and images.keys().isdisjoint((first, second)) and is_zero(a * b - 1) is YES:
            images[second] = -first
    return e.xreplace(images)


def _integrals_as_calls(e: sp.Expr) -> sp.Expr:
    """Integrals as differences of functions of their own, whose arguments can be compared."""
    names: dict[sp.Expr, Any] = {}

    def integral(i: sp.Integral) -> sp.Expr:
        if len(i.limits) != 1 or len(i.limits[0]) != 3 or U in i.function.free_symbols - {i.variables[0]}:
            return i
        t, low, high = i.limits[0]
        c, phi = substitute(i.function, {t: U}).as_coeff_Mul()
        if (low != 0 and singularities(phi)) or high.is_infinite or low.is_infinite:
            return i
        Phi = names.setdefault(phi, sp.Function(str(sp.Dummy())))
        others, is_even = list(sp.ordered(phi.free_symbols - {U})), is_zero(phi + apply(phi, -U)) is YES
        at_high, at_low = (Phi(split_sign(x)[1] if is_even else x, *others) for x in (high, low))
        return c * (at_high - at_low)

    return e.replace(lambda x: isinstance(x, sp.Integral), integral)


def _merge_equal_arguments(e: sp.Expr) -> sp.Expr:
    """e with one spelling for all arguments of a function that are provably equal, or opposite."""
    seen: dict[Any, list[sp.Expr]] = defaultdict(list)

    def spelling(kind: Any, argument: sp.Expr) -> sp.Expr:
        if argument in seen[kind]:
            return argument
        if not argument.is_Atom:
            value = _sample(argument)
            guess = None if value is None else balls.nearby_fraction(value)
            if guess is not None and is_zero(argument - guess) is YES:
                return guess
        for other in seen[kind]:
            for candidate in (other, -other):
                if is_zero(argument - candidate) is YES:
                    return candidate
        seen[kind].append(argument)
        return argument

    def merged(x: sp.Basic) -> sp.Basic:
        if x.is_Pow:
            return spelling(sp.Pow, x.base) ** x.exp
        kind = x.func if isinstance(x, AppliedUndef) else sp.Function  # sin and cos must agree on a spelling.
        return x.func(*(spelling(kind, argument) for argument in x.args))

    def has_arguments(x: sp.Basic) -> bool:
        if x.is_Pow:
            return not x.exp.is_Integer
        return isinstance(x, sp.Function) and all(isinstance(argument, sp.Expr) for argument in x.args)

    return e if e.has(sp.Derivative, sp.Subs) else e.replace(has_arguments, merged)
