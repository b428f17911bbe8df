"""Functions of which nothing is known but their names: derivatives of plain functions, and functions outside the table.

SymPy's `Subs` is not safe to compare, or to keep in a cache: it knows its point only by how that prints, and ∂₁h(0, 0)
can equal ∂₂h(0, 0). So each derivative of a plain function becomes a function of its own, as that of an odd one is.
"""

from collections.abc import Hashable, Iterator, Sequence
from functools import cache
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef, UndefinedFunction

from ..errors import ExpressionError
from .functions import is_unlisted


class Partial(AppliedUndef):  # type: ignore[misc]
    """A plain function, differentiated `orders[k]` times by its k-th argument."""

    function: Any
    orders: tuple[int, ...]

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return partial(self.function, tuple(n + (k == argindex) for k, n in enumerate(self.orders, 1)))(*self.args)

    def signature(self) -> tuple[Any, tuple[int, ...]]:
        return self.function, self.orders

    def _eval_is_real(self) -> bool | None:
        return True if self.function(*self.args).is_real and all(a.is_real for a in self.args) else None


@cache
def partial(function: Any, orders: tuple[int, ...]) -> Any:
    return UndefinedFunction(f"{function}{orders}", bases=(Partial,), function=function, orders=orders)


class Unknown(sp.Function):  # type: ignore[misc]
    """One particular function, on which SymPy cannot act. Unlike a symbolic function, it cannot be chosen freely."""

    function: Any
    layout: Any
    """How its arguments are grouped in tuples, as those of `hyper` are."""

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return unknown(f"the derivative of {self.func}", (self.func, argindex))(*self.args)

    def _eval_evalf(self, prec: int) -> None:
        return None  # SymPy would look its name up in mpmath.

    def original(self) -> sp.Expr:
        arguments = iter(self.args)

        def grouped(layout: Any) -> Any:
            return next(arguments) if layout is None else tuple(map(grouped, layout))

        if self.layout is None:
            return self
        return self.function(*grouped(self.layout), evaluate=not self.free_symbols)


@cache
def unknown(name: str, function: Hashable, layout: Any = None) -> Any:
    return type(name, (Unknown,), {"function": function, "layout": layout})


def as_unknown(function: Any, arguments: Sequence[sp.Basic]) -> sp.Expr:
    """A call of a function that the table lacks."""

    def layout(e: sp.Basic) -> Any:
        return tuple(map(layout, e)) if isinstance(e, sp.Tuple) else None

    def flat(e: sp.Basic) -> Iterator[sp.Basic]:
        yield from (leaf for part in e for leaf in flat(part)) if isinstance(e, sp.Tuple) else [e]

    grouped = sp.Tuple(*arguments)
    return unknown(function.__name__, function, layout(grouped))(*flat(grouped))


def check_known(e: sp.Basic, needed: str) -> None:
    """Refuse, by name, a function that the table lacks. `needed` is what the caller wants of it, such as "values"."""
    for call in sp.ordered(filter(is_unlisted, e.atoms(sp.Function))):
        raise ExpressionError(
            f"{call.func.__name__} is not among the known functions, at least with such arguments, so its {needed} "
            "cannot be relied on: write it in the functions that the manual lists"
        )
