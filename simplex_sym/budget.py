"""A limit on the time that a claim may take. It needs no thread and no signal.

`within` sets a deadline, and our own loops call `checkpoint`, which raises once it has passed. The few calls into SymPy
that nothing bounds are made `interruptible`.
"""

import inspect
import math
import numbers
import sys
import time
from collections.abc import Callable
from contextvars import ContextVar
from types import FrameType
from typing import Any, TypeVar

from . import limits
from .errors import SimplexSymError, UndecidedError
from .guard import guarded
from .text import brief

T = TypeVar("T")

_LONGEST_BUDGET, _CALLS_BETWEEN_CHECKS = 10**12, 101

_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)


class OutOfTime(BaseException):
    """Not an `Exception`, so that no `except Exception` on the way swallows it."""


class OutOfSteps(BaseException):
    """Interruptible work has made all the function calls that it was allowed."""


def seconds_allowed(budget: float | None) -> float:
    seconds = limits.proof_seconds if budget is None else budget
    if isinstance(seconds, bool) or not isinstance(seconds, numbers.Real) or not seconds > 0:
        raise SimplexSymError(f"the budget must be a positive number of seconds, not {brief(seconds)}")
    return float(min(seconds, _LONGEST_BUDGET))


def out_of_time(budget: float | None) -> str:
    return f"not decided in {seconds_allowed(budget):g} seconds: raise budget= or simplex_sym.limits.proof_seconds"


def checkpoint() -> None:
    """Stop the work if its budget has run out. Outside any budget this does nothing."""
    if time.monotonic() >= _deadline.get():
        raise OutOfTime


@guarded
def within(budget: float | None, work: Callable[[], T]) -> T | None:
    """The result of `work`, or None if it takes more than `budget` seconds (by default `limits.proof_seconds`).

    Threads take turns, and the time that one waits for its turn does not count.

    >>> within(5, lambda: 1 + 1), within(0.01, lambda: [checkpoint() for _ in iter(int, 1)])
    (2, None)
    """
    own, outer = time.monotonic() + seconds_allowed(budget), _deadline.get()
    try:
        _deadline.set(min(own, outer))
        checkpoint()
        return guarded(work)()
    except OutOfTime:
        if outer <= own:
            raise  # It belongs to a budget around this one.
        return None
    finally:
        _deadline.set(outer)


def in_time(what: str, work: Callable[[], T], budget: float | None = None) -> T:
    """The result of `work`, for callers that have no "undecided" to return: if it takes too long, this raises."""
    if (result := within(budget, lambda: [work()])) is None:
        raise UndecidedError(f"{what} was {out_of_time(budget)}")
    return result[0]


@guarded
def interruptible(work: Callable[[], T], most_calls: float = math.inf) -> T:
    """The result of work inside SymPy, which has no checkpoints: a trace function checks as its functions are called.

    That about doubles the time, so it is only for calls that nothing else bounds. Past `most_calls` function calls it
    raises `OutOfSteps`, which unlike a deadline does not depend on the machine or its load.
    """
    calls, next_check, deadline, tracer = 0, _CALLS_BETWEEN_CHECKS, _deadline.get(), sys.gettrace()

    def on_call(frame: FrameType, event: str, argument: Any) -> None:
        nonlocal calls, next_check
        calls += 1
        if calls == next_check:
            next_check += _CALLS_BETWEEN_CHECKS
            is_late = time.monotonic() >= deadline
            if (is_late or calls > most_calls) and _may_stop(frame, work):
                raise OutOfTime if is_late else OutOfSteps

    if deadline == most_calls == math.inf:
        return work()
    checkpoint()
    try:
        sys.settrace(on_call)
        return work()
    finally:
        sys.settrace(tracer)


def _may_stop(frame: FrameType | None, work: Callable[[], Any]) -> bool:
    """Whether only SymPy and this package are at work. An import, mpmath or a clean-up is left to finish."""
    if frame is not None and frame.f_code.co_flags & inspect.CO_GENERATOR:
        return False  # It may be called to be closed, and then Python would only print the exception.
    while frame is not None and frame.f_globals is not globals():
        package = str(frame.f_globals.get("__name__")).partition(".")[0]
        is_ours = package in ("sympy", "simplex_sym", "functools") or frame.f_code is getattr(work, "__code__", None)
        if not is_ours or frame.f_code.co_name in ("__exit__", "__del__"):
            return False
        frame = frame.f_back
    return True
