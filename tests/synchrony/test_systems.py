"""Colorings, balance and the search for systems in the notation of chains."""

import itertools
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
import sympy as sp
from generators import complexes, weighted
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from system_generators import sums_of_terms

import simplex_sym as ss
from simplex_sym.synchrony.coupling_classes import pattern_of
from simplex_sym.synchrony.search import classes, tree
from simplex_sym.synchrony.search.network import balanced
from simplex_sym.synchrony.vectors import all_colorings, unrelated

B, Bt = ss.boundary, ss.coboundary
f, g, F, H = map(ss.OddFunction, "fgFH")
D = ss.SimplicialComplex([[1, 2, 3], [1, 3, 4]])
SHAPES = ss.catalog.path(3), ss.catalog.cycle(3), ss.catalog.cycle(4), ss.catalog.simplex(2), D, ss.catalog.sphere(2)
SMALL = st.sampled_from(SHAPES) | complexes(vertices=4)


def every_coloring(G):
    dims = G.dim if isinstance(G.dim, tuple) else (G.dim,)
    return list(map(unrelated, itertools.product(*(all_colorings(G.complex.f_vector[d]) for d in dims))))


@st.composite
def small_systems(draw, most):
    X = draw(SMALL | weighted(SMALL, (1, 1, 2)))
    dims = draw(st.lists(st.integers(0, X.dim), min_size=1, max_size=2))
    assume(np.prod([len(all_colorings(X.f_vector[d])) for d in set(dims)]) <= most)
    return draw(sums_of_terms(X, dims))


@settings(max_examples=30)
@given(small_systems(most=150))
def test_the_search_equals_trying_all_colorings_with_the_prover(G):
    invariant = {K for K in every_coloring(G) if ss.prove_invariant(G, ss.Coloring(G.complex, G.dim, K))}
    assert {K.vector for K in ss.invariant_subspaces(G)} == invariant
    for K in every_coloring(G)[::7]:
        balance = ss.is_balanced(G, K)
        assert bool(balance) == (K in invariant)
        assert balance or balance.reason


@settings(max_examples=120)
@given(small_systems(most=5000), st.booleans())
def test_every_route_of_the_search_finds_the_balanced_colorings_in_whole_orbits(G, by_linear_algebra):
    network = pattern_of(G).network
    with pytest.MonkeyPatch.context() as patch:
        if by_linear_algebra:
            patch.setattr(tree, "SMALL", 0)
            patch.setattr(classes, "TRIED", 1)
        lattice = ss.invariant_subspaces(G)
    assert {K.vector for K in lattice} == {K for K in every_coloring(G) if balanced(network, K)}
    assert sum(map(len, lattice.orbits)) == len(lattice)
    assert lattice.join(lattice[0], lattice[-1]) == lattice[-1]
    assert ss.balanced_closure(G, [0] * G.shape[0]) == lattice[0]


def linear_system(X):
    x = ss.chain(X, 0, "x")
    return ss.system({x: g(x) - B(Bt(x))})


def test_the_published_counts_for_a_matrix():
    """Neuberger, Sieben and Swift."""
    pairs = list(itertools.combinations(range(5), 2))
    petersen = ss.SimplicialComplex((a, b) for a, b in itertools.combinations(pairs, 2) if not {*a} & {*b})
    assert len(ss.invariant_subspaces(linear_system(petersen))) == 240
    # The buckyball has a vertex for each end of each edge of the icosahedron, the dual of the dodecahedron.
    faces = [set(face) for face in ss.catalog.dodecahedron().cells(2)]
    ends = [(a, b) for a, b in itertools.permutations(range(12), 2) if faces[a] & faces[b]]
    buckyball = ss.SimplicialComplex(
        (p, q) for p, q in itertools.combinations(ends, 2) if p == q[::-1] or (p[0] == q[0] and (p[1], q[1]) in ends)
    )
    assert buckyball.f_vector == (60, 90)
    assert len(ss.invariant_subspaces(linear_system(buckyball))) == 1244


def across_dimensions(n):
    u, v = ss.chain(ss.catalog.cycle(n), 0, "u"), ss.chain(ss.catalog.cycle(n), 1, "v")
    return ss.system({u: F(u, B(v)), v: H(v, Bt(u))})


def test_exotic_spaces_are_those_that_no_subgroup_fixes():
    u, v = ss.chain(D, 0, "u"), ss.chain(D, 1, "v")
    G = ss.system({u: B(v), v: f(Bt(u)) + B(g(Bt(v)))})
    lattice, maps = ss.invariant_subspaces(G), [np.array(G.action(s), int) for s in ss.automorphisms(G.complex)]
    maps += [-S for S in maps]

    def is_fixed_space(K):
        E = np.array(K.basis, int)
        equations = np.vstack([S - np.eye(9) for S in maps if np.array_equal(S @ E, E)])
        return 9 - np.linalg.matrix_rank(equations) == K.rank

    assert list(lattice.exotic) == [K for K in lattice if not is_fixed_space(K)]
    assert 0 < len(lattice.exotic) < len(lattice)


def test_orbits_respect_data():
    X = ss.catalog.cycle(4)
    x, c = ss.chain(X, 0, "x"), ss.chain(X, 1, "c", values={(1, 2): 2, (2, 3): 1, (3, 4): 2, (1, 4): 1}, oriented=False)
    G = ss.system({x: g(x) + B(c * f(Bt(x)))})
    assert {len(orbit) for orbit in ss.invariant_subspaces(G).orbits if orbit[0].vector == (1, 1, 2, 2)} == {1}


def test_an_executor_finds_the_same():
    x = ss.chain(D, 0, "x")
    for G in across_dimensions(5), ss.system({x: B(sp.cos(Bt(x)), signed=False)}):
        with ProcessPoolExecutor(1) as executor:
            assert ss.invariant_subspaces(G, executor=executor) == ss.invariant_subspaces(G)


def test_opposite_frequencies_allow_opposite_phases():
    X = ss.catalog.path(3)
    x, omega = ss.chain(X, 0, "x"), ss.chain(X, 0, "omega", values=[1, 0, -1])
    assert (1, 0, -1) in ss.invariant_subspaces(ss.system({x: omega - B(sp.sin(Bt(x)))}))
    G = ss.system({x: F(x, ss.chain(X, 0, "omega", values=[1, 2, -1]))})
    assert ss.is_balanced(G, [1, 2, -1])
    assert not ss.is_balanced(G, [1, 2, 1])


def test_a_failure_names_the_equation_and_the_induced_colors():
    assert str(ss.is_balanced(across_dimensions(3), {0: [1, 1, 1], 1: [1, 2, 3]})) == (
        "not balanced: [1] and [2] have equal colors, but for the class of F(u0, u1) in the equation for u and the "
        "induced color (u[1], -v[1,2] - v[1,3]) their counts are 1 and 0"
    )


def test_nested_terms_are_refused_with_the_remedy():
    x = ss.chain(D, 1, "x")
    with pytest.raises(ss.HypothesisError, match="prove_invariant"):
        ss.invariant_subspaces(ss.system({x: Bt(sp.sin(B(x**3)))}))
    assert len(ss.invariant_subspaces(ss.system({x: ss.mean(x) - f(x)}))) > 1


def test_a_quotient_has_a_variable_for_each_color_of_each_chain():
    X = ss.catalog.path(2)
    u, v, w = ss.chain(X, 0, "u"), ss.chain(X, 1, "v"), ss.chain(X, 0, "w")
    G, K = ss.system({u: B(v), v: f(Bt(w)), w: F(u, w)}), ss.Coloring(X, (0, 1), {0: [1, -1], 1: [1]})
    Q = ss.quotient(G, K)
    p, q, r = Q.variables
    assert list(Q.rhs) == [-q, -f(2 * r), F(p, r)]
    assert G(K.basis_in(G) * sp.Matrix([p, q, r])) == K.basis_in(G) * Q.rhs
    assert ss.prove_invariant(G, K.equations(G))


def test_a_coloring_of_several_dimensions():
    K = ss.Coloring(D, (0, 2), {0: [1, 2, 1, 0], 2: {(1, 3, 2): 1, (1, 3, 4): 1}})
    assert (K.vector, K.dim, K[3], K[3, 1, 4], K.on(2).vector) == ((1, 2, 1, 0, 3, -3), (0, 2), 1, 3, (1, -1))
    for d, colors in ((2, 0), [1] * 6), ((0, 2), [1] * 5), ((0, 2), {0: [1] * 4}), ((), []):
        with pytest.raises(ss.SimplexSymError):
            ss.Coloring(D, d, colors)
