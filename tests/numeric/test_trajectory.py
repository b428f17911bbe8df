import mpmath
import numpy as np
import pytest
import sympy as sp
from scipy.integrate import simpson

import simplex_sym as ss

catalog = ss.catalog
x, y = sp.symbols("x y", real=True)


def run_of(G, end=1.0, samples=5, **options):
    return ss.simulate(G, np.random.default_rng(1).uniform(-1, 1, G.shape[0]), np.linspace(0, end, samples), **options)


@pytest.mark.parametrize("d", [0, 1, 2])
def test_the_parts_are_the_exact_projections(d):
    X = catalog.torus()
    run, summands = run_of(ss.VectorField(X, d, internal=sp.cos, down=sp.sin, up=sp.tanh)), ss.hodge(X, d)
    for part, M in zip(run.parts(), (summands.P, summands.Q, summands.R), strict=True):
        assert np.allclose(part.states, run.states @ np.array(M, float), atol=1e-12)


def test_on_a_large_complex_the_harmonic_part_stays_and_the_others_lie_where_they_should():
    X = catalog.torus_grid(20)
    run = run_of(ss.VectorField(X, 1, down=lambda u: -sp.sin(u), up=lambda u: -u), samples=3)
    (down, up, harmonic), B1, B2 = (part.states.T for part in run.parts()), ss.to_scipy(X, 1), ss.to_scipy(X, 2)
    assert max(abs(M).max() for M in (B2.T @ down, B1 @ up, B1 @ harmonic, B2.T @ harmonic)) < 1e-10
    assert np.allclose(harmonic, harmonic[:, :1], atol=1e-10)
    assert abs(harmonic).max() > 1e-3


@pytest.mark.parametrize(
    "make",
    [
        lambda: ss.VectorField(catalog.diamond(), 1, internal=[1, 2, 0, 0, sp.cos], down=sp.sin, up=lambda u: -(u**3)),
        lambda: ss.VectorField(catalog.path(2), 0, up=lambda u: sp.sin(sp.sin(u))),
        lambda: ss.VectorField(catalog.diamond(), 1, up=ss.Map([x, y], [y, x - y**3])),
        lambda: ss.VectorField(catalog.diamond(), 1),
        lambda: ss.VectorField(
            catalog.cycle(50), 0, np.arange(50) / 50, up=[lambda u, k=k: sp.sin(k * u / 25) for k in range(50)]
        ),
    ],
    ids=["componentwise", "no formula", "map", "zero", "large"],
)
def test_the_potential_rises_by_the_integral_of_the_squared_speed(make):
    G = make()
    run = run_of(G, end=0.2, samples=201)
    speeds = (ss.lambdify_field(G)(0, run.states.T) ** 2).sum(axis=0)
    V = run.potential()
    assert V.shape == (201,)
    assert V[-1] - V[0] == pytest.approx(simpson(speeds, x=run.times), rel=1e-5)


def test_the_potential_has_the_constant_of_the_exact_one():
    run = ss.simulate(ss.VectorField(catalog.path(2), 0, up=sp.sin), [0, 0], [0, 1])
    assert run.potential().tolist() == [-1, -1]


def test_a_field_that_is_not_exact_has_no_potential():
    with pytest.raises(ss.HypothesisError, match="no potential"):
        run_of(ss.Map([x, y], [y, -x])).potential()


def test_coordinates_are_those_of_the_conjugate_flow():
    run = ss.simulate(ss.Map([x, y], [y, x]), [1, 0], [0, 1]).coordinates([[1, 1], [1, -1]], names=["sum", "gap"])
    assert (run["sum"][-1], run["gap"][-1]) == pytest.approx((np.e, 1 / np.e))
    with pytest.raises(ss.HypothesisError, match="own coordinates"):
        run.potential()
    with pytest.raises(ss.HypothesisError, match="VectorField"):
        run.parts()


@pytest.mark.parametrize(
    ("M", "names", "message"),
    [([[1, 2, 3]], None, "3 columns"), (sp.eye(2), ["a", "a"], "2 different"), ([[x, 1]], None, "x")],
)
def test_a_conjugacy_that_does_not_fit_is_named(M, names, message):
    with pytest.raises(ss.SimplexSymError, match=message):
        run_of(ss.Map([x, y], [y, x])).coordinates(M, names)


def test_every_view_keeps_the_digits():
    run = ss.simulate(ss.VectorField(catalog.cycle(3), 1, down=lambda u: -u), [1, 0, 0], [0, 1], digits=30)
    harmonic, V, seventh = run.parts().harmonic[3, 1], run.potential(), run.coordinates([[sp.Rational(1, 7), 0, 0]])
    with mpmath.workdps(50):
        errors = harmonic[-1] - mpmath.mpf(1) / 3, V[-1] + mpmath.exp(-6), 21 * seventh[0][-1] - 1 - 2 * mpmath.exp(-3)
        assert max(map(abs, errors)) < 1e-30


def test_a_column_is_found_by_place_name_variable_or_simplex():
    G = ss.VectorField(catalog.diamond(), 1, down=sp.sin)
    run = run_of(G)
    for column in run[2], run[-3], run["x[1,3]"], run[G.variables[2]], run[1, 3], -run[3, 1]:
        assert column.tolist() == run.states[:, 2].tolist()
    for key in 5, "y", (2, 4):
        with pytest.raises(ss.ComplexError):
            run[key]


@pytest.mark.parametrize(("size", "digits"), [(2, None), (2, 15), (50, None)])
def test_the_potential_of_a_saturating_coupling_is_right_far_out(size, digits):
    G = ss.VectorField(catalog.path(size), 0, up=lambda u: -sp.Max(-1, sp.Min(1, u)))
    run = ss.simulate(G, [500] + [0] * (size - 1), [0, 0.01], digits=digits)
    assert float(run.potential()[0]) == pytest.approx(-499.5, abs=1e-9)


def test_a_variable_may_be_named_like_a_constant():
    e = sp.Symbol("e")
    assert ss.simulate(ss.Map([e], [sp.E - e]), [1], [0, 1]).potential()[0] == pytest.approx(np.e - 0.5)


@pytest.mark.parametrize(
    ("G", "start"),
    [
        (ss.Map([x], [sp.exp(x) / (x - 1) ** 2]), [2]),
        (ss.Map([x], [sp.exp(x) / (x - 1) ** 2]), [-1]),
        (ss.Map([x], [1 / (1 + sp.exp(-x))]), [-1000]),
        (ss.Map([x], [1 / (1 + sp.exp(-x))]), [1000]),
        (ss.VectorField(catalog.path(41), 0, [lambda u, k=k: sp.cos(u) / (u - k) for k in range(1, 42)]), [-3] * 41),
    ],
    ids=["above a pole", "below a pole", "underflow", "overflow", "poles that differ"],
)
def test_the_potential_is_right_between_poles_and_where_floats_overflow(G, start):
    run = ss.simulate(G, start, np.linspace(0, 0.02, 11))
    speeds = (ss.lambdify_field(G)(0, np.clip(run.states.T, -700, 700)) ** 2).sum(axis=0)
    V = run.potential()
    assert V[-1] - V[0] == pytest.approx(simpson(speeds, x=run.times), rel=1e-4)


@pytest.mark.parametrize("size", [2, 41])
def test_with_endless_poles_the_potential_is_found_up_to_the_first(size):
    G = ss.VectorField(catalog.path(size), 0, up=lambda u: -u * sp.tan(u))
    near, far = (ss.simulate(G, [gap] + [0] * (size - 1), [0, 0.01]) for gap in (1, 3))
    assert near.potential()[0] == pytest.approx(float(mpmath.quad(lambda u: -u * mpmath.tan(u), [0, -1])))
    with pytest.raises(ss.UndecidedError, match="no finite value"):
        far.potential()
