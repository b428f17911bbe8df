"""Cell complexes: polygons, products and boundary matrices."""

import itertools
import pickle

import numpy as np
import pytest
import sympy as sp
from generators import complexes, polygonal_complexes, relabellings
from hypothesis import given, settings
from hypothesis import strategies as st

import simplex_sym as ss
from simplex_sym import catalog

DISC = ss.from_boundaries([[-1, -1], [1, 1]], [[1], [-1]])
HEMICUBE = ss.CellComplex([[1, 2, 3, 4], [1, 2, 4, 3], [1, 3, 2, 4]])


def boundaries(X):
    return [X.boundary(d) for d in range(1, X.dim + 1)] or [X.boundary(1)]


@settings(max_examples=40)
@given(complexes(), st.data())
def test_simplices_behave_the_same_as_cells(X, data):
    Y = ss.from_boundaries(*boundaries(X), vertices=X.vertices, vertex_order=X.vertex_order)
    sigma, group = data.draw(relabellings(X)), ss.automorphisms(X)
    assert boundaries(Y.relabel(sigma)) == boundaries(X.relabel(sigma))
    assert ss.automorphisms(Y).order == group.order
    for d in range(X.dim + 1):
        assert Y.orientations(d) == X.orientations(d)
        assert (
            [Y.locate(s) for s in X.cells(d)]
            == [X.locate(s) for s in Y.cells(d)]
            == [(i, 1) for i in range(X.f_vector[d])]
        )
        assert ss.sign_matrix(Y, sigma, d) == ss.sign_matrix(X, sigma, d)
        assert all(ss.symmetry_matrix(Y, tau, d) == ss.symmetry_matrix(X, tau, d) for tau in group.generators)


def test_triangles_as_polygons_have_the_simplicial_matrices():
    assert boundaries(ss.CellComplex(catalog.torus().facets)) == boundaries(catalog.torus())


@settings(max_examples=40)
@given(polygonal_complexes(), st.data())
def test_the_symmetries_are_the_permutations_that_keep_the_polygons(X, data):
    def shapes(sigma):
        cells = (cell for d in (1, 2) for cell in X.cells(d))
        return {frozenset(frozenset((sigma[c[k - 1]], sigma[c[k]])) for k in range(len(c))) for c in cells}

    permutations = [dict(zip(X.vertices, images, strict=True)) for images in itertools.permutations(X.vertices)]
    assert ss.automorphisms(X).order == sum(shapes(sigma) == shapes(permutations[0]) for sigma in permutations)
    sigma = data.draw(relabellings(X))
    assert X.relabel(sigma).relabel({w: v for v, w in sigma.items()}) == X == pickle.loads(pickle.dumps(X))
    assert (X.boundary(1) * X.boundary(2)).is_zero_matrix


def test_a_polygon_is_found_from_any_start_and_in_either_direction():
    X = ss.CellComplex([[1, 2, 3, 4]], basis={2: [(2, 1, 4, 3)]})
    assert [X.locate(cell) for cell in [(3, 2, 1, 4), (2, 3, 4, 1), {1, 2, 3, 4}]] == [(0, 1), (0, -1), (0, -1)]
    with pytest.raises(ss.ComplexError, match=r"go around as \(1, 4, 3, 2\)"):
        X.locate((1, 3, 2, 4))


def test_polygons_on_the_same_vertices_stay_apart():
    assert str(ss.homology(HEMICUBE, 1)) == "Z/2"
    assert ss.automorphisms(HEMICUBE).order == 24
    assert ss.verify(HEMICUBE, dim=2).ok
    assert ss.barycentric_subdivision(HEMICUBE).f_vector == (13, 36, 24)


def test_where_vertices_do_not_determine_the_cells_symmetries_say_so():
    for ask in (lambda: ss.automorphisms(DISC), lambda: ss.symmetry_matrix(DISC, "(1 2)", 1)):
        with pytest.raises(ss.HypothesisError, match=r"\[1,2\] and \[1,2;2\] have the same boundary"):
            ask()
    with pytest.raises(ss.ComplexError, match="2 cells have the vertices"):
        DISC.locate((1, 2), 1)
    assert {p.statement for p in ss.verify(DISC) if p.status != "proved"} == {
        "Lemma 6.2", "Lemma 6.3", "Theorem 6.6", "Lemma 6.7", "Lemma 6.8"
    }  # fmt: skip
    assert ss.betti_numbers(ss.barycentric_subdivision(DISC)) == (1, 0, 0)


@pytest.mark.parametrize(
    ("X", "f_vector", "betti", "order"),
    [
        (catalog.cube(), (8, 12, 6), (1, 0, 1), 48),
        (catalog.dodecahedron(), (20, 30, 12), (1, 0, 1), 120),
        (catalog.square_torus(3, 5), (15, 30, 15), (1, 2, 1), 60),
        (catalog.cubical_torus(3), (27, 81, 81, 27), (1, 3, 3, 1), 6**3 * 6),
        (ss.product(*[catalog.path(2)] * 4), (16, 32, 24, 8, 1), (1, 0, 0, 0, 0), 384),
        (ss.product(catalog.simplex(2), catalog.path(2)), (6, 9, 5, 1), (1, 0, 0, 0), 12),
    ],
)
def test_known_complexes(X, f_vector, betti, order):
    assert (X.f_vector, ss.betti_numbers(X), ss.automorphisms(X).order) == (f_vector, betti, order)
    assert ss.from_boundaries(*boundaries(X), vertices=X.vertices) == X
    assert ss.verify(X, statements=["5.7", "6.2", "6.3", "6.7"]).ok


@pytest.mark.parametrize("X", [catalog.square_torus(3, 4), catalog.cubical_torus(3)])
def test_constant_chains_are_harmonic_on_the_tori(X):
    assert all((ss.laplacian(X, d) * sp.ones(n, 1)).is_zero_matrix for d, n in enumerate(X.f_vector))


def test_the_weight_of_a_product_is_the_product_of_the_weights():
    X = ss.product(catalog.path(2).weighted({0: [2, 3], 1: 5}), catalog.path(2).weighted({1: 7}))
    assert [X.weights(d) for d in range(3)] == [(2, 2, 3, 3), (5, 5, 14, 21), (35,)]
    assert X.cells(2) == (((1, 1), (2, 1), (2, 2), (1, 2)),)


def test_boundary_matrices_may_be_of_any_library():
    X = catalog.cube()
    for kind in (
        X.sparse_boundary,
        lambda d: ss.to_scipy(X, d),
        lambda d: np.array(X.boundary(d), float),
        lambda d: X.boundary(d).tolist(),
    ):
        assert ss.from_boundaries(kind(1), kind(2)) == X


def test_a_boundary_matrix_may_be_a_data_frame():
    assert ss.from_boundaries(pytest.importorskip("pandas").DataFrame([[-1], [1]])).cells(1) == ((1, 2),)


def filled(X):
    """The boundary matrices of a surface, and one cell inside it."""
    return (*boundaries(X), ss.hodge(X, X.dim).harmonic_basis * sp.ones(ss.betti_numbers(X)[-1], 1))


@pytest.mark.parametrize(
    ("matrices", "message"),
    [
        ((), "at least B_1"),
        (([[0]],), "an edge has −1"),
        (([[1], [1]],), "an edge has −1"),
        (([[-2], [2]],), "only 0, 1 and −1"),
        ((np.array([[-(10**400)], [1]]),), "only 0, 1 and −1"),
        (([[-1], [1]], [[0]]), "is empty"),
        (([[-1], [1]], [[1], [1]]), "as many rows"),
        (([[-1, -1], [1, 1]], [[1], [1]]), "B_1 B_2 is not zero"),
        (([np.eye(2), np.eye(2)],), r"from_boundaries\(\*matrices\)"),
        (filled(ss.skeleton(ss.CellComplex([[1, 2, 3], [4, 5, 6]]), 1)), "several components"),
        (filled(ss.skeleton(ss.CellComplex([[1, 2, 3], [3, 4, 5]]), 1)), "touches itself"),
        (filled(catalog.torus()), "Euler characteristic 0"),
    ],
)
def test_what_is_not_a_regular_complex_is_refused(matrices, message):
    with pytest.raises(ss.SimplexSymError, match=message):
        ss.from_boundaries(*matrices)


@pytest.mark.parametrize("polygons", ["abc", [[1, 2, 1, 3]], [{1, 2, 3, 4}], [1, 2, 3]])
def test_what_is_no_list_of_cycles_is_refused(polygons):
    with pytest.raises(ss.ComplexError):
        ss.CellComplex(polygons)


def test_the_advice_for_a_cone_on_polygons_works():
    with pytest.raises(ss.ComplexError, match="barycentric_subdivision"):
        ss.cone(catalog.cube())
    assert ss.betti_numbers(ss.cone(ss.barycentric_subdivision(catalog.cube()))) == (1, 0, 0, 0)


def test_the_empty_complex_and_single_points():
    assert ss.CellComplex().f_vector == ss.product(ss.CellComplex(), catalog.cube()).f_vector == ()
    assert ss.automorphisms(ss.CellComplex([[1], [2]])).order == 2
