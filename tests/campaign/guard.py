"""A limit on the processor time of one step, and a watch on the precisions that the user's other work shares."""

import signal
from contextlib import contextmanager

import flint
import mpmath

_CONTEXTS = {"mpmath": mpmath.mp, "mpmath.iv": mpmath.iv, "FLINT": flint.ctx}


class OutOfTime(BaseException):
    """Not an `Exception`, so that the code that it interrupts does not swallow it."""


@contextmanager
def time_limit(seconds):
    """Raise `OutOfTime` after so much processor time. There is no limit for None, or on a platform with no timer."""
    if seconds is None or not hasattr(signal, "setitimer"):
        yield
        return

    def expire(*_):
        raise OutOfTime

    previous = signal.signal(signal.SIGPROF, expire)
    signal.setitimer(signal.ITIMER_PROF, seconds, 0.5)  # It repeats, in case a bare `except` catches it.
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, previous)


def precisions():
    return {name: context.prec for name, context in _CONTEXTS.items()}


def restore(saved):
    for name, context in _CONTEXTS.items():
        context.prec = saved[name]
