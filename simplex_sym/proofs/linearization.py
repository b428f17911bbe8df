"""An expression near one point: the formulas that it has there, its value and its slopes."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import sympy as sp

from ..budget import checkpoint
from ..errors import UndecidedError
from ..expressions import balls
from ..expressions.derivatives import slope
from ..expressions.domain import not_understood
from ..expressions.functions import is_undefined, rebuilt, substitute, symbolic_functions
from ..expressions.known_functions import Known, row_of
from ..expressions.polynomials import cancels
from ..expressions.signs import possible_signs
from .answer import NO, UNKNOWN, YES
from .piecewise import SWITCHES, argument_of, solution, when
from .real_numbers import exact_sign
from .zero_test import is_zero

At = Mapping[sp.Symbol, sp.Expr]


class NotSmooth(Exception):
    """The expression is not shown to have a derivative at the point."""


class NotReal(NotSmooth):
    """A part of the expression has this value, which is not real."""


class Branch(NamedTuple):
    formula: sp.Expr
    """It has no switch left."""
    is_isolated: bool = False
    """Whether it holds at the point alone, and so has no say in the slope."""


def _first_switch(e: sp.Basic) -> sp.Basic | None:
    """A switch that is sure to be evaluated, and has no other inside it."""
    if isinstance(e, sp.Piecewise):
        inside = [e.args[0].cond]
    else:
        inside = [end for limit in e.limits for end in limit[1:]] if isinstance(e, sp.Integral) else list(e.args)
    for part in inside:
        if (switch := _first_switch(part)) is not None:
            return switch
    return e if isinstance(e, (*SWITCHES, sp.Max, sp.Min, sp.floor)) and not e.has(sp.I) else None


def _threshold(switch: sp.Basic, at: At) -> tuple[sp.Expr, dict[int, sp.Basic]]:
    """What changes sign where the switch does, and the switch's formula for each sign."""
    if isinstance(switch, sp.Max | sp.Min):
        a, b, *others = switch.args
        sign = 1 if isinstance(switch, sp.Max) else -1
        return a - b, {s: rebuilt(switch, [a if s * sign >= 0 else b, *others]) for s in (-1, 0, 1)}
    if isinstance(switch, sp.floor):
        value = value_at(switch.args[0], at)
        nearest = balls.enclosure(sp.floor(value + sp.S.Half, evaluate=False), {}) if value.is_number else None
        whole = value if value.is_integer else None if nearest is None else sp.Integer(int(nearest.p))
        if whole is None:
            raise UndecidedError(f"it is not known between which whole numbers {value} lies")
        return switch.args[0] - whole, {-1: whole - 1, 0: whole, 1: whole}
    return argument_of(switch), {s: when(switch, s) for s in (-1, 0, 1)}


def _case(e: sp.Expr, switch: sp.Basic, sign: int, at: At) -> sp.Expr:
    """e where the switch has that sign, and so has each other one with the same threshold."""
    threshold, formulas = _threshold(switch, at)
    others = (s for s in e.atoms(*SWITCHES) if s.free_symbols == threshold.free_symbols)
    alike = {s: when(s, sign * k) for s in others for k in (1, -1) if cancels(argument_of(s) - k * threshold)}
    return substitute(e, alike | {switch: formulas[sign]})


def branches(e: sp.Expr, at: At) -> Iterator[Branch]:
    """Formulas such that e equals one of them at each point that is near enough. e is in normal form."""
    checkpoint()
    switch = None if is_undefined(e) and not e.has(sp.Piecewise) else _first_switch(e)
    if switch is None:
        yield Branch(e)
        return
    threshold = _threshold(switch, at)[0]
    value = value_at(threshold, at)
    try:
        sign = exact_sign(value)
    except UndecidedError:
        yield from _with_parameters(e, switch, value, at)
        return
    for side in [sign] if sign else sorted(possible_signs(threshold) | {0}):
        is_isolated = not side and _has_isolated_zero(threshold, at)
        for branch in branches(_case(e, switch, side, at), at):
            yield Branch(branch.formula, branch.is_isolated or is_isolated)


def _has_isolated_zero(threshold: sp.Expr, at: At) -> bool:
    """An analytic function of one variable has isolated zeros, unless it is zero throughout."""
    if len(at) != 1 or not threshold.free_symbols & at.keys():
        return False
    if threshold.free_symbols <= at.keys() and not symbolic_functions(threshold):
        return is_zero(threshold, real=True) is NO
    return 0 not in possible_signs(substitute(slope(threshold, *at), at))


def _with_parameters(e: sp.Expr, switch: sp.Basic, value: sp.Expr, at: At) -> Iterator[Branch]:
    """The side of the switch depends on parameters, so it is kept in terms of them. Where they put the point on the
    switch itself, e must be smooth all the same."""
    undecided = UndecidedError(
        f"the sign of {value} cannot be decided, and the formula depends on it"
        + ": give the parameters values, or assumptions such as positive=True" * bool(value.free_symbols)
    )
    threshold, formulas = _threshold(switch, at)
    below, above = sp.Heaviside(-value), sp.Heaviside(value)
    if isinstance(switch, sp.Abs):
        frozen = sp.sign(value) * threshold
    elif isinstance(switch, sp.Max | sp.Min):
        frozen = below * formulas[-1] + above * formulas[1]
    else:
        frozen = substitute(switch, at)
    # Stand-ins keep the frozen switches from being taken apart again.
    constants = {s: sp.Dummy(real=True) for s in frozen.atoms(sp.sign, sp.Heaviside) if not s.free_symbols & at.keys()}
    if isinstance(switch, sp.Rel) or not value.free_symbols:
        raise undecided
    e_frozen = substitute(e, {switch: substitute(frozen, constants)})
    found = [
        Branch(substitute(b.formula, {d: s for s, d in constants.items()}), b.is_isolated)
        for b in branches(e_frozen, at)
    ]
    if 0 in possible_signs(value):
        on_switch = {old: new for old, new in solution(value).items() if old.is_Symbol}
        there = {x: substitute(p, on_switch) for x, p in at.items()}
        try:
            if not on_switch:
                raise NotSmooth
            kept = [Branch(substitute(b.formula, on_switch), b.is_isolated) for b in found]
            _common_jet([*branches(substitute(e, on_switch), there), *kept], there)
        except NotSmooth:
            raise undecided from None
    yield from found


def value_at(e: sp.Expr, at: At) -> sp.Expr:
    """The value of a formula, if no part of it has a pole there or leaves its real domain."""
    for node in sp.postorder_traversal(e):
        if isinstance(row := row_of(node), Known) and not node.free_symbols - e.free_symbols:
            for pole in row.poles(*node.args):
                if may_be_zero(substitute(pole, at)):
                    raise NotSmooth
            if not node.has(sp.I) and any(
                possible_signs(substitute(part, at)) == {-1} for part in row.domain(*node.args)
            ):
                raise NotReal(substitute(node, at))
    if is_undefined(value := substitute(e, at)):
        raise NotSmooth
    return value


def may_be_zero(value: sp.Expr) -> bool:
    """Parameters at which a formula has no value are left out of every statement, so only all of them at once count."""
    answer = is_zero(value)
    return answer is YES or (answer is UNKNOWN and 0 in possible_signs(value))


def _check_smooth(formula: sp.Expr, at: At) -> None:
    if any(part.free_symbols & at.keys() for part in not_understood(formula)):
        raise NotSmooth
    for node in formula.atoms(sp.Function, sp.Pow):
        row = row_of(node)
        if not isinstance(row, Known) or not node.free_symbols & at.keys() or node.free_symbols - formula.free_symbols:
            continue
        # A power above the first has the slope 0 at the edge of its domain.
        edges = () if node.is_Pow and (node.exp - 1).is_positive else row.domain(*node.args)
        breaks = (*edges, *row.kinks(*node.args), *row.jumps(*node.args))
        if any(may_be_zero(substitute(part, at)) for part in breaks if part.free_symbols & at.keys()):
            raise NotSmooth


def _jet(branch: Branch, at: At) -> list[sp.Expr]:
    value = value_at(branch.formula, at)
    if branch.is_isolated:
        return [value]
    _check_smooth(branch.formula, at)
    slopes = [substitute(slope(branch.formula, x), at) for x in at]
    if any(map(is_undefined, slopes)):
        raise NotSmooth
    return [value, *slopes]


def _common_jet(found: Sequence[Branch], at: At) -> list[sp.Expr]:
    jets = [_jet(branch, at) for branch in dict.fromkeys(found)]
    whole = max(jets, key=len)
    pairs = (pair for jet in jets if jet is not whole for pair in zip(jet, whole, strict=False))
    if len(whole) <= len(at) or any(is_zero(a - b) is not YES for a, b in pairs):
        raise NotSmooth
    return whole


def linearized(e: sp.Expr, at: At) -> tuple[sp.Expr, list[sp.Expr]]:
    """The value and the partial derivatives at a point, if all the formulas that meet there agree on them.

    >>> x = sp.Symbol("x", real=True)
    >>> linearized(x * sp.floor(-(x**2)) + x / 2, {x: sp.S.Zero})
    (0, [-1/2])
    """
    value, *slopes = _common_jet(list(branches(e, at)), at)
    return value, slopes
