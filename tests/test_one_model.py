"""Every tool reads the same model, on weighted and polygonal complexes too."""

import copy
import dataclasses
import pickle
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
import sympy as sp
from generators import complexes, polygonal_complexes, relabellings, weighted
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import simplex_sym as ss
from simplex_sym.matrices import linalg
from simplex_sym.synchrony.coupling_classes import pattern_of
from simplex_sym.synchrony.search.modular import PRIME
from simplex_sym.synchrony.search.network import balanced
from simplex_sym.synchrony.vectors import all_colorings

f, g = ss.OddFunction("f"), ss.OddFunction("g")
a, b = sp.symbols("a b", positive=True)
DIAMOND = ss.SimplicialComplex([[1, 2, 3], [1, 3, 4]])
SMALL = complexes(vertices=4) | polygonal_complexes(vertices=5)
SYMBOLIC = (1, 1, a, a, b, a + b, 2 * a)
IRRATIONAL = (1, 2, sp.sqrt(2), sp.sqrt(2), 1 + sp.sqrt(2))


def field(X, d, **couplings):
    return ss.VectorField._quiet(X, d, **couplings)


def by_the_formula(X, d, down, up, x):
    below, here, above = (sp.diag(*X.weights(k)) for k in (d - 1, d, d + 1))
    B, C = X.boundary(d), X.boundary(d + 1)
    return B.T * (below.inv() * B * here * x).applyfunc(down) + here.inv() * C * above * (C.T * x).applyfunc(up)


@settings(max_examples=40)
@given(weighted(SMALL, (1, 2, 3, 0.5, sp.sqrt(2))), st.data())
def test_exact_values_floats_and_digits_agree_with_the_formula(X, data):
    d = data.draw(st.integers(0, X.dim))
    G, x = field(X, d, down=sp.sin, up=sp.tanh), sp.Matrix(range(1, X.f_vector[d] + 1)) / 7
    right, start = np.array(by_the_formula(X, d, sp.sin, sp.tanh, x), float).ravel(), np.array(x, float).ravel()
    assert np.allclose(np.array(G(x), float).ravel(), right)
    assert np.allclose(ss.lambdify_field(G)(0, start), right)
    assert np.allclose(ss.lambdify_field(G).jacobian(0, start), np.array(G.jacobian(x), float))
    after = ss.simulate(G, x, [0, 1e-8], digits=18).states[-1]
    assert np.allclose((after.astype(float) - start) / 1e-8, right, atol=1e-5)


@settings(max_examples=60)
@given(st.one_of(weighted(SMALL), weighted(SMALL, SYMBOLIC), weighted(SMALL, IRRATIONAL)), st.data())
def test_balance_invariance_and_the_search_agree_on_all_colorings(X, data):
    d = data.draw(st.integers(0, X.dim))
    assume(X.f_vector[d] <= 5)
    G = field(
        X, d, **data.draw(st.sampled_from([{"down": f, "up": g}, {"down": f, "up": f, "internal": f}, {"up": g}]))
    )
    colorings = all_colorings(X.f_vector[d])
    found = [K for K in colorings if ss.is_balanced(G, K)]
    assert sorted(K.vector for K in ss.invariant_subspaces(G)) == sorted(found)
    # The judge knows nothing of counting: it tries one point of each space, with two polynomials and some weights.
    H = G.subs({f: lambda u: u**5 + 3 * u**3, g: lambda u: u**7 - u, a: sp.Rational(37, 11), b: sp.Rational(5, 13)})
    points = np.array([0, 0.31, 0.77, 0.53, 0.19, 0.95])[np.abs(colorings)] * np.sign(colorings)
    for K, y in zip(colorings, ss.lambdify_field(H)(0, points.T).T, strict=True):
        tied = [0 if not c else np.sign(c) * y[K.index(abs(c))] for c in K]
        assert np.allclose(y, tied, rtol=1e-11, atol=1e-11 * (1 + abs(y).max())) == (K in found)
    for K in [*found[:6], *data.draw(st.lists(st.sampled_from(colorings), max_size=3))]:
        assert bool(ss.prove_invariant(G, ss.Coloring(X, d, K))) == (K in found)


SIX_OR_SEVEN = [
    (ss.catalog.path(6), 0),
    (ss.catalog.path(7), 0),
    (ss.catalog.cycle(6), 0),
    (ss.catalog.cycle(7), 1),
    (ss.catalog.octahedron(), 0),
    (ss.catalog.tetrahedron(), 1),
    (ss.catalog.cube(), 2),
    (ss.CellComplex([[1, 2, 3, 4], [3, 4, 5]]), 1),
]


@pytest.mark.parametrize(("X", "d"), SIX_OR_SEVEN)
@settings(max_examples=4)
@given(st.data())
def test_the_search_misses_nothing_where_its_linear_algebra_meets_a_jacobian_that_is_not_symmetric(X, d, data):
    own = data.draw(st.lists(st.sampled_from([1, 2, 2, a]), min_size=X.f_vector[d], max_size=X.f_vector[d]))
    X = data.draw(st.sampled_from([X.weighted({d: own}), X.weighted("normalized")]))
    G = field(X, d, down=f, up=data.draw(st.sampled_from([f, g])))
    network = pattern_of(G).network
    right = [K for K in all_colorings(network.size) if balanced(network, K)]
    assert sorted(K.vector for K in ss.invariant_subspaces(G)) == sorted(right)


@pytest.mark.parametrize("X", [ss.catalog.grid_graph(3, 4), ss.catalog.klein_bottle(), ss.catalog.path(30)])
def test_full_synchrony_is_listed_whatever_the_weights(X):
    n = X.f_vector[0]
    for Y in (X.weighted("normalized"), X.weighted({0: range(1, n + 1)})):
        assert (1,) * n in ss.invariant_subspaces(ss.VectorField(Y, 0, up=f))


@settings(max_examples=10)
@given(weighted(SMALL, (1, 2, 3, a)))
def test_every_statement_holds_with_weights_and_polygons(X):
    assume(len(X.vertices) <= 4 or X.dim == 2)
    statements = [
        "2.2",
        "2.6",
        "3.2",
        "3.5",
        "3.8",
        "4.1",
        "4.3",
        "4.5",
        "4.8",
        "5.7",
        "6.2",
        "6.3",
        "6.6",
        "6.7",
        "6.8",
    ]
    assert ss.verify(X, statements=statements + ["5.6", "7.1", "7.7"] * (len(X.vertices) <= 4)).ok


@settings(max_examples=25)
@given(weighted(SMALL, SYMBOLIC), st.data())
def test_a_relabelling_carries_the_weights_along(X, data):
    sigma, d = data.draw(relabellings(X)), data.draw(st.integers(0, X.dim))
    G = field(X, d, down=f, up=g)
    assert ss.prove_conjugate(G, G.relabel(sigma), ss.sign_matrix(X, sigma, d))


def test_a_weight_in_the_terms_reaches_the_integrator_and_the_search():
    G = ss.VectorField(ss.catalog.path(3), 0, up=sp.sin)
    heavier = linalg.rational(sp.diag(2, 1))
    G.terms = tuple(dataclasses.replace(term, outer=term.outer * heavier) for term in G.terms)
    H = ss.VectorField(G.complex.weighted({1: [2, 1]}), 0, up=sp.sin)
    assert np.allclose(ss.lambdify_field(G)(0, [1, 2, 4]), ss.lambdify_field(H)(0, [1, 2, 4]))
    assert [K.vector for K in ss.invariant_subspaces(G)] == [K.vector for K in ss.invariant_subspaces(H)]
    assert not ss.is_balanced(G, [1, 2, 1])


@pytest.mark.parametrize(
    ("light", "heavy"),
    [
        ((1, 1), 2),
        ((0.1, 0.2), 0.3),
        ((1 / sp.E, sp.E**2), (1 + sp.E**3) / sp.E),
        ((a, b), a + b),
        ((sp.sqrt(2), sp.sqrt(8)), sp.sqrt(18)),
        ((1 / (1 + a), a / (1 + a)), 1),
    ],
)
def test_balance_adds_weights_up_exactly(light, heavy):
    star = ss.SimplicialComplex([[1, 3], [1, 4], [2, 5]])
    colors, inner = [1, 1, 2, 2, 2], {3: light[0], 4: light[1], 5: heavy}
    G = ss.VectorField(star.weighted({0: inner, 1: [*light, heavy]}), 0, up=f)
    assert ss.is_balanced(G, colors)
    assert colors in ss.invariant_subspaces(G)
    failure = ss.is_balanced(ss.VectorField(star.weighted({0: inner, 1: [*light, 2 * heavy]}), 0, up=f), colors)
    assert sp.simplify(failure.counts[1] - 2 * failure.counts[0]) == 0 != failure.counts[0]


def test_weights_whose_relations_are_not_known_are_left_to_the_prover():
    G = ss.VectorField(ss.catalog.path(3).weighted({1: [sp.log(6), sp.log(2) + sp.log(3)]}), 0, up=f)
    with pytest.raises(ss.HypothesisError, match="prove_invariant"):
        ss.invariant_subspaces(G)
    assert ss.prove_invariant(G, ss.Coloring(G.complex, 0, [1, 2, 1])).status != "refuted"


@pytest.mark.parametrize("weight", [PRIME, PRIME + 1, sp.Rational(1, PRIME), 10**40])
def test_the_searchs_prime_hides_no_space_and_adds_none(weight):
    X = ss.catalog.cycle(5).weighted({0: [weight, 1, 1, 1, 1]})
    G = ss.VectorField(X, 0, up=f)
    assert sorted(K.vector for K in ss.invariant_subspaces(G)) == sorted(
        K for K in all_colorings(5) if ss.is_balanced(G, K)
    )


@pytest.mark.parametrize("X", [ss.catalog.icosahedron(), ss.catalog.square_torus(3), ss.catalog.dodecahedron()])
def test_one_weight_for_each_dimension_changes_no_lattice(X):
    """These are large enough for the search's linear algebra."""
    plain, heavy = (ss.VectorField(Y, 1, down=f, up=g) for Y in (X, X.weighted({0: 3, 1: 0.7, 2: a})))
    assert [K.vector for K in ss.invariant_subspaces(plain)] == [K.vector for K in ss.invariant_subspaces(heavy)]


def test_a_weighted_search_runs_on_an_executor_and_has_the_weighted_orbits():
    G = ss.VectorField(ss.catalog.cube().weighted({0: {1: 2, 8: 2}}), 1, down=f, up=g)
    with ProcessPoolExecutor(2) as pool:
        lattice = ss.invariant_subspaces(G, executor=pool)
    assert lattice == ss.invariant_subspaces(G)
    assert all(ss.automorphisms(G.complex).order % len(orbit) == 0 for orbit in lattice.orbits)


WEIGHTED = [DIAMOND.weighted({0: [1, 2, 1, 3], 1: [1, 1, 2, w, 3], 2: [2, 5]}) for w in (4, a)]


@pytest.mark.parametrize("X", WEIGHTED)
def test_realization_and_the_conjugate_forms(X):
    G, (p, q) = ss.VectorField(X, 1, down=f, up=g), sp.symbols("p q")
    assert ss.realize(X, 1, up=ss.Map([p, q], [q**2, p - q])).proof
    assert ss.decouple(G).proof
    assert all(form.proof for form in ss.conjugate_forms(G))
    assert ss.prove_equal(ss.canonical(G), G)
    laplacian = X.boundary(2).T * sp.diag(*X.weights(1)).inv() * X.boundary(2) * sp.diag(2, 5)
    assert ss.prove_equal(ss.invertible_laplacian(X, 1, "up"), laplacian)


@pytest.mark.parametrize("X", WEIGHTED)
def test_fixed_points_and_inertia(X):
    G = ss.VectorField(X, 1, up=lambda u: u - u**3)
    points = ss.fixed_points(G)
    assert len(points) == 9
    for fixed in points[:3]:
        assert sp.simplify(G(fixed.point)).is_zero_matrix
        assert sp.simplify(ss.hodge(X, 1).Q * fixed.point - fixed.point).is_zero_matrix
        assert ss.inertia(G, fixed.point) == (fixed.inertia[0], 3, fixed.inertia[2])


@pytest.mark.parametrize("X", WEIGHTED)
def test_a_quotient_keeps_the_weights_as_parameters(X):
    G = ss.VectorField(X, 1, down=f)
    Q = ss.quotient(G, [1, 2, 3, 4, 5])
    assert Q.parameters == G.parameters
    assert ss.prove_equal(Q.subs({a: 7}), G.subs({a: 7}))


@pytest.mark.parametrize("weight", [a, sp.sqrt(2)])
def test_results_with_symbolic_weights_can_be_pickled_and_copied(weight):
    G = ss.VectorField(ss.catalog.path(3).weighted({1: [1, weight]}), 0, up=f)
    for result in (ss.prove_exact(G), ss.quotient(G, [1, 2, 3]), ss.verify(G.complex, statements="2.2"), G):
        assert str(pickle.loads(pickle.dumps(result))) == str(copy.deepcopy(result)) == str(result)
    assert ss.prove_equal(pickle.loads(pickle.dumps(ss.quotient(G, [1, 2, 3]))), G)


def test_a_realization_names_no_variable_like_a_weight():
    X, p = ss.catalog.path(2).weighted({0: sp.symbols("w1 w2", positive=True)}), sp.Symbol("p")
    assert str(ss.realize(X, 0, up=ss.Map([p], [p])).system.variables) == "(p, ww1)"


def test_exact_means_a_gradient_for_the_weights():
    G = ss.VectorField(WEIGHTED[0], 1, down=sp.sin)
    assert ss.prove_exact(G)
    assert not ss.prove_exact(ss.Map(G.variables, G.rhs))
    assert "times its weight" in str(ss.prove_exact(G.replace(up=ss.Map([a, b], [b, -a]))).counterexample)


@pytest.mark.parametrize("size", [3, 5])
def test_the_potential_of_a_run_grows_by_the_weighted_speed(size):
    """The larger one is not expanded."""
    X = ss.catalog.square_torus(size).weighted("normalized").weighted({2: range(1, size**2 + 1), 1: {(1, 2): 5}})
    G = ss.models.kuramoto(X, 1, frequencies=1, coupling=0.1)
    run = ss.simulate(G, np.cos(np.arange(X.f_vector[1])), [0, 1e-6])
    speed = ss.lambdify_field(G)(0, run.states[0])
    assert np.diff(run.potential())[0] / 1e-6 == pytest.approx(np.array(X.weights(1), float) @ speed**2, rel=1e-4)


@pytest.mark.parametrize("digits", [None, 20])
def test_the_parts_of_a_run_are_orthogonal_for_the_weights(digits):
    X = ss.CellComplex([[1, 2, 3, 4], [4, 5], [5, 1]]).weighted({1: [1, 2, 3, 4, 5, 6]})
    parts = ss.simulate(ss.models.consensus(X, 1), range(6), [0, 0.1], digits=digits).parts()
    for part, E in zip(parts, (ss.hodge(X, 1).P, ss.hodge(X, 1).Q, ss.hodge(X, 1).R), strict=True):
        assert np.allclose(part.states[0].astype(float), np.array(E, float) @ np.arange(6))


@pytest.mark.parametrize("digits", [None, 20])
def test_symbolic_weights_need_values_to_be_integrated(digits):
    G = ss.models.kuramoto(WEIGHTED[1], 1, coupling=b)
    with pytest.raises(ss.ExpressionError, match="a, b are still symbolic"):
        ss.simulate(G, [1] * 5, [0, 1], digits=digits)
    with pytest.raises(ss.ExpressionError, match=r"weight of \[2,3\]: -1 is not positive"):
        G.subs({a: -1})
    assert G.subs({a: 4}).complex == WEIGHTED[0]


def test_a_symmetry_that_the_weights_break_is_refuted_with_values_for_them():
    G = ss.VectorField(ss.catalog.path(3).weighted({1: [a, b]}), 0, up=f)
    point = ss.prove_equivariant(G, ss.symmetry_matrix(G.complex, "(1 3)", 0)).counterexample.point
    assert 0 < point[a] != point[b] > 0


def test_kuramoto_agrees_with_the_package_simplicial_kuramoto():
    nx, theirs = pytest.importorskip("networkx"), pytest.importorskip("simplicial_kuramoto.integrators")
    rng, X = np.random.default_rng(0), ss.SimplicialComplex([[1, 2, 3], [2, 3, 4], [3, 4, 5], [1, 5]])
    w = {d: rng.uniform(0.5, 2, n) for d, n in enumerate(X.f_vector)}
    graph = nx.Graph()
    graph.add_nodes_from((v, {"weight": 1 / x}) for v, x in zip(X.vertices, w[0], strict=True))
    graph.add_weighted_edges_from((*edge, 1 / x) for edge, x in zip(X.cells(1), w[1], strict=True))
    Y = pytest.importorskip("simplicial_kuramoto.simplicial_complex").SimplicialComplex(
        graph, faces=X.cells(2), face_weights=1 / w[2]
    )
    X, on_edges, on_vertices = X.weighted(w), rng.normal(size=len(w[1])), rng.normal(size=len(w[0]))
    G = ss.models.kuramoto(X, 1, down=2, up=3)
    right = theirs.edge_simplicial_kuramoto(0, on_edges, Y, sigma_down=2, sigma_up=3)
    assert np.allclose(ss.lambdify_field(G)(0, on_edges), right)
    right = theirs.node_simplicial_kuramoto(0, on_vertices, Y)
    assert np.allclose(ss.lambdify_field(ss.models.kuramoto(X, 0))(0, on_vertices), right)
    run = ss.simulate(G, on_edges, [0, 1])
    assert np.allclose(ss.models.order_parameters(run).total, theirs.compute_order_parameter(Y, run.states.T)[0])
