"""Absolute values, signs and piecewise functions, taken apart by the sign of their argument."""

from collections.abc import Iterator
from functools import reduce

import sympy as sp

from ..expressions.derivatives import is_plainly_real
from ..expressions.expansion import cancelled, factored
from ..expressions.functions import is_undefined, substitute
from ..expressions.polynomials import cancels
from ..expressions.signs import possible_signs

Facts = tuple[sp.Expr, ...]

SWITCHES = (sp.Abs, sp.sign, sp.Heaviside, sp.Rel)


def argument_of(switch: sp.Basic) -> sp.Expr:
    return switch.lhs - switch.rhs if isinstance(switch, sp.Rel) else switch.args[0]


def when(switch: sp.Basic, sign: int) -> sp.Basic:
    """The switch where its argument has the given sign."""
    if isinstance(switch, sp.Abs):
        return sign * switch.args[0]
    return switch.func(sign, 0) if isinstance(switch, sp.Rel) else switch.func(sign, *switch.args[1:])


def _factored(e: sp.Basic) -> sp.Basic:
    """|ab| as |a||b|, and a root with its radicand factored, so that |a| comes out of √(a²)."""
    if isinstance(e, sp.Max | sp.Min):
        sign = 1 if isinstance(e, sp.Max) else -1
        return reduce(lambda a, b: (a + b + sign * factor_switches(sp.Abs(a - b))) / 2, e.args)
    if isinstance(e, sp.sinc):
        return sp.Piecewise((sp.sin(e.args[0]) / e.args[0], sp.Ne(e.args[0], 0)), (1, True))
    if e.is_Pow:
        factors = sp.Mul.make_args(factored(e.base))
        squares = [x for x in factors if x.is_Pow and x.exp.is_Integer and x.exp.is_even and is_plainly_real(x.base)]
        rest = sp.expand_power_base(sp.Mul(*(x for x in factors if x not in squares)) ** e.exp, deep=False)
        return rest * sp.Mul(*(sp.Abs(x.base) ** (x.exp * e.exp) for x in squares))
    powers = [factor.as_base_exp() for factor in sp.Mul.make_args(factored(e.args[0]))]
    return sp.Mul(*(e.func(b) ** n if n.is_Integer and n > 0 else e.func(b**n) for b, n in powers))


def _needs_factoring(e: sp.Basic) -> bool:
    is_root = e.is_Pow and e.exp.is_Rational and not e.exp.is_Integer and not e.is_number
    if isinstance(e, sp.Max | sp.Min | sp.sinc):
        return all(map(is_plainly_real, e.args))
    return bool(is_root or isinstance(e, sp.Abs | sp.sign))


def factor_switches(e: sp.Expr) -> sp.Expr:
    return e.replace(_needs_factoring, _factored)


def cases_given(e: sp.Expr, known: Facts) -> Iterator[tuple[sp.Expr, Facts]]:
    """The cases of e at points where the `known` expressions are at least 0, each with what is known there.

    They have one switch fewer, and one of them equals e at each point. There are none if no switch is left.

    >>> x = sp.Symbol("x", real=True)
    >>> [case for case, _ in cases_given(sp.sign(x) + sp.Abs(x), ())]
    [-x - 1, x + 1, 0]
    """
    bound = {symbol for binder in e.atoms(sp.Integral, sp.Sum, sp.Product, sp.Subs) for symbol in binder.variables}
    bound |= e.atoms(sp.Symbol) - e.free_symbols
    switches = [
        s for s in sp.ordered(e.atoms(*SWITCHES)) if is_plainly_real(argument_of(s)) and not s.free_symbols & bound
    ]
    if not switches or e.has(sp.Derivative):
        return
    argument = argument_of(switches[0])
    alike = {s: sign for s in switches for sign in (1, -1) if cancels(argument_of(s) - sign * argument)}
    signs = _possible_signs(argument, known)
    if len(signs) > 1 and all(isinstance(switch, sp.Abs) for switch in alike):
        signs = [sign for sign in signs if sign]  # |a| is both a and −a where a is zero.
    for sign in signs:
        case = substitute(e, {switch: when(switch, sign * factor) for switch, factor in alike.items()})
        if sign:
            yield case, (*known, sign * argument)
            continue
        case = substitute(case, solution(argument))
        # At a pole there is nothing to prove, but a piece of a Piecewise may have a pole where it is not used.
        if not is_undefined(case) or signs == [0] or e.has(sp.Piecewise):
            yield case, (*known, argument, -argument)


def _possible_signs(argument: sp.Expr, known: Facts) -> list[int]:
    signs = set(possible_signs(argument))
    for fact in known:
        for rate in _rates(argument, fact):
            # The argument is rate · fact + gap, and the fact is at least 0.
            side, gap = (1 if rate > 0 else -1), cancelled(argument - rate * fact)
            if is_plainly_real(gap) and -side not in (gap_signs := possible_signs(gap)):
                signs &= {side} | gap_signs
    return [sign for sign in (-1, 1, 0) if sign in signs] or [0]


def _rates(argument: sp.Expr, fact: sp.Expr) -> set[sp.Expr]:
    """The multiples of the fact that cancel a term of the argument, or all but its constant."""
    rest, other = argument.as_coeff_Add()[1], fact.as_coeff_Add()[1]
    ours, theirs = rest.as_coefficients_dict(), other.as_coefficients_dict()
    rates = {ours[term] / c for term, c in theirs.items() if c and term in ours}
    return {rate for rate in rates or [cancelled(rest / other)] if rate.is_Rational and rate}


def solution(argument: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """A symbol or a call in terms of the rest, where the argument is zero. What is known to have a sign is kept."""
    for term in sorted(sp.Add.make_args(argument), key=lambda term: len(possible_signs(term)), reverse=True):
        c, atom = term.as_coeff_Mul()
        if (atom.is_Symbol or atom.is_Function) and not atom.is_number and not (argument - term).has(atom):
            return {atom: (term - argument) / c}
    return {}
