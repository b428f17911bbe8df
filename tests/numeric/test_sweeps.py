"""Sweeps agree with single runs and with known solutions, and keep what they can when runs fail."""

import csv
import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import nullcontext

import numpy as np
import pytest
import sympy as sp

import simplex_sym as ss
from simplex_sym.numeric import batches, sweeps

x, y, a, b, K, t = sp.symbols("x y a b K t")
w = sp.Symbol("w", positive=True)
RELAXING, BISTABLE = ss.Map([x], [a - x]), ss.Map([x], [a + x - x**3])


def last(run):
    return run.states[-1, 0]


@pytest.fixture
def single_runs(monkeypatch):
    """The fields that a sweep hands to `simulate`."""
    fields = []
    monkeypatch.setattr(batches, "simulate", lambda G, *rest, **o: fields.append(G) or ss.simulate(G, *rest, **o))
    return fields


def test_each_run_on_the_torus_is_as_close_to_a_tight_reference_as_a_single_run(single_runs):
    random, times, kept = np.random.default_rng(0), np.linspace(0, 5, 11), {}
    G = ss.models.kuramoto(ss.catalog.torus(), 1, frequencies=random.normal(size=21), coupling=K)
    table = ss.sweep(G, {K: np.linspace(0.25, 2, 8)}, times, measure=lambda run: kept.update({run.field: run}))
    assert (len(kept), single_runs) == (8, [])
    errors = []
    for field, run in kept.items():
        reference = ss.simulate(field, table.starts[0], times, rtol=1e-13, atol=1e-14).states
        alone = ss.simulate(field, table.starts[0], times).states
        errors.append([abs(states - reference).max() for states in (run.states, alone)])
    together, single = np.transpose(errors)
    assert together.max() < 3e-7
    assert np.median(together / single) < 1.5  # Rounding alone can change the error of one run tenfold.


def fields():
    X = ss.catalog.diamond()
    u, v = ss.chain(X, 0, "u"), ss.chain(X, 1, "v")
    data = ss.chain(X, 0, "c", values=[a, 1, 2 * a, b])
    nested = ss.boundary(sp.sin(a * ss.coboundary(sp.tanh(b * u))))
    square = ss.CellComplex([[1, 2, 3, 4]])
    return {
        "map": ss.Map([x, y], [a * y, -sp.sin(x) - b * y]),
        "constant": ss.Map([x, y], [a, b]),
        "rational factors": ss.Map([x, y], [-sp.sin(a * x + b) / 3, 2 * sp.sin(a * x + b)]),
        "no coupling": ss.VectorField(X, 1, [a, 2 * a, b, 0, 3], down=0, up=lambda s: 0 * s),
        "time constant": ss.Map([x], [(b - x) / a]),
        "hill": ss.Map([x], [b * x**2 / (a + x**2) - x]),
        "couplings": ss.VectorField(X, 1, [a, 0, 1, b, a * b], lambda s: -a * sp.sin(s), lambda s: -b * s**3),
        "cells": ss.models.kuramoto(square, 1, frequencies=[1, 0, 0, b], coupling=a),
        "weights": ss.models.kuramoto(X.weighted({1: [w, 1, 2, w**2, 1]}), 1, coupling=b),
        "irrational weights": ss.models.kuramoto(X.weighted({1: sp.sqrt(2)}), 1, frequencies=a, coupling=b),
        "forced": ss.system({u: ss.boundary(v) + b * sp.cos(a * t), v: -ss.coboundary(u) - t * v}, time=t),
        "nested": ss.system({u: a * ss.mean(u**2) - nested - u**3}),
        "data in a function": ss.system({u: sp.sin(data - u)}),
        "data in a matrix": ss.system({u: -ss.boundary(sp.sin(ss.coboundary(data * u)))}),
        "many variables": ss.models.kuramoto(ss.catalog.cycle(101), frequencies=a, coupling=b),
    }


@pytest.mark.parametrize(("kind", "G"), fields().items(), ids=list(fields()))
def test_the_runs_of_a_grid_are_made_together_and_agree_with_simulate(kind, G, single_runs):
    first = w if kind == "weights" else a
    table = ss.sweep(G, {first: [0.5, 2], "b": [1, sp.pi / 2]}, [1, 2], starts=2)
    assert (table.failures, single_runs) == ({}, [])
    assert table[first].tolist() == [0.5] * 4 + [2] * 4
    for row in 0, 3, 5, 6:
        field = G.subs({first: table[first][row], b: table[b][row]})
        expected = ss.simulate(field, table.starts[table["start"][row]], [1, 2]).states[-1]
        assert table.final_states[row] == pytest.approx(expected, abs=1e-8)


def test_a_parameter_may_be_an_exponent_or_the_order_of_a_function():
    table = ss.sweep(ss.Map([x], [-(x**a)]), {a: [1, 2, 3]}, [0, 0.25], x0=[-1], measure=last)
    assert table["last"] == pytest.approx([-np.exp(-0.25), -4 / 3, -(1.5**-0.5)])
    table = ss.sweep(ss.Map([x], [sp.besselj(a, 1)]), {a: [0, 1]}, [0, 1], x0=[0], measure=last)
    assert table["last"] == pytest.approx([0.7651976866, 0.4400505857])


def test_a_field_that_is_zero_at_some_values_leaves_the_state_there():
    G = ss.models.consensus(ss.catalog.path(2).weighted({1: w}), rate=w - 1)
    table = ss.sweep(G, {w: [1, 2]}, [0, 20], starts=[[0, 2], [4, 0]])
    assert table.final_states == pytest.approx(np.array([[0, 2], [4, 0], [1, 1], [2, 2]]))


def test_a_stiff_method_and_events_reach_the_solver():
    table = ss.sweep(
        ss.Map([x], [a * (1 - x)]),
        {a: [1, 1e6]},
        [0, 30],
        x0=[0],
        method="LSODA",
        events=lambda t, state: state[0] - 0.5,
        measure=lambda run: run.solution.t_events[0][0],
    )
    assert table["value"] == pytest.approx(np.log(2) / table[a], rel=1e-6)


@pytest.mark.parametrize("size", [1, 3])
def test_batches_of_any_size_give_the_same_table(size, monkeypatch):
    whole = ss.sweep(BISTABLE, {a: np.linspace(-1, 1, 7)}, [0, 1, 2], starts=2)
    monkeypatch.setattr(batches, "_MOST_AT_ONE_TIME", size)
    divided = ss.sweep(BISTABLE, {a: np.linspace(-1, 1, 7)}, [0, 1, 2], starts=2)
    assert divided.final_states == pytest.approx(whole.final_states, abs=1e-9)


@pytest.mark.parametrize(
    ("G", "values", "reason", "kept"),
    [
        (ss.Map([x], [a * x**2]), [1, -1], "blows up", 1 / 3),
        (ss.Map([x], [a / x]), [-1, 2], "the integration stopped at t = 0.5", 3),
        (ss.Map([x], [a + 1e-14 / (x - 2)]), [1, -1], "pole", -1),
        (ss.Map([x], [sp.sqrt(a)]), [-1, 4], "not a real number", 5),
        (ss.Map([x], [1 / a]), [0, 2], "finite", 2),
        (ss.models.consensus(ss.catalog.path(2).weighted({1: w})), [-1, 2], "positive", 1),
    ],
    ids=["blow-up", "pole", "weak pole", "complex", "undefined", "weight"],
)
def test_a_run_that_fails_is_marked_and_the_others_are_kept(G, values, reason, kept):
    table = ss.sweep(G, dict.fromkeys(G.parameters, values), [0, 2], x0=[1] * G.shape[0], measure=last)
    assert list(table.failures) == [0]
    assert reason in table.failures[0] == table["failure"][0]
    assert table["last"] == pytest.approx([np.nan, kept], nan_ok=True)
    assert np.isnan(table.final_states[0]).all()
    assert table.complete


def test_a_measure_that_raises_fails_only_its_own_run():
    table = ss.sweep(RELAXING, {a: [0, 2]}, [0, 40], x0=[0], measure=lambda run: 1 / float(last(run)))
    assert table.failures[0].startswith("the measure failed: ZeroDivisionError")
    assert table["value"][1] == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("measure", "reason"),
    [
        (lambda run: "high", "not a real number"),
        (lambda run: 1j, "not a real number"),
        (lambda run: (1, 2), "name several numbers in a dict"),
        (lambda run: run.states, "name several numbers in a dict"),
        (lambda run: run.states[-1], "one for each time or one for each variable"),
        (lambda run: {"a": 1}, "belongs to another column"),
    ],
)
def test_a_measure_that_gives_no_numbers_is_explained(measure, reason):
    with pytest.warns(UserWarning, match=f"every run of the sweep failed.*{reason}"):
        table = ss.sweep(ss.Map([x, y], [a, a]), {a: [1, 2]}, [0, 1], measure=measure)
    with pytest.raises(ss.ExpressionError, match=reason):
        table["value"]


def test_order_parameters_are_averaged_over_the_later_half_of_the_times():
    G, times = ss.models.kuramoto(ss.catalog.path(2), frequencies=[-1, 1], coupling=K), np.linspace(0, 30, 10)
    table = ss.sweep(G, {K: [0, 2]}, times, x0={(1,): 0}, measure=ss.models.order_parameters)
    assert table.measures == ("phases", "up", "total")
    assert table["phases"] == pytest.approx([abs(np.cos(times[5:])).mean(), np.cos(np.pi / 12)])


def test_the_default_measure_finds_the_radius_of_a_limit_cycle():
    G = ss.Map([x, y], [a * x - y - x * (x**2 + y**2), x + a * y - y * (x**2 + y**2)])
    table = ss.sweep(G, {a: [-1, 4]}, np.linspace(0, 40, 801))
    assert table["size"] == pytest.approx([0, 2], abs=1e-6)
    assert table["swing"] == pytest.approx([0, 4], abs=1e-2)


def test_a_measure_sees_the_field_at_its_own_values():
    G = ss.models.consensus(ss.catalog.path(2), rate=K)
    table = ss.sweep(G, {K: [1, 3]}, [0, 1], x0=[0, 2], measure=lambda run: {"V": run.potential()[0], "x": run[1][0]})
    assert (table["V"].tolist(), table["x"].tolist()) == ([-2, -6], [2, 2])


def test_random_starts_follow_the_seed_and_lie_around_x0():
    def starts(**options):
        return ss.sweep(RELAXING, {a: 1}, [0, 1], x0=[5], spread=0.1, **options).starts

    assert (starts(starts=20)[:3] == starts(starts=3)).all()
    assert (starts(starts=3) != starts(starts=3, seed=1)).all()
    assert 0.05 < abs(starts(starts=20) - 5).max() <= 0.1


def test_several_starts_find_both_attractors():
    table = ss.sweep(BISTABLE, {a: 0}, [0, 30], starts=[[-0.1], {x: 0.1}], measure=last)
    assert table["last"] == pytest.approx([-1, 1])


def test_a_carried_state_jumps_at_the_two_folds_on_each_line_of_a_grid():
    grid = {a: np.linspace(-1.2, 1.2, 13), b: [1, 2]}
    table = ss.sweep(ss.Map([x], [a + b * x - x**3]), grid, [0, 40], x0=[1], carry="both", measure=last)
    fold = 2 * (table[b] / 3) ** 1.5
    assert table[a][::2].tolist() == [*grid[a], *grid[a][::-1]]
    assert ((table["last"] > 0) == (table[a] > np.where(table["direction"] == "forward", fold, -fold))).all()


def test_after_a_failure_the_last_good_state_is_carried():
    table = ss.sweep(ss.Map([x], [a * x**2]), {a: [-1, 9, -1]}, [0, 1], x0=[1], carry="forward", measure=last)
    assert table["last"] == pytest.approx([1 / 2, np.nan, 1 / 3], nan_ok=True)


def test_noise_lets_a_carried_state_leave_an_unstable_equilibrium():
    for noise, size in (0, 0), (1e-3, 1):
        table = ss.sweep(ss.Map([x], [a * x - x**3]), {a: [-1, 1]}, [0, 40], x0=[0], carry="forward", noise=noise)
        assert table["size"] == pytest.approx([0, size])


@pytest.fixture(scope="module")
def processes():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        yield pool


@pytest.mark.parametrize("options", [{}, {"carry": "both", "noise": 0.1}, {"method": "RK45"}], ids=str)
def test_threads_and_processes_give_the_same_table_with_a_lambda_as_measure(options, processes):
    def table(executor):
        values, measure = {a: [0.5, 2], b: 1}, lambda run: run["u"][-1].sum()
        return ss.sweep(fields()["forced"], values, [0, 1], starts=2, measure=measure, executor=executor, **options)

    expected = table(None)["value"]
    with ThreadPoolExecutor(2) as threads:
        for executor in threads, processes:
            assert table(executor)["value"] == pytest.approx(expected, abs=1e-9)


def test_an_event_that_cannot_reach_a_process_is_explained(processes):
    with pytest.warns(UserWarning, match="the executor failed.*lambda"):
        ss.sweep(RELAXING, {a: [1]}, [0, 1], events=lambda t, state: 1, executor=processes)


def test_the_runs_before_an_executor_breaks_down_are_kept():
    pool = ThreadPoolExecutor(1)
    table = ss.sweep(
        RELAXING, {a: [1, 2]}, [0, 30], carry="forward", executor=pool, measure=lambda run: pool.shutdown() or last(run)
    )
    assert table["value"][0] == pytest.approx(1)
    assert table.failures[1].startswith("the executor failed")


@pytest.mark.parametrize("has_executor", [False, True])
def test_ctrl_c_keeps_the_runs_that_are_done(has_executor):
    seen = []

    def measure(run):
        if len(seen) == 2:
            raise KeyboardInterrupt
        seen.append(run)
        return last(run)

    with ThreadPoolExecutor(1) as pool, pytest.warns(UserWarning, match="3 of 5 runs not done"):
        table = ss.sweep(RELAXING, {a: range(5)}, [0, 30], measure=measure, executor=pool if has_executor else None)
    done = table["failure"] == ""
    assert (table.complete, done.sum(), set(table.failures.values())) == (False, 2, {"interrupted"})
    assert table["measure"][done] == pytest.approx(table[a][done], abs=1e-6)
    assert repr(table).startswith("<Sweep of 5 runs, 3 not done>")


@pytest.mark.parametrize("options", [{}, {"method": "RK45"}, {"carry": "both"}], ids=str)
def test_the_progress_rises_to_the_number_of_runs(options, monkeypatch):
    class Bar(list):
        n = property(sum)
        update = list.append

    bar = Bar()
    monkeypatch.setattr(sweeps, "progress", lambda *_, **__: nullcontext(bar))
    table = ss.sweep(ss.Map([x], [a * x**2]), {a: [-1, -2, 0.1]}, [0, 1], x0=[1], **options)
    assert min(bar) > -1e-12
    assert sum(bar) == pytest.approx(len(table))


def test_the_table_prints_and_exports_its_failures(tmp_path, monkeypatch):
    table = ss.sweep(ss.Map([x], [a * x**2]), {a: [-1, 1]}, [0, 2], x0=[1], measure=last)
    assert repr(table).splitlines() == [
        "<Sweep of 2 runs, 1 failed>",
        "    a      last",
        "0  -1  0.333333",
        "1   1    failed",
        f"run 1: {table.failures[1]}",
    ]
    assert table.to_csv(tmp_path / "runs.csv") == (tmp_path / "runs.csv").read_text(encoding="utf-8")
    assert list(csv.reader(table.to_csv().splitlines())) == [
        ["a", "last", "failure"],
        ["-1.0", str(table["last"][0]), ""],
        ["1.0", "", table.failures[1]],
    ]
    assert table.to_pandas()["failure"].tolist() == ["", table.failures[1]]
    with pytest.raises(ss.FileError, match="cannot write"):
        table.to_csv(tmp_path)
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        table.to_pandas()


def test_a_long_table_prints_its_two_ends():
    lines = repr(ss.sweep(RELAXING, {a: range(100)}, [0, 1])).splitlines()
    assert [line.split()[0] for line in lines[11:14]] + [lines[-1].split()[0]] == ["9", "…", "90", "99"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"G": x}, "must be a Map"),
        ({"G": ss.Map([x], [a * b]), "values": {a: [0, 1]}}, "b is still symbolic"),
        ({"G": ss.Map([x], [a * ss.OddFunction("f")(x)])}, "f is still symbolic"),
        ({"G": ss.Map([x], [1 / a]), "values": {a: 0}}, "finite"),
        ({"G": fields()["forced"], "values": {t: [1]}}, "time of the system"),
        ({"values": [1, 2]}, "a dict such as"),
        ({"values": {b: [1]}}, "b is not a parameter of the field, which has a"),
        ({"values": {sp.Symbol("a", real=True): [1]}}, "other assumptions"),
        ({"values": {a: [1], "a": [2]}}, "two columns named a"),
        ({"values": {a: []}}, "a has no values"),
        ({"values": {a: [1, np.nan]}}, "finite real number"),
        ({"values": {a: range(3000)}, "starts": 3000}, "fewer values or starts"),
        ({"times": 10}, "must list the times"),
        ({"x0": [1, 2]}, "has 2 entries"),
        ({"x0": {x: 1, a: 2}}, "cannot give parameters"),
        ({"starts": [1.0]}, "give a single one as x0"),
        ({"starts": 0}, "starts"),
        ({"starts": [[1]], "x0": [1]}, "put it in the list"),
        ({"spread": -1}, "must not be negative"),
        ({"seed": "one"}, "seed"),
        ({"carry": True}, "carry must be"),
        ({"noise": 0.1}, "give carry="),
        ({"measure": "size"}, "Python function of a Trajectory"),
        ({"executor": 4}, "concurrent.futures.Executor"),
        ({"method": "Euler"}, "no method"),
        ({"tolerance": 1}, "no option tolerance"),
    ],
)
def test_bad_input_is_refused_before_any_run(arguments, message):
    with pytest.raises(ss.SimplexSymError, match=message):
        ss.sweep(**{"G": RELAXING, "values": {a: [1, 2]}, "times": [0, 1]} | arguments)
