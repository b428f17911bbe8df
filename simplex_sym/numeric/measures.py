"""What a sweep keeps of each run: a few named numbers."""

import math
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np

from ..errors import ExpressionError, ShapeError
from ..text import brief
from .arrays import Array
from .trajectory import Trajectory

Measure: TypeAlias = Callable[[Trajectory], Any]
"""A function that gives a number for a trajectory, or a dict or NamedTuple of numbers."""


def _later_half(by_time: Array) -> Array:
    return by_time[len(by_time) // 2 :]


def size_and_swing(run: Trajectory) -> dict[str, float]:
    """Over the later half of the times, the mean length of the state, and the widest range of one coordinate."""
    late = _later_half(run.states)
    swing = np.ptp(late, axis=0).max(initial=0) if len(late) > 1 else math.nan
    return {"size": np.linalg.norm(late, axis=1).mean(), "swing": swing}


def measured(measure: Measure, run: Trajectory) -> dict[str, float]:
    """The numbers that a measure gives for a run, by name. Those that are None are left out."""
    result = measure(run)
    if is_named_tuple := isinstance(result, tuple) and hasattr(result, "_asdict"):
        result = result._asdict()
    elif not isinstance(result, Mapping):
        name = getattr(measure, "__name__", "")
        result = {name if name.isidentifier() else "value": result}
    could_be_a_state = len(run.times) == run.states.shape[1] and not is_named_tuple
    return {
        str(name): _number(value, len(run.times), could_be_a_state)
        for name, value in result.items()
        if value is not None
    }


def _number(value: Any, times: int, could_be_a_state: bool) -> float:
    """A real number, or the mean over the later half of an array that has one for each time."""
    try:
        array = np.asarray(value)
        numbers = array.astype(float) if array.dtype.kind in "biufO" else None
    except (TypeError, ValueError):
        numbers = None
    if numbers is None:
        raise ExpressionError(f"{brief(value)} is not a real number, nor a dict or NamedTuple of them")
    if numbers.size == 1:
        return float(numbers.item())
    if numbers.shape != (times,) or not isinstance(value, np.ndarray):
        raise ShapeError(
            f"{brief(value)} is neither one number nor an array with one for each time: name several numbers in a dict"
        )
    if could_be_a_state:
        raise ShapeError(
            f"an array of {times} numbers could have one for each time or one for each variable: give single numbers"
        )
    return float(_later_half(numbers).mean())
