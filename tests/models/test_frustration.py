import networkx as nx
import numpy as np
import pytest
import sympy as sp

import simplex_sym as ss

catalog, models = ss.catalog, ss.models
alpha, K = sp.symbols("alpha K", real=True)
STRIP = ss.SimplicialComplex([[1, 2, 3], [2, 3, 4], [3, 4, 5], [1, 5]])


def test_on_a_graph_the_lag_is_sakaguchis_with_a_strength_and_a_lag_for_each_edge():
    strengths, lags = {(2, 1): K, (2, 3): 5}, {(2, 1): alpha}
    G = models.kuramoto(catalog.path(3), frequencies={3: 7}, up=strengths, up_lag=lags)
    a, b, c = G.variables
    expected = [K * sp.sin(b - a - alpha), K * sp.sin(a - b - alpha) + 5 * sp.sin(c - b), 7 + 5 * sp.sin(b - c)]
    assert ss.prove_equal(G.rhs, sp.Matrix(expected))


def test_the_right_hand_side_is_that_of_simplicial_kuramoto_with_the_opposite_lags():
    theirs = pytest.importorskip("simplicial_kuramoto.integrators")
    rng, X = np.random.default_rng(0), STRIP
    w = {d: rng.uniform(0.5, 2, n) for d, n in enumerate(X.f_vector)}
    graph = nx.Graph()
    graph.add_nodes_from((v, {"weight": 1 / x}) for v, x in zip(X.vertices, w[0], strict=True))
    graph.add_weighted_edges_from((*edge, 1 / x) for edge, x in zip(X.cells(1), w[1], strict=True))
    Y = pytest.importorskip("simplicial_kuramoto.simplicial_complex").SimplicialComplex(
        graph, faces=X.cells(2), face_weights=1 / w[2]
    )
    X, (below, omega, above), theta = X.weighted(w), (rng.normal(size=n) for n in X.f_vector), rng.normal(size=8)
    G = models.kuramoto(X, 1, frequencies=omega, down=2, up=3, down_lag=below, up_lag=above)
    right = theirs.edge_simplicial_kuramoto(0, theta, Y, -below, -omega, -above, sigma_up=3, sigma_down=2)
    assert np.allclose(ss.lambdify_field(G)(0, theta), right)
    right = theirs.node_simplicial_kuramoto(0, theta[:5], Y, alpha_1=-0.4)
    assert np.allclose(ss.lambdify_field(models.kuramoto(X, lag=0.4))(0, theta[:5]), right)


@pytest.mark.parametrize("d", [0, 1, 2])
def test_a_lag_of_zero_gives_the_vector_field_back(d):
    options = {"frequencies": range(STRIP.f_vector[d]), "down": range(len(STRIP.cells(d - 1))), "up": K}
    plain = models.kuramoto(STRIP, d, **options)
    assert isinstance(plain, ss.VectorField)
    assert models.kuramoto(STRIP, d, lag=1, down_lag=0, up_lag=0.0, **options) == plain
    assert ss.prove_equal(models.kuramoto(STRIP, d, lag=alpha, **options).subs({alpha: 0}), plain)


def test_each_term_takes_its_own_lag_before_the_common_one():
    assert models.kuramoto(STRIP, 1, lag=alpha, down_lag=0) == models.kuramoto(STRIP, 1, up_lag=alpha)
    assert not ss.prove_equal(models.kuramoto(STRIP, 1, down_lag=1), models.kuramoto(STRIP, 1, up_lag=1))


def test_a_frustrated_edge_does_not_feel_the_orientation_of_its_triangles():
    turned = ss.SimplicialComplex(STRIP.facets, basis={2: [(2, 1, 3), (2, 3, 4), (3, 5, 4)]})
    G, H = (models.kuramoto(X, 1, lag=alpha, up_lag={(1, 2, 3): 1}) for X in (STRIP, turned))
    assert ss.prove_equal(G, H)


def test_frequencies_keep_their_orientation_and_may_be_named_omega():
    omega = sp.Symbol("omega")
    G = models.kuramoto(catalog.path(3), 1, frequencies={(2, 1): omega}, coupling=0, lag=1)
    assert list(G([0, 0])) == [-omega, 0]


def test_two_oscillators_in_step_turn_more_slowly_by_the_sine_of_the_lag():
    run = ss.simulate(models.kuramoto(catalog.path(2), frequencies=1, lag=sp.pi / 6), [0, 1], [0, 20, 21])
    assert run["theta"][2] - run["theta"][1] == pytest.approx([0.5, 0.5])
    assert models.order_parameters(run).phases == pytest.approx([np.cos(0.5), 1, 1])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lag": [1, 2]}, "down_lag= or up_lag="),
        ({"lag": "alpha"}, "lag: 'alpha' is text"),
        ({"lag": 1j}, "lag must be real"),
        ({"up_lag": np.nan}, "up_lag.*finite"),
        ({"up_lag": [1]}, "up_lag has 1 entry, but needs 2"),
        ({"lag": 1, "up": {(1, 2): 1}}, r"up lacks \[2,3\]"),
        ({"lag": 1, "frequencies": sp.sin}, "frequencies must be numbers or parameters"),
    ],
)
def test_a_bad_lag_is_named(options, message):
    with pytest.raises(ss.SimplexSymError, match=message):
        models.kuramoto(catalog.path(3), **options)
