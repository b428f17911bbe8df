"""Whether an integration has stalled beside a pole."""

from collections import deque
from typing import Any

STALLED = "the steps have shrunk to nothing, as they do beside a pole: if the field is only stiff, use the method Radau"


class Pace:
    """The time that a solver gains in each round of so many steps."""

    def __init__(self, first: Any, last: Any, steps: int) -> None:
        self._now, self._last, self._steps = first, last, steps
        self._taken, self._longest, self._marks = 0, 0, deque([first], 4)

    def has_stalled(self, t: Any) -> bool:
        """Count a step to t. It is a stall if the steps have become tiny and steady, and the end is far at that pace.

        A close encounter with a pole makes them tiny too, but not steady.
        """
        self._taken, self._longest, self._now = self._taken + 1, max(self._longest, abs(t - self._now)), t
        if self._taken % self._steps:
            return False
        self._marks.append(t)
        gains = [abs(self._marks[k] - self._marks[k - 1]) for k in range(1, len(self._marks))]
        is_steady = len(gains) == 3 and max(gains) < 1.2 * min(gains)
        return is_steady and gains[-1] < min(1e-3 * self._longest * self._steps, abs(self._last - t) / 50)
