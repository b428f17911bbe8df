import itertools

import numpy as np
import pytest
import sympy as sp

import simplex_sym as ss

catalog, models = ss.catalog, ss.models
SQUARE_TORUS = ss.product(catalog.cycle(3), catalog.cycle(4))


def harmonic_signs(X):
    """The harmonic 1-chains with every entry ±1. Each is fixed by its entries at the pivots of a basis."""
    rows, pivots = sp.Matrix.hstack(*ss.laplacian(X, 1).nullspace()).T.rref()
    chains = (sp.Matrix([signs]) * rows for signs in itertools.product([1, -1], repeat=len(pivots)))
    return [h.T for h in chains if all(abs(x) == 1 for x in h)]


def settled(X, start):
    run = ss.simulate(
        models.stuart_landau(X, 1, sigma=1 - 0.5j), {"u": start.real, "v": start.imag}, [0, 30], rtol=1e-7
    )
    return run["u"][-1] + 1j * run["v"][-1]


def test_the_two_real_chains_are_the_parts_of_the_complex_equation():
    X = catalog.diamond().weighted({1: [1, 2, 3, 4, 5]})
    u, v = np.random.default_rng(0).normal(size=(2, 5))
    w, L = u + 1j * v, np.array(ss.laplacian(X, 1), float)
    right = (1 + 4.3j) * w - (1 + 1.1j) * abs(w) ** 2 * w - (2 - 0.5j) * L @ (abs(w) ** 2 * w)
    for rotating, turn in ((False, 0), (True, 3.2j)):
        fun = ss.lambdify_field(models.stuart_landau(X, 1, sigma=2 - 0.5j, rotating=rotating))
        assert np.allclose([1, 1j] @ fun(0, [*u, *v]).reshape(2, 5), right - turn * w)


def test_the_edges_of_the_square_torus_can_synchronize_and_do():
    chains = harmonic_signs(SQUARE_TORUS)
    assert len(chains) == 4
    G, h = models.stuart_landau(SQUARE_TORUS, 1, sigma=1 - 0.5j), chains[0]
    assert ss.prove_invariant(G, sp.diag(h, h))
    h = np.array(h, float).ravel()
    kick = [1, 1j] @ np.random.default_rng(0).normal(scale=0.1, size=(2, len(h)))
    # The two directions of the torus can differ by a phase, which no term feels. So the kick leaves that out.
    kick -= np.array(ss.hodge(SQUARE_TORUS, 1).R, float) @ kick
    w = h * settled(SQUARE_TORUS, h + kick)
    assert abs(w) == pytest.approx(1, abs=1e-4)
    assert abs(w - w[0]).max() < 0.02 < abs(kick).max() / 5


def test_the_edges_of_the_seven_vertex_torus_cannot_synchronize():
    X = catalog.torus()
    assert ss.betti_numbers(X)[1] == 2
    assert harmonic_signs(X) == []
    for start in np.random.default_rng(0).choice([1, -1], (2, 21)):
        squares = settled(X, start + 0j) ** 2  # These would be equal for states that differ only in sign.
        assert abs(squares - squares[0]).max() > 1


def test_the_master_stability_block_has_its_trace_and_determinant():
    mode = sp.Symbol("Lambda", positive=True)
    G = models.stuart_landau(catalog.path(2).weighted({1: mode / 2}), sigma=1 - sp.I / 2, rotating=True)
    state = G.point({"u": 1})
    assert G(state).is_zero_matrix
    across = sp.diag(*[sp.Matrix([1, -1])] * 2)
    block = across.T * G.rhs.jacobian(G.variables).subs(dict(zip(G.variables, state, strict=True))) * across / 2
    assert sp.expand(block.trace()) == -2 - 4 * mode
    assert sp.expand(block.det() - 3 * mode * (25 * mode + 6) / 20) == 0


def test_a_symbol_in_a_complex_parameter_is_real():
    p, q = sp.symbols("p q")
    G = models.stuart_landau(catalog.path(2), sigma=p + sp.I * q)
    assert G.parameters == {p, q}
    assert ss.prove_equal(G.subs({p: 1, q: -2}), models.stuart_landau(catalog.path(2), sigma=1 - 2j))


def test_the_rotating_frame_stops_a_circle_of_any_radius():
    G = models.stuart_landau(catalog.path(2), growth=8 + 3j, saturation=2 - 5j, rotating=True)
    assert G({"v": 2}).is_zero_matrix


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rotating": True, "saturation": 1j}, "no oscillation to turn with"),
        ({"rotating": True, "growth": -1}, "no oscillation to turn with"),
        ({"rotating": "yes"}, "True or False"),
        ({"sigma": [1, 2]}, "sigma is one number"),
        ({"sigma": complex("nan")}, "sigma.*finite"),
    ],
)
def test_a_bad_parameter_is_named(options, message):
    with pytest.raises(ss.SimplexSymError, match=message):
        models.stuart_landau(catalog.path(2), **options)
