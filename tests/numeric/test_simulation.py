import io
import pickle
import re
from functools import partial

import mpmath
import numpy as np
import pytest
import sympy as sp
from scipy.integrate import RK45
from tqdm import tqdm

import simplex_sym as ss
from simplex_sym.numeric import simulation

x, y = sp.symbols("x y", real=True)
EDGE = ss.VectorField(ss.catalog.path(2), 0, up=lambda u: -sp.sin(u))
ROTATION = ss.Map([x, y], [y, -x])
SOLVERS = [*({"method": method} for method in simulation.METHODS), {"digits": 12}]


@pytest.mark.parametrize("options", [*SOLVERS, {"method": RK45}, {"method": "radau", "vectorized": True}], ids=str)
@pytest.mark.parametrize("end", [3, 0])
def test_every_solver_follows_the_known_solution_either_way_in_time(options, end):
    times = np.linspace(1, end, 5)
    run = ss.simulate(EDGE, [0, 1], times, **options)
    assert run.times.astype(float).tolist() == times.tolist()
    assert np.allclose((run[1] - run[0]).astype(float), 2 * np.arctan(np.tan(0.5) * np.exp(2 - 2 * times)), atol=1e-6)


@pytest.mark.parametrize("digits", [None, 10])
def test_the_progress_bar_follows_the_time_to_the_end(digits, monkeypatch):
    shown = io.StringIO()
    monkeypatch.setattr(simulation, "progress", partial(tqdm, None, file=shown, mininterval=0, miniters=0))
    ss.simulate(ROTATION, [1, 0], [5, -5], digits=digits)
    percentages = list(map(int, re.findall(r"(\d+)%", shown.getvalue())))
    assert percentages == sorted(percentages)
    assert (percentages[0], percentages[-1]) == (0, 100)
    assert len(set(percentages)) > 5


def test_options_reach_scipy():
    def evaluations(**options):
        return ss.simulate(EDGE, [0, 1], [0, 5], **options).solution.nfev

    assert evaluations(rtol=1e-3) < evaluations() == evaluations(method="DOP853", rtol=1e-9, atol=1e-12)
    assert evaluations(max_step=np.inf, atol=[1e-12, 1e-12]) == evaluations() < evaluations(max_step=0.01)


@pytest.mark.parametrize("method", ["Radau", "BDF", "LSODA"])
def test_a_large_stiff_field_takes_few_steps(method):
    G = ss.VectorField(ss.catalog.cycle(60), 0, up=lambda u: -1e5 * sp.tanh(u))
    run = ss.simulate(G, np.arange(60) % 2, [0, 10], method=method, rtol=1e-6)
    assert np.allclose(run.states[-1], 0.5)
    assert run.solution.nfev < 3000


def test_a_stiff_solver_does_without_a_derivative_that_has_no_formula():
    run = ss.simulate(ss.Map([x], [-1 - sp.floor(x)]), [0.9], [0, 0.5], method="Radau")
    assert run.states[-1] == pytest.approx(0.4)


@pytest.mark.parametrize("options", SOLVERS, ids=str)
def test_a_blow_up_is_an_error_with_the_time_and_what_came_before(options):
    with pytest.raises(ss.IntegrationError, match=r"stopped at t = (0\.99|1)[0-9.]*, before 2") as caught:
        ss.simulate(ss.Map([x], [x**2]), [1], [0, 0.5, 2], **options, **({} if "digits" in options else {"rtol": 1e-5}))
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.time == pytest.approx(1, abs=1e-3)
    assert error.trajectory.states.astype(float).ravel() == pytest.approx([1, 2], rel=1e-3)


@pytest.mark.parametrize("options", SOLVERS, ids=str)
def test_leaving_the_domain_is_an_error_and_never_nan(options):
    G = ss.Map([x, y], [-1, sp.sqrt(x)])
    with pytest.raises(ss.IntegrationError) as caught:
        ss.simulate(G, [1, 0], [0, 2], **options)
    assert 0.9 < caught.value.time < 1.001
    with pytest.raises(ss.IntegrationError, match=r"t = 0, .* at the start"):
        ss.simulate(G, [-1, 0], [0, 2], **options)


@pytest.mark.parametrize("options", [{"method": "RK23"}, {"digits": 8}], ids=str)
def test_chattering_at_a_jump_ends_in_an_error(options):
    with pytest.raises(ss.IntegrationError, match="jump") as caught:
        ss.simulate(ss.Map([x], [-sp.sign(x) + sp.S.Half]), [0.3], [0, 2], **options)
    assert caught.value.time == pytest.approx(0.6, abs=1e-4)


def test_a_long_transient_before_a_far_end_is_not_taken_for_a_stall():
    G = ss.Map([x, y], [-x, x * sp.cos(10_000 * x)])
    run = ss.simulate(G, [1, 0], [0, 1e9], method="LSODA")
    assert run.solution.nfev > 30_000
    assert run.states[-1] == pytest.approx([0, np.sin(10_000) / 10_000], abs=1e-8)


def test_events_are_found_and_a_terminal_one_is_not_passed_off_as_the_end():
    def crossing(t, state):
        return state[0]

    run = ss.simulate(ROTATION, [1, 0], [0, 1, 3], events=crossing)
    assert run.solution.t_events[0] == pytest.approx([np.pi / 2])
    crossing.terminal = True
    with pytest.raises(ss.IntegrationError, match=r"1\.5707.*terminal event"):
        ss.simulate(ROTATION, [1, 0], [0, 1, 3], events=crossing)


@pytest.mark.parametrize("digits", [20, 41, 60])
def test_all_the_digits_are_right_where_half_the_taylor_series_vanishes(digits):
    run = ss.simulate(ss.Map([x], [1 - x**2]), [0], [0, 0.1, sp.pi], digits=digits)
    assert mpmath.mp.dps == 15
    with mpmath.workdps(80):
        expected = [0, mpmath.tanh(mpmath.mpf(1) / 10), mpmath.tanh(mpmath.pi)]
        assert max(abs(run[0] - expected)) < mpmath.mpf(10) ** -digits


def test_no_number_passes_through_a_float_on_its_way_to_mpmath():
    with mpmath.workdps(60):
        third = mpmath.mpf(1) / 3
    G = ss.VectorField(ss.catalog.path(3), 0, internal=[0.1, sp.sqrt(2), lambda u: u / 7])
    end = ss.simulate(G, [third, sp.E, 0.3], [0, 1], digits=40).states[-1]
    with mpmath.workdps(60):
        expected = [
            third + mpmath.mpf("0.1"),
            mpmath.e + mpmath.sqrt(2),
            mpmath.mpf("0.3") * mpmath.exp(1 / mpmath.mpf(7)),
        ]
        assert max(abs(end - expected)) < 1e-40


@pytest.mark.parametrize(
    ("integrand", "integral"),
    [
        (abs(x), (5, 18)),
        (sp.sign(x), (1, 3)),
        (sp.Max(x, 0), (2, 9)),
        (sp.Piecewise((1, x > sp.Rational(13, 20)), (0, True)), (1, 60)),
        (sp.floor(4 * x), (1, 6)),
    ],
    ids=str,
)
def test_the_digits_hold_across_kinks_and_jumps(integrand, integral):
    run = ss.simulate(ss.Map([x, y], [1, integrand]), [sp.Rational(-1, 3), 0], [0, 1], digits=20)
    with mpmath.workdps(40):
        assert abs(run[y][-1] - mpmath.fraction(*integral)) < 1e-20


@pytest.mark.parametrize("digits", [None, 10])
def test_a_start_may_be_a_dict_or_a_column(digits):
    G = ss.VectorField(ss.catalog.path(3), 1, down=sp.sin)
    for start in {(2, 1): 0.5}, sp.Matrix([-sp.S.Half, 0]), np.array([[-0.5], [0]]):
        assert ss.simulate(G, start, range(2), digits=digits).states[0].tolist() == [-0.5, 0]


@pytest.mark.parametrize("digits", [None, 10])
@pytest.mark.parametrize(
    ("G", "start", "times", "message"),
    [
        (lambda t, v: v, [0], [0, 1], "Map"),
        (ss.Map([x, y], [x]), [0, 0], [0, 1], "1 entries for 2 variables"),
        (ss.Map([x], [x * y]), [0], [0, 1], "y is still symbolic"),
        (ROTATION, [0], [0, 1], "start has 1 entries, but needs 2"),
        (ROTATION, [0, np.nan], [0, 1], "finite"),
        (ROTATION, [0, y], [0, 1], "not y"),
        (ROTATION, [0, 1j], [0, 1], "real"),
        (ROTATION, [0, 1], 10, r"linspace\(0, 10"),
        (ROTATION, [0, 1], [1], "at least one more"),
        (ROTATION, [0, 1], [0, 2, 1], "1 follows 2"),
        (ROTATION, [0, 1], [0, 0], "0 follows 0"),
        (ROTATION, [0, 1], [0, np.inf], "finite"),
    ],
)
def test_bad_input_is_named(G, start, times, message, digits):
    with pytest.raises(ss.SimplexSymError, match=message):
        ss.simulate(G, start, times, digits=digits)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "Euler"}, "DOP853"),
        ({"rtoll": 1e-3}, "no option rtoll"),
        ({"t_eval": [0]}, "no option t_eval"),
        ({"rtol": np.nan}, "rtol"),
        ({"rtol": None}, "rtol"),
        ({"atol": -1}, "atol"),
        ({"atol": 0}, "atol"),
        ({"max_step": 0}, "max_step"),
        ({"digits": 0}, "digits"),
        ({"digits": 20, "rtol": 1e-3}, "rtol cannot go with digits"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(ss.SimplexSymError, match=message):
        ss.simulate(ROTATION, [0, 1], [0, 1], **options)


@pytest.mark.parametrize("digits", [None, 10])
def test_a_start_may_be_keyed_by_variables_and_give_parameters_their_values(digits):
    pandas, K = pytest.importorskip("pandas"), sp.Symbol("K")
    G, H = ss.VectorField(ss.catalog.path(3), 1, internal=K), ss.Map([x, y], [K, K])
    first, second = G.variables
    for field, start in [
        (G, {second: 0, K: 2, first: -0.5}),
        (G, {(2, 1): 0.5, K: 2}),
        (G, pandas.Series({second: 0, K: 2, first: -0.5})),
        (G.subs({K: 2}), pandas.Series({(2, 3): 0, (2, 1): 0.5})),
        (G.subs({K: 2}), pandas.Series({"x[2,3]": 0, "x[1,2]": -0.5})),
        (H, {y: 0, x: -0.5, K: 2}),
        (H, pandas.Series({y: 0, x: -0.5, K: 2})),
        (H, pandas.Series({"y": 0, "x": -0.5, "K": 2})),
        (H.subs({K: 2}), pandas.Series([-0.5, 0])),
    ]:
        assert ss.simulate(field, start, [0, 1], digits=digits).states[-1].astype(float) == pytest.approx([1.5, 2])
    with pytest.raises(ss.ShapeError, match="no value for y"):
        ss.simulate(H, {x: 1, K: 2}, [0, 1], digits=digits)


def test_a_start_in_a_dict_keeps_its_digits():
    with mpmath.workdps(60):
        third = mpmath.mpf(1) / 3
    G = ss.VectorField(ss.catalog.path(2), 1, internal=0)
    ends = [ss.simulate(G, {key: third}, [0, 1], digits=40)[0][-1] for key in (G.variables[0], (2, 1))]
    with mpmath.workdps(60):
        assert max(abs(ends[0] - third), abs(ends[1] + third)) < 1e-45


def test_the_digits_hold_where_a_step_lands_on_a_jump():
    end = ss.simulate(ss.Map([x], [sp.Heaviside(x - 1)]), [1.3125], [0, -0.3125, -0.5], digits=12)[x][-1]
    assert float(end) == pytest.approx(1, abs=1e-12)
