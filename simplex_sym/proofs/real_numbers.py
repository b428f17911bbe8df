"""Whether an expression is real, and its sign, where a quick look is not enough."""

from collections.abc import Iterable

import flint
import sympy as sp

from ..errors import ExpressionError, UndecidedError
from ..expressions import balls
from ..expressions.derivatives import is_plainly_real
from ..expressions.expansion import factored
from ..expressions.signs import possible_signs
from .answer import YES
from .zero_test import is_zero


def check_real(expressions: Iterable[sp.Expr], what: str) -> None:
    """Refuse a finite expression that is known not to be real."""
    for e in expressions:
        value = balls.enclosure(e, {}) if e.is_number and not e.is_Rational else None
        if (e.is_real is False and e.is_finite) or (value is not None and not flint.acb(value).imag.contains(0)):
            raise ExpressionError(f"{what} {e}, which is not real")


def exact_sign(e: sp.Expr) -> int:
    """The sign of a real expression, for all values that its symbols' assumptions allow."""
    if e.is_number and (sign := balls.certain_sign(e)) is not None:
        return sign
    if is_zero(e, real=True) is YES:
        return 0
    product = e if len(possible_signs(e)) == 1 else factored(e)
    if (signs := possible_signs(product)) in ({1}, {-1}) and is_plainly_real(product):
        return min(signs)
    hint = ": give the parameters values, or assumptions such as positive=True" if e.free_symbols else ""
    raise UndecidedError(f"the sign of {product} cannot be decided{hint}")
