"""Derivatives of expressions in normal form, with care for kinks and jumps."""

from functools import cache
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from ..budget import checkpoint, interruptible
from .functions import OddApplication, signature
from .known_functions import Known, Off, parts, row_of
from .unknown_functions import Partial, partial, unknown

_STEPS = (sp.sign, sp.Heaviside, sp.Rel)


class _StandIn(sp.Function):  # type: ignore[misc]
    """A known function while SymPy differentiates, so that the slopes are the table's."""

    function: Any
    row: Known

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        assert self.row.slopes is not None
        return self.row.slopes(*self.args)[argindex - 1]

    def _eval_evalf(self, prec: int) -> None:
        return None


@cache
def _stand_in(function: Any, row: Known) -> Any:
    return type(function.__name__, (_StandIn,), {"function": function, "row": row})


def is_plainly_real(e: sp.Expr) -> bool:
    """Whether e is real wherever it is defined. SymPy alone will not say so of 1/x."""
    if e.is_extended_real or isinstance(e, sp.Abs):
        return True
    if isinstance(row := row_of(e), Known) and not all(part.is_nonnegative for part in row.domain(*e.args)):
        return False
    if isinstance(e, sp.Piecewise):
        return all(is_plainly_real(piece) for piece, _ in e.args)
    keeps_reals = e.is_Add or e.is_Mul or isinstance(row, Known) or isinstance(e, OddApplication)
    return keeps_reals and all(map(is_plainly_real, e.args))


def slope(e: sp.Expr, variable: sp.Symbol, count: int = 1, *, real: bool = True) -> sp.Expr:
    """The derivative away from kinks and jumps. With `real` it is that of a real map, whose parts are all real.

    >>> x = sp.Symbol("x", real=True)
    >>> slope(x * sp.floor(x) + sp.Abs(sp.log(x)), x)
    floor(x) + sign(log(x))/x
    """

    def standing_in(node: sp.Basic) -> sp.Basic:
        if isinstance(node, AppliedUndef):
            return node if isinstance(node, OddApplication | Partial) else partial(*signature(node))(*node.args)
        if isinstance(row := row_of(node), Known) and row.slopes:
            is_real = all(map(is_plainly_real, node.args)) or (real and not node.has(sp.I))
            return _stand_in(node.func, row)(*node.args) if is_real else node
        return node

    def restored(node: sp.Basic) -> sp.Basic:
        if isinstance(node, sp.Derivative | sp.Subs):  # SymPy has no formula, as for that of a Bessel function's order.
            return _undetermined(node, node.free_symbols)
        is_stand_in = isinstance(node, _StandIn) or (isinstance(node, Partial) and not any(node.orders))
        return node.function(*node.args) if is_stand_in else node

    while count:
        checkpoint()
        ready = e.replace(lambda node: node.is_Function, standing_in)
        times = 1 if ready.has(_StandIn) else count
        e = ready.diff(variable) if times == 1 else _many_times(ready, variable, times)
        e, count = e.replace(lambda node: node.is_Function or node.is_Derivative, restored), count - times
    return e


def _many_times(e: sp.Expr, variable: sp.Symbol, count: int) -> sp.Expr:
    return interruptible(lambda: e.diff(variable, count))


def _undetermined(key: Any, symbols: set[sp.Symbol]) -> sp.Expr:
    return unknown("derivative", key)(*sp.ordered(symbols))


def derivative(e: sp.Expr, variable: sp.Symbol, count: int = 1) -> sp.Expr:
    """The derivative wherever there is one. On a kink or a jump it is marked, so that no counterexample is taken there.

    A derivative that exists equals its limit from either side, and so their mean, although the formula that SymPy gives
    on the kink may be neither. Where the sides are not known, the value on the kink is left unknown.

    >>> x = sp.Symbol("x", real=True)
    >>> derivative(sp.Piecewise((0, sp.Eq(x, 0)), (x, True)), x)
    Off(x) + 1
    """
    for done in range(count):
        marks, e = e.atoms(Off), e.replace(Off, lambda _: sp.S.Zero)
        breaks = [part for part in parts(e, "kinks", "jumps") if variable in part.free_symbols]
        poles = parts(e, "poles")
        e = _on_breaks(e, variable, breaks) if breaks else slope(e, variable, count - done, real=False)
        lost = {pole for pole in poles if not pole.is_nonzero}.difference(parts(e, "poles"))  # As that of 1/floor(x).
        e += sp.Add(*marks.union(map(Off, (*breaks, *lost))))
        if not breaks:
            break
    return e


def _on_breaks(e: sp.Expr, variable: sp.Symbol, breaks: list[sp.Expr]) -> sp.Expr:
    formula = slope(e, variable, real=False)
    switches = [s for s in e.atoms(sp.Function, sp.Max, sp.Min) if variable in s.free_symbols and _has_breaks(s)]
    is_simple = not any(parts(part, "kinks", "jumps") for part in breaks) and all(map(is_plainly_real, breaks))
    if is_simple and all(len(s.args) <= 2 and isinstance(s, sp.Abs | sp.Max | sp.Min) for s in switches):
        return formula  # It is the mean already, since sign(0) is 0 and Heaviside(0) is 1/2.
    rates = [part.diff(variable) for part in breaks]
    if is_simple and all(rate.is_Rational and rate for rate in rates):
        return (_from_one_side(formula, variable, 1) + _from_one_side(formula, variable, -1)) / 2
    on_break = sp.Or(*(sp.Eq(part, 0) for part in breaks))
    return sp.Piecewise((_undetermined((e, variable), e.free_symbols), on_break), (formula, True))


def _has_breaks(node: sp.Basic) -> bool:
    row = row_of(node)
    is_listed = isinstance(row, Known) and bool(row.kinks(*node.args) or row.jumps(*node.args))
    return is_listed or isinstance(node, sp.Piecewise)


def _from_one_side(e: sp.Expr, variable: sp.Symbol, side: int) -> sp.Expr:
    """The limit of e as the variable comes from above (1) or from below (−1), where all its steps are linear."""

    def limit(step: sp.Basic) -> sp.Basic:
        z = step.lhs - step.rhs if isinstance(step, sp.Rel) else step.args[0]
        rate = side * z.diff(variable)
        if not (rate.is_Rational and rate):
            return step
        if not isinstance(step, sp.Rel):
            above = sp.Heaviside(z, 1 if rate > 0 else 0)
            return 2 * above - 1 if isinstance(step, sp.sign) else above
        is_above = z >= 0 if rate > 0 else z > 0
        return sp.Or(is_above & step.func(1, 0), ~is_above & step.func(-1, 0))

    return e.replace(lambda node: isinstance(node, _STEPS), limit)
