import numpy as np
import pytest
import sympy as sp
from sympy import cos, sin

import simplex_sym as ss
from simplex_sym.expressions.nests import Nest

B, Bt = ss.boundary, ss.coboundary
X, (t, K) = ss.catalog.path(3), sp.symbols("t K")
u, v = ss.chain(X, 0, "u"), ss.chain(X, 1, "v")
WAVES = ss.system({u: B(v), v: -Bt(u)})


def test_a_start_is_given_by_chain_and_a_trajectory_gives_each_chain():
    run = ss.simulate(ss.system({u: K * B(v), v: -Bt(u)}), {"u": 2, v: {(3, 2): 1}, K: 1}, [0, 1])
    assert run.states[0].tolist() == [2, 2, 2, 0, -1]
    assert np.array_equal(np.hstack([run[u], run["v"]]), run.states)
    assert np.array_equal(run["v[2,3]"], run[v][:, 1])
    assert np.allclose(run.parts().harmonic.states, [2, 2, 2, 0, 0])
    assert np.allclose(ss.simulate(WAVES, {u: [1, 0, 2]}, [0, 0.1], digits=12).parts().harmonic[u].astype(float), 1)


@pytest.mark.parametrize(
    ("start", "message"),
    [
        ({(1, 2): 1}, "which chain"),
        ({u: 1, "w": 1}, "not a state"),
        ({u: 1, "u": 1}, "twice"),
        ({v: [1]}, "v in the start"),
    ],
)
def test_a_start_that_does_not_fit_is_refused(start, message):
    with pytest.raises(ss.ShapeError, match=message):
        ss.simulate(WAVES, start, [0, 1])


@pytest.mark.parametrize("options", [{}, {"method": "Radau"}, {"digits": 15}])
def test_forcing_in_time(options):
    G = ss.system({u: cos(t) - u * t}, time=t)
    right = ss.simulate(ss.Map([K, t], [cos(t) - K * t, 1]), [3, 1], [1, 2]).states[-1, 0]
    assert np.allclose(ss.simulate(G, {u: 3}, [1, 2], **options).states[-1].astype(float), right)
    assert np.allclose(ss.simulate(ss.quotient(G, [1, 1, 1]), [3], [1, 2]).states[-1], right)


def test_a_pole_in_time_or_inside_another_function_ends_the_run():
    with pytest.raises(ss.IntegrationError):
        ss.simulate(ss.system({u: 1e-9 / (t - 1)}, time=t), {u: 0}, [0, 2])
    with pytest.raises(ss.IntegrationError):
        ss.simulate(ss.system({u: 1, v: 1e-9 * v * Bt(1 / u)}), {u: [-1, 1, 2], v: 1}, [0, 2])


def test_the_integrator_never_expands(monkeypatch):
    monkeypatch.setattr(Nest, "expanded", None)
    x = ss.chain(ss.catalog.torus_grid(30, 30), 1, "x")
    G = ss.system({x: -ss.mean(cos(Bt(x))) * Bt(sin(B(x**3)))})
    assert ss.simulate(G, {x: 0.1}, [0, 0.1])[x].shape == (2, 2700)
    assert "variables" not in vars(G._space)


def test_a_parameter_in_data_is_named_when_it_has_no_value():
    with pytest.raises(ss.ExpressionError, match="K is still symbolic"):
        ss.lambdify_field(ss.system({u: ss.chain(X, 0, "c", values=[1, K, 2]) * B(sin(Bt(u)))}))


def test_a_pulse_between_the_times_asked_for_is_not_stepped_over():
    G, times = ss.system({u: K * sp.exp(-((t - 50) ** 2)) - u}, time=t), np.linspace(0, 100, 101)
    assert ss.simulate(G, {K: 1, u: 0}, times).states.max() == pytest.approx(0.637, abs=1e-3)
    table = ss.sweep(G, {K: [1, 2]}, times, x0=[0] * 3, measure=lambda run: {"peak": run.states.max()})
    assert list(table["peak"]) == pytest.approx([0.637, 1.274], abs=2e-3)
