"""A warning for the commonest slip in copying a model: a phase lag inside a signed coupling."""

from collections.abc import Callable

import sympy as sp

from ..errors import warn
from ..expressions.functions import shown
from ..text import brief


def warn_of_lag(coupling: sp.Expr, varies: Callable[[sp.Expr], bool]) -> None:
    """Warn of a summand c · sin(y − α) or c · cos(y − α) of a coupling, where α is the same on all cells."""
    for summand in sp.Add.make_args(coupling):
        for factor in sp.Mul.make_args(summand):
            if isinstance(factor, sp.sin | sp.cos) and {*map(varies, sp.Add.make_args(factor.args[0]))} == {
                True,
                False,
            }:
                warn(
                    f"the lag in {brief(shown(factor))} acts along each cell's orientation, so the model depends on "
                    "the labelling and is not Sakaguchi's. For that one use models.kuramoto(…, lag=α), which has "
                    "cos(α) boundary(sin(y)) + sin(α) boundary(cos(y), signed=False)"
                )
                return
