"""Splitting a measured flow."""

import numpy as np
import pytest
import sympy as sp

import simplex_sym as ss
from simplex_sym.numeric import parts as solver

RNG = np.random.default_rng(0)
TORUS = ss.catalog.torus()
WEIGHTED = TORUS.weighted({d: [1 + k % 3 for k in range(n)] for d, n in enumerate(TORUS.f_vector)})


@pytest.mark.parametrize("route", [{}, {"_LARGEST_DENSE": 0}, {"_LARGEST_DENSE": 0, "_MOST_ITERATIONS": 1}])
@pytest.mark.parametrize("X", [WEIGHTED, ss.catalog.cube(), ss.SimplicialComplex([[1, 2, 3], [4, 5], [6]])])
@pytest.mark.parametrize("d", [0, 1, 2])
def test_each_solver_gives_the_exact_projections_and_the_shortest_potential(X, d, route, monkeypatch):
    for name, value in route.items():
        monkeypatch.setattr(solver, name, value)
    x, exact, w = RNG.normal(size=X.f_vector[d]), ss.hodge(X, d), np.array(X.weights(d), float)
    parts = ss.decompose(X, d, x)
    for name, M in zip(parts.shares, (exact.P, exact.Q, exact.R), strict=True):
        y = np.array(M, float) @ x
        assert getattr(parts, name) == pytest.approx(y, abs=1e-11)
        assert parts.shares[name] == pytest.approx(w @ y**2 / (w @ x**2), abs=1e-11)
    assert parts.residual < 1e-12
    if d:
        assert np.array(X.boundary(d), float).T @ parts.potential == pytest.approx(parts.gradient, abs=1e-11)
        assert np.array(ss.hodge(X, d - 1).Q, float) @ parts.potential == pytest.approx(parts.potential, abs=1e-11)


def test_the_harmonic_part_on_a_long_ring_is_the_mean_circulation():
    X, x = ss.catalog.cycle(20_000), RNG.normal(size=20_000)
    around = np.array([1 if b == a + 1 else -1 for a, b in X.cells(1)])
    assert ss.decompose(X, 1, x).harmonic == pytest.approx(around * (around @ x) / len(x), abs=1e-11)


@pytest.mark.parametrize("size", [1e-200, 1e200])
def test_the_shares_do_not_depend_on_the_unit(size):
    assert ss.decompose(ss.catalog.cycle(3), 1, [size, 0, 0]).shares["harmonic"] == pytest.approx(1 / 3)


def test_no_flow_has_no_shares():
    parts = ss.decompose(TORUS, 1, {})
    assert (list(parts.shares.values()), parts.residual) == ([0, 0, 0], 0)


def test_a_solver_that_falls_short_gives_a_warning(monkeypatch):
    for name in ("_LARGEST_DENSE", "_MOST_ITERATIONS", "_MOST_REFINEMENTS"):
        monkeypatch.setattr(solver, name, 0)
    with pytest.warns(UserWarning, match="residual"):
        ss.decompose(TORUS, 1, range(TORUS.f_vector[1]))


def test_symbolic_weights_are_named():
    with pytest.raises(ss.ExpressionError, match="symbols w"):
        ss.decompose(TORUS.weighted({1: sp.Symbol("w", positive=True)}), 1, {})
