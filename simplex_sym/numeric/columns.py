"""Many runs of one field at once: Dormand and Prince's method of order 8, with a column for each run.

Each column has its own time, step size and estimate of the error, by the rules in Hairer, Nørsett and Wanner, Solving
Ordinary Differential Equations I, Sections II.4 and II.10. SciPy's DOP853 follows the same rules, so a run takes the
steps that it would take there alone. Only the evaluations of the field are shared.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .arrays import Array

OPTIONS = frozenset({"rtol", "atol", "max_step"})
"""Those of SciPy's options that `Columns` takes."""

_SAFETY, _LEAST_FACTOR, _GREATEST_FACTOR = 0.9, 0.2, 10
# Every so many steps, a run is given up if it would need so many more at its present pace.
_PACE_STEPS, _TOO_MANY_STEPS = 1000, 1e6


def _sum_of_squares(columns: Array) -> Array:
    return np.asarray(np.einsum("...ij,...ij->...j", columns, columns))


def _combination(weights: Array, slopes: Array) -> Array:
    """The first slopes, added up with the weights. A matrix of weights gives a sum for each of its rows."""
    k = weights.shape[-1]
    return np.asarray(weights @ slopes[:k].reshape(k, -1)).reshape(*weights.shape[:-1], *slopes.shape[1:])


class Columns:
    """The runs of x′ = fun(t, (x, constants)) that are under way. It is false when there are none left.

    `starts` and `constants` have a column for each run, and `fun` takes a time for each column.
    """

    @np.errstate(all="ignore")
    def __init__(
        self,
        fun: Callable[[Any, Array], Array],
        starts: Array,
        constants: Array,
        times: Array,
        rtol: Any,
        atol: Any,
        max_step: float = math.inf,
    ) -> None:
        from scipy.integrate import DOP853

        self._tableau, self._fun, self._times = DOP853, fun, times
        self._n, m = starts.shape
        self._rtol = np.maximum(np.reshape(rtol, (-1, 1)), 100 * np.finfo(float).eps)
        self._atol, self._max_step = np.reshape(atol, (-1, 1)), max_step
        self._sign, self._steps = np.sign(times[-1] - times[0]), 0
        self._rising_times = self._sign * times
        self._states = np.empty((m, len(times), self._n))
        self._states[:, 0] = starts.T
        # Each of these has an entry or a column for each run that is under way.
        self._runs, self._t, self._y = np.arange(m), np.full(m, times[0]), np.vstack([starts, constants])
        self._slope = fun(self._t, self._y)
        self._h, self._was_rejected = self._first_step(), np.zeros(m, bool)
        self._filled, self._mark = np.ones(m, int), self._t

    def __bool__(self) -> bool:
        return bool(len(self._runs))

    @property
    def work_left(self) -> float:
        """The sum of the shares of the whole time that the runs have still to go."""
        return float((self._times[-1] - self._t).sum() / (self._times[-1] - self._times[0]))

    def _first_step(self) -> Array:
        """A step size from the sizes of the state and of its first two derivatives."""
        x = self._y[: self._n]
        scale = self._atol + self._rtol * abs(x)

        def size(columns: Array) -> Array:
            return np.asarray(np.sqrt(_sum_of_squares(columns / scale) / self._n))

        state, slope = size(x), size(self._slope)
        trial = np.where(np.minimum(state, slope) < 1e-5, 1e-6, state / slope / 100)
        trial = np.minimum(trial, abs(self._times[-1] - self._times[0]))
        ahead = self._y.copy()
        ahead[: self._n] += self._sign * trial * self._slope
        change = np.fmax(slope, size(self._fun(self._t + self._sign * trial, ahead) - self._slope) / trial)
        h = np.where(change <= 1e-15, np.maximum(1e-6, trial / 1000), (0.01 / change) ** (1 / 8))
        return np.asarray(np.minimum(100 * trial, h))

    def _add_stages(self, slopes: Array, first: int, A: Array, C: Array, t: Array, y: Array, dt: Array) -> Array:
        """Fill `slopes` from `first` on, one for each row of A. The result is the point at which the last was taken."""
        x, point = y[: self._n], y.copy()
        for k, (weights, time) in enumerate(zip(A, t + C[:, None] * dt, strict=True), first):
            np.add(x, dt * _combination(weights[:k], slopes), out=point[: self._n])
            slopes[k] = self._fun(time, point)
        return point

    def _errors(self, slopes: Array, after: Array, dt: Array) -> Array:
        """For each run, the estimated error of its step as a multiple of what is allowed. NaN counts as too large."""
        scale = self._atol + self._rtol * np.maximum(abs(self._y[: self._n]), abs(after[: self._n]))
        fifth, third = (_sum_of_squares(_combination(E, slopes) / scale) for E in (self._tableau.E5, self._tableau.E3))
        errors = np.where(fifth == 0, 0, abs(dt) * fifth / np.sqrt((fifth + third / 100) * self._n))
        return np.where(np.isfinite(after).all(axis=0), errors, np.nan)

    @np.errstate(all="ignore")
    def step(self) -> list[tuple[int, Array | None]]:
        """Try one step in each run. Those that end are returned, with a state for each time or None if they failed."""
        method, last, stages = self._tableau, self._times[-1], self._tableau.n_stages
        h = np.minimum(self._h, self._max_step)
        end = np.where(h < abs(last - self._t), self._t + self._sign * h, last)
        dt, slopes = end - self._t, np.empty((method.D.shape[1], *self._slope.shape))
        slopes[0] = self._slope
        self._add_stages(slopes, 1, method.A[1:], method.C[1:], self._t, self._y, dt)
        after = self._add_stages(slopes, stages, method.B[None], np.ones(1), self._t, self._y, dt)
        errors = self._errors(slopes, after, dt)
        is_accepted = errors < 1
        self._record(np.where(is_accepted, end, self._t), slopes, after, dt)
        factors = np.fmax(_SAFETY * errors ** (-1 / 8), _LEAST_FACTOR)
        self._h = abs(dt) * np.minimum(factors, np.where(self._was_rejected, 1, _GREATEST_FACTOR))
        self._t, self._was_rejected = np.where(is_accepted, end, self._t), ~is_accepted
        self._y = np.where(is_accepted, after, self._y)
        self._slope = np.where(is_accepted, slopes[stages], self._slope)
        return self._remove((self._t == last) | self._has_stalled())

    def _record(self, reached: Array, slopes: Array, after: Array, dt: Array) -> None:
        """Store the states at the times that the step has passed, from the method's interpolant of degree 7."""
        filled = np.searchsorted(self._rising_times, self._sign * reached, "right")
        if not len(chosen := np.flatnonzero(filled > self._filled)):
            return
        method, stages = self._tableau, self._tableau.n_stages
        t, y, dt, slopes = self._t[chosen], self._y[:, chosen], dt[chosen], slopes.take(chosen, axis=2)
        self._add_stages(slopes, stages + 1, method.A_EXTRA, method.C_EXTRA, t, y, dt)
        x, gain = y[: self._n], (after[:, chosen] - y)[: self._n]
        ends = dt * slopes[0] - gain, 2 * gain - dt * (slopes[0] + slopes[stages])
        coefficients = [gain, *ends, *dt * _combination(method.D, slopes)]
        # A long step passes several times, so each pair of a column and a time is listed.
        counts = (filled - self._filled)[chosen]
        columns = np.repeat(np.arange(len(chosen)), counts)
        places = np.arange(len(columns)) + (filled[chosen] - counts.cumsum())[columns]
        s = (self._times[places] - t[columns]) / dt[columns]
        total, factors = np.zeros((self._n, len(s))), (s, 1 - s)
        for k in reversed(range(len(coefficients))):
            total += coefficients[k].take(columns, axis=1)
            total *= factors[k % 2]
        self._states[self._runs[chosen[columns]], places] = (x[:, columns] + total).T
        self._filled = filled

    def _has_stalled(self) -> Array:
        has_stalled = ~(self._h > 10 * np.spacing(abs(self._t)))
        self._steps += 1
        if self._steps % _PACE_STEPS == 0:
            has_stalled |= abs(self._t - self._mark) * _TOO_MANY_STEPS < abs(self._times[-1] - self._t) * _PACE_STEPS
            self._mark = self._t
        return np.asarray(has_stalled)

    def _remove(self, has_ended: Array) -> list[tuple[int, Array | None]]:
        if not has_ended.any():
            return []
        ended = []
        for run, filled in zip(self._runs[has_ended].tolist(), self._filled[has_ended], strict=True):
            is_whole = filled == len(self._times) and np.isfinite(self._states[run]).all()
            ended.append((run, self._states[run].copy() if is_whole else None))
        for name in "_runs", "_t", "_y", "_slope", "_h", "_was_rejected", "_filled", "_mark":
            setattr(self, name, getattr(self, name).compress(~has_ended, axis=-1))
        return ended
