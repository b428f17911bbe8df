"""Keeping SymPy, mpmath and FLINT as we found them, whatever interrupts us and whichever threads run.

All three keep settings that every thread shares. SymPy changes mpmath's precision whenever it asks for the sign of a
number, so two threads inside it at once can leave the precision changed for good.
"""

import os
import sys
import threading
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

import flint
import mpmath
from sympy.core.parameters import global_parameters

P = ParamSpec("P")
T = TypeVar("T")

_turn = threading.RLock()


def _new_turn() -> None:
    global _turn
    _turn = threading.RLock()  # The thread that held the old lock does not live on in the child.


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_new_turn)


def guarded(function: Callable[P, T]) -> Callable[P, T]:
    """The function, run by one thread at a time, and with the shared settings put back if it is interrupted."""

    @wraps(function)
    def in_turn(*arguments: P.args, **options: P.kwargs) -> T:
        with _turn:
            precisions, switches, tracer = (
                (mpmath.mp.prec, flint.ctx.prec),
                dict(vars(global_parameters)),
                sys.gettrace(),
            )
            try:
                return function(*arguments, **options)
            except BaseException:
                mpmath.mp.prec, flint.ctx.prec = precisions
                for name, value in switches.items():
                    setattr(global_parameters, name, value)
                if sys.gettrace() is not tracer:  # Python removes a trace function that raises.
                    sys.settrace(tracer)
                raise

    return in_turn
