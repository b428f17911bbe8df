"""A sweep's figure shows the numbers of its table."""

import numpy as np
import pytest
import sympy as sp

import simplex_sym as ss

x, a, b, c = sp.symbols("x a b c")
RELAXING = ss.Map([x], [a + b * c - x])


def last(run):
    return run[x][-1]


def test_a_curve_goes_through_the_values_in_rising_order():
    ax = ss.draw_sweep(ss.sweep(RELAXING, {b: 1, c: 1, a: [3, 1, 2]}, [0, 30], measure=last))
    assert ax.lines[0].get_xydata() == pytest.approx(np.array([[1, 2], [2, 3], [3, 4]]))
    assert (ax.get_xlabel(), ax.get_ylabel(), ax.get_xscale()) == ("$a$", "last", "linear")


def test_the_two_directions_of_a_loop_are_apart_and_point_their_way():
    table = ss.sweep(ss.Map([x], [a + x - x**3]), {a: [-1, 0, 1]}, [0, 30], carry="both", measure=last)
    forward, back = ss.draw_sweep(table).lines
    assert (forward.get_ydata()[1], back.get_ydata()[1]) == pytest.approx((-1, 1))
    assert (forward.get_marker(), back.get_marker()) == (">", "<")
    assert forward.get_color() != back.get_color()
    assert forward.get_linestyle() != back.get_linestyle()
    assert [line.get_label() for line in ss.draw_sweep(table, direction="back").lines] == ["back"]


def test_several_starts_are_dots_and_a_failure_is_a_cross_within_the_axes():
    ax = ss.draw_sweep(ss.sweep(ss.Map([x], [a * x**2]), {a: [-1, 0, 9]}, [0, 1], starts=[[1], [2]]))
    dots, crosses = ax.lines
    assert (dots.get_linestyle(), crosses.get_label(), set(crosses.get_xdata())) == ("None", "failed", {9})
    assert ax.get_xlim()[1] > 9


def test_measures_that_share_the_axes_are_named_in_the_legend():
    table = ss.sweep(RELAXING, {a: [1, 2], b: 1, c: 1}, [0, 1, 2], starts=2, carry="forward")
    ax = ss.draw_sweep(table, "swing", ax=ss.draw_sweep(table))
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["size, forward", "swing, forward"]
    assert (ax.get_ylabel(), len({line.get_color() for line in ax.lines})) == ("", 2)


def test_a_heat_map_has_the_mean_of_the_starts_at_each_pair_of_values():
    table = ss.sweep(RELAXING, {a: [2, 1], b: [1, 10, 100], c: 1}, [0, np.log(2)], starts=[[0], [4]], measure=last)
    ax = ss.draw_sweep(table)
    assert np.array(ax.collections[0].get_array()) == pytest.approx(1 + np.add.outer([1, 10, 100], [1, 2]) / 2)
    assert (ax.get_xlabel(), ax.get_ylabel(), ax.get_yscale()) == ("$a$", "$b$", "log")
    assert ax.get_ylim() == pytest.approx((10**-0.5, 10**2.5))


def test_a_heat_map_leaves_a_failed_run_blank_under_a_cross():
    ax = ss.draw_sweep(ss.sweep(ss.Map([x], [a * b * x**2]), {a: [0, 3], b: [-1, 1]}, [0, 1], x0=[1]))
    assert ax.collections[0].get_array().mask.tolist() == [[False, False], [False, True]]
    assert ax.lines[0].get_xydata().tolist() == [[3, 1]]


def test_what_cannot_be_drawn_is_refused():
    table = ss.sweep(RELAXING, {a: [1, 2], b: 1, c: 1}, [0, 1])
    for arguments, message in [
        ({"table": [1]}, "expected a Sweep"),
        ({"table": table, "measure": "a"}, "choose one of size, swing"),
        ({"table": table, "direction": "back"}, "no direction 'back'"),
        ({"table": ss.sweep(RELAXING, dict.fromkeys([a, b, c], (1, 2)), [0, 1])}, "room for two parameters"),
        ({"table": ss.sweep(RELAXING, {a: 1, b: 1, c: 1}, [0, 1], measure=lambda run: None)}, "no measure to draw"),
    ]:
        with pytest.raises(ss.SimplexSymError, match=message):
            ss.draw_sweep(**arguments)
