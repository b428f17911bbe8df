"""Runs that are integrated together take the steps that SciPy would take for each alone."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from simplex_sym.numeric.columns import Columns


def pendulum(t, y):
    return np.array([y[1], -y[2] * np.sin(y[0]) + np.cos(t)])


def together(fun, starts, constants, times, **options):
    options = {"rtol": 1e-9, "atol": 1e-12} | options
    columns = Columns(fun, np.array(starts, float), np.array([constants], float), np.array(times, float), **options)
    found = {}
    while columns:
        found.update(columns.step())
    return [found[k] for k in range(len(constants))]


@pytest.mark.parametrize("times", [np.linspace(0, 5, 400), np.array([3, 2.5, -1.0])], ids=["rising", "falling"])
@pytest.mark.parametrize("options", [{}, {"max_step": 0.3}, {"atol": np.array([1e-3, 1e-7])}], ids=str)
def test_each_column_makes_the_same_errors_as_scipy_alone(times, options):
    options, strengths = {"rtol": 1e-4, "atol": 1e-6} | options, [0.1, 1, 30]
    for k, states in zip(strengths, together(pendulum, [[1] * 3, [0] * 3], strengths, times, **options), strict=True):
        alone = solve_ivp(lambda t, x, k=k: pendulum(t, [*x, k]), times[[0, -1]], [1, 0], "DOP853", times, **options)
        assert abs(states - alone.y.T).max() < options["rtol"] / 1000


def test_the_error_of_one_run_is_not_hidden_among_many_at_rest():
    def rotation(t, y):
        return y[2] * np.array([-y[1], y[0]])

    times = np.linspace(0, 10, 21)
    exact = np.transpose([np.cos(5 * times), np.sin(5 * times)])
    (alone,) = together(rotation, [[1], [0]], [5], times, rtol=1e-6)
    among, *resting = together(rotation, [[1] * 1000, [0] * 1000], [5] + [0] * 999, times, rtol=1e-6)
    assert abs(among - alone).max() < 1e-10 < abs(among - exact).max() < 2e-5
    assert (np.array(resting) == [1, 0]).all()


def test_a_run_that_blows_up_or_has_no_value_fails_alone():
    bounded, blown_up, undefined = together(lambda t, y: y[1:] * y[:1] ** 2, [[1, 1, 1]], [-1, 1, np.nan], [0, 1, 3])
    assert bounded[:, 0] == pytest.approx([1, 1 / 2, 1 / 4])
    assert blown_up is None
    assert undefined is None


def test_a_run_that_chatters_on_a_jump_is_given_up():
    passing, chattering = together(lambda t, y: y[1:] - np.sign(y[:1]), [[1, 1]], [2, 0], [0, 3])
    assert passing[-1] == pytest.approx([4])
    assert chattering is None
