"""Integration to any number of digits, in mpmath's numbers.

The method is Gragg, Bulirsch and Stoer's extrapolation. mpmath's own `odefun` takes its step from one Taylor
coefficient and checks nothing, so it loses digits where that coefficient vanishes, and never returns from a blow-up.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any

from .pace import STALLED, Pace
from .precise import PreciseField, Vector

_HOPELESS_STEPS = 10**7


class Breakdown(Exception):
    """The integration cannot go on, for the reason given."""


def _size(x: Vector) -> Any:
    return max(map(abs, x), default=0) if all(abs(a) < math.inf for a in x) else math.inf


def _midpoint(field: Callable[[Vector], Vector], x: Vector, slope: Vector, span: Any, steps: int) -> tuple[Vector, Any]:
    """Gragg's rule, whose error is a series in the square of the step, and the gap of its odd and even points."""
    h = span / steps
    before, now = x, [a + h * b for a, b in zip(x, slope, strict=True)]
    for _ in range(steps - 1):
        before, now = now, [a + 2 * h * b for a, b in zip(before, field(now), strict=True)]
    pairs = [(a + h * c, b) for a, b, c in zip(before, now, field(now), strict=True)]
    return [(a + b) / 2 for a, b in pairs], _size([(a - b) / (1 + abs(b)) for a, b in pairs])


def _extrapolated(
    field: PreciseField, x: Vector, slope: Vector, span: Any, tolerance: Any, most: int
) -> tuple[Vector | None, int]:
    """The state after one step, or None if `most` rules do not reach the tolerance; and how many were used."""
    row: list[Vector] = []
    drifts = []
    bound, errors, sides = 1e6 * (1 + _size(x)), [math.inf], dict[int, bool]()

    def on_same_side(y: Vector) -> bool:
        signs = ((k, value > 0) for k, value in enumerate(field.switches(y)) if abs(value) > tolerance)
        return all(sides.setdefault(k, side) == side for k, side in signs)

    def bounded(y: Vector) -> Vector:
        # Far out, exp(exp(y)) would never finish. Across a kink, the rules can agree with each other and be wrong.
        return field(y) if _size(y) < bound and on_same_side(y) else [field.library.nan] * len(y)

    on_same_side(x)
    for k in range(1, most + 1):
        end, drift = _midpoint(bounded, x, slope, span, 2 * k)
        above, row = row, [end]
        drifts.append(drift)
        for j, coarse in enumerate(above, 1):
            weight = field.library.mpf((k - j) ** 2) / (k**2 - (k - j) ** 2)
            row.append([a + weight * (a - b) for a, b in zip(row[-1], coarse, strict=True)])
        if above:
            errors.append(_size([(a - b) / (1 + abs(a)) for a, b in zip(row[-1], above[-1], strict=True)]))
            if errors[-1] <= tolerance and errors[-2] <= 100 * tolerance:
                # From a start on a jump, the even points can stay there while the odd ones leave, in every rule alike.
                return (row[-1], k) if drift <= max(drifts) / 2 + tolerance else (None, most)
            if errors[-1] == math.inf or (k > 4 and errors[-1] > errors[-3] / 10):
                break
    return None, most


def steps(
    field: PreciseField, x: Vector, times: Vector, digits: int, fault: Callable[[Vector, Vector], str | None] | None
) -> Iterator[tuple[Any, Vector]]:
    """The time and the state after each step. Every one of `times` but the first is among them.

    `fault` tells what lies on the line between two states, for a field with poles or ends of its domain.
    """
    tolerance, most = field.library.mpf(10) ** -(digits + 2), digits // 2 + 7
    t, whole, slope = times[0], abs(times[-1] - times[0]), field(x)
    first_speed, tried, mark, patience = 1 + _size(slope), 0, t, 20 * digits + 100
    if first_speed == math.inf:
        raise Breakdown("the field is not finite and real at the start")
    length = min(whole, (1 + _size(x)) / first_speed / 4)
    pace = Pace(t, times[-1], 50)
    for target in times[1:]:
        while t != target:
            arrives = abs(target - t) <= length
            span = target - t if arrives else length * field.library.sign(target - t)
            after, used = _extrapolated(field, x, slope, span, tolerance, most)
            if after is not None and fault and (reason := fault(x, after)):
                if abs(span) < 1e-10 * whole:
                    raise Breakdown(reason)
                after = None  # The solution may bend around what the line meets.
            if after is None:
                length = abs(span) / 3
            else:
                t, x, slope = target if arrives else t + span, after, field(after)
                length *= 1 if arrives else 2 if used < 0.75 * most else 0.8 if used >= most - 1 else 1
                yield t, x
                if fault and not arrives and pace.has_stalled(t):
                    raise Breakdown(STALLED)
            # Short steps can get past a kink, but not for ever, and not while the speed grows without bound.
            tried += not arrives or after is None
            stuck = tried == patience and abs(t - mark) * _HOPELESS_STEPS < whole * patience
            if stuck or (length < 1e-10 * whole and _size(slope) > 1e9 * first_speed):
                raise Breakdown("the steps have shrunk to nothing, as they do at a blow-up or a jump of the field")
            if tried == patience:
                tried, mark = 0, t
