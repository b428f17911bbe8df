"""The converters, against the real libraries. A library that is not installed skips its tests."""

import sys
import warnings

import numpy as np
import pytest
import sympy as sp

import simplex_sym as ss
from simplex_sym import ComplexError, ShapeError, SimplexSymError, SimplicialComplex, betti_numbers, catalog
from simplex_sym.io.converters import arrays, libraries

LIBRARIES = ["networkx", "xgi", "toponetx", "gudhi"]
MIXED = SimplicialComplex([[1, 2, 3, 4], [4, 5, 6], [6, 7], [7, 1], [9]])
SHAPES = [
    MIXED,
    catalog.klein_bottle(),
    SimplicialComplex([[3668, 5308, 5900]]),
    SimplicialComplex([[1, 2], [2, 3], [1, 3]]),
]


def library(name):
    return pytest.importorskip(name, reason=f"{name} is not installed")


def there_and_back(name, X):
    library(name)
    return getattr(libraries, f"from_{name}")(getattr(libraries, f"to_{name}")(X))


def in_our_order(X, d, matrix, rows, columns):
    """Another library's B_d, whose rows and columns are these simplices, with both sorted into X's bases."""
    ordered = np.zeros(matrix.shape, dtype=int)
    places = [[X.locate(frozenset(s))[0] for s in simplices] for simplices in (rows, columns)]
    ordered[np.ix_(*places)] = matrix
    return ordered.tolist()


@pytest.mark.parametrize("name", ["xgi", "toponetx", "gudhi"])
@pytest.mark.parametrize("X", [*SHAPES, SimplicialComplex([[0], [5]]), SimplicialComplex()], ids=str)
def test_a_complex_comes_back_unchanged(name, X):
    assert there_and_back(name, X) == X


@pytest.mark.parametrize("name", ["networkx", "xgi", "toponetx"])
@pytest.mark.parametrize("labels", [["v2", "v10", "é"], [(0, 0), (0, 1), (1, 0)], [((1,), 2), ((1, 2), 3), ((3,), 4)]])
def test_labels_and_name_come_back(name, labels):
    X = SimplicialComplex([labels[:2], labels[2:]], name="pair")
    Y = there_and_back(name, X)
    assert (Y, Y.name) == (X, "pair")


@pytest.mark.parametrize("name", ["networkx", "xgi"])
def test_labels_with_no_order_come_back(name):
    X = SimplicialComplex([[frozenset({1}), frozenset({2})], [1, "a"], [1, frozenset({2})]])
    assert there_and_back(name, X) == X


@pytest.mark.parametrize("labels", [[1, "a"], [frozenset({1}), frozenset({2})]])
def test_toponetx_is_not_given_labels_that_it_cannot_sort(labels):
    library("toponetx")
    with pytest.raises(ComplexError, match="relabel"):
        libraries.to_toponetx(SimplicialComplex([labels]))


@pytest.mark.parametrize("name", ["networkx", "xgi", "toponetx"])
def test_positions_come_back(name):
    X = SimplicialComplex([[1, 2], [3]], positions={1: (0, 0), 2: (1, 0.5), 3: (2, 2)})
    assert there_and_back(name, X).positions == X.positions


@pytest.mark.parametrize("X", SHAPES, ids=str)
def test_xgi_has_the_same_boundaries(X):
    xgi, S = library("xgi"), libraries.to_xgi(X)
    for d in range(1, X.dim + 1):
        assert xgi.boundary_matrix(S, d).astype(int).tolist() == X.boundary(d).tolist()
    kernels = [len(L) - np.linalg.matrix_rank(L) for L in (xgi.hodge_laplacian(S, d) for d in range(X.dim + 1))]
    assert tuple(kernels) == betti_numbers(X)


@pytest.mark.parametrize("X", SHAPES, ids=str)
def test_toponetx_has_the_same_boundaries(X):
    library("toponetx")
    S = libraries.to_toponetx(X)
    for d in range(1, X.dim + 1):
        rows, columns, B = S.incidence_matrix(d, index=True)
        assert in_our_order(X, d, B.toarray(), rows, columns) == X.boundary(d).tolist()
    laplacians = (S.hodge_laplacian_matrix(d).toarray() for d in range(X.dim + 1))
    assert tuple(len(L) - np.linalg.matrix_rank(L) for L in laplacians) == betti_numbers(X)


@pytest.mark.parametrize("X", SHAPES, ids=str)
def test_gudhi_has_the_same_betti_numbers_and_boundaries(X):
    library("gudhi")
    tree = libraries.to_gudhi(X)
    tree.compute_persistence(persistence_dim_max=True)
    assert tuple(tree.betti_numbers()) == betti_numbers(X)
    B = X.boundary(X.dim)
    for j, simplex in enumerate(X.simplices(X.dim)):
        sides = {X.locate(side)[0] for side, _ in tree.get_boundaries(list(simplex))}
        assert sides == {i for i in range(B.rows) if B[i, j]}


def test_networkx_has_the_same_incidence_matrix_and_cycles():
    nx = library("networkx")
    graph = nx.petersen_graph()
    graph.add_node(10)
    X = libraries.from_networkx(graph)
    B = nx.incidence_matrix(graph, nodelist=X.vertices, edgelist=X.simplices(1), oriented=True)
    assert (arrays.to_scipy(X, 1) != B).nnz == 0
    assert betti_numbers(X) == (nx.number_connected_components(graph), len(nx.cycle_basis(graph)))
    assert nx.utils.edges_equal(libraries.to_networkx(X).edges, graph.edges)


def test_the_clique_complex_has_networkxs_cliques():
    nx = library("networkx")
    graph = nx.karate_club_graph()
    X = libraries.from_networkx(graph, cliques=True)
    assert set(map(frozenset, X.facets)) == set(map(frozenset, nx.find_cliques(graph)))
    assert X.name == graph.name
    assert libraries.from_networkx(graph, cliques=True, max_dim=2).f_vector == (34, 78, 45)


def test_loops_are_warned_of_and_directions_refused():
    nx = library("networkx")
    with pytest.warns(UserWarning, match="1 loop"):
        assert libraries.from_networkx(nx.MultiGraph([(1, 2), (2, 1), (3, 3)])).facets == ((3,), (1, 2))
    with pytest.raises(ComplexError, match="to_undirected"):
        libraries.from_networkx(nx.DiGraph([(1, 2)]))


def test_a_hypergraph_gives_its_closure_and_a_directed_one_is_refused():
    xgi = library("xgi")
    H = xgi.Hypergraph([[1, 2, 3, 4], [4, 5]])
    H.add_node(9)
    assert libraries.from_xgi(H, max_dim=1).f_vector == (6, 7)
    with pytest.raises(ComplexError, match="DiHypergraph"):
        libraries.from_xgi(xgi.DiHypergraph([([1], [2])]))


@pytest.mark.parametrize("name", ["xgi", "toponetx", "gudhi"])
def test_max_dim_keeps_the_skeleton(name):
    library(name)
    assert getattr(libraries, f"from_{name}")(getattr(libraries, f"to_{name}")(MIXED), max_dim=1).f_vector == (8, 11)


@pytest.mark.parametrize("labels", [["a", "b"], [-1, 4], [1, 2**40]])
def test_gudhi_numbers_the_labels_that_it_cannot_hold(labels):
    library("gudhi")
    with pytest.warns(UserWarning, match=r"X\.vertices\[i\]"):
        assert there_and_back("gudhi", SimplicialComplex([labels])).facets == ((0, 1),)


@pytest.mark.parametrize("name", LIBRARIES)
def test_a_missing_library_gives_the_install_command(name, monkeypatch):
    monkeypatch.setitem(sys.modules, name, None)
    with pytest.raises(SimplexSymError, match=f"pip install {name}"):
        getattr(libraries, f"to_{name}")(MIXED)


@pytest.mark.parametrize("name", LIBRARIES)
def test_an_object_of_another_kind_is_refused(name):
    library(name)
    with pytest.raises(ComplexError, match="not the list"):
        getattr(libraries, f"from_{name}")([[1, 2]])
    with pytest.raises(ComplexError, match="expected a SimplicialComplex"):
        getattr(libraries, f"to_{name}")([[1, 2]])


def test_a_delaunay_triangulation_is_a_disk_with_its_points():
    from scipy.spatial import Delaunay

    points = np.random.default_rng(0).random((30, 2))
    X = arrays.from_numpy(Delaunay(points).simplices, points)
    assert betti_numbers(X) == (1, 0, 0)
    assert X.positions[7] == tuple(points[7])
    assert {type(v) for v in X.vertices} == {int}


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ((np.array([[0.5, 1, 2]]),), ComplexError, "not 0.5"),
        ((np.array([[np.nan, 1, 2]]),), ComplexError, "not nan"),
        ((np.array([0, 1, 2]),), ShapeError, "two axes"),
        (([[0, 1, 2], [1, 2]],), ShapeError, "two axes"),
        (([[1, 2, 3]], np.eye(3)), ComplexError, "vertex 3 has no point"),
        (([[0, 1, 1]],), ComplexError, "repeats the vertex 1"),
    ],
)
def test_bad_arrays_are_refused(arguments, error, message):
    with pytest.raises(error, match=message):
        arrays.from_numpy(*arguments)


def test_whole_floats_are_vertices():
    assert repr(arrays.from_numpy(np.array([[1.0, 2.0, 3.0]])).facets) == "((1, 2, 3),)"


@pytest.mark.parametrize("d", range(4))
def test_scipys_boundary_is_the_exact_one_in_the_given_basis(d):
    X = SimplicialComplex([[1, 2, 3]], basis={1: [(2, 3), (2, 1), (1, 3)]})
    B = arrays.to_scipy(X, d)
    assert sp.Matrix(*B.shape, B.toarray().ravel().tolist()) == X.boundary(d)


DISC = ss.from_boundaries([[-1, -1], [1, 1]], [[1], [-1]])
PILLOW = ss.from_boundaries(catalog.cycle(3).boundary(1), [[1, 1], [-1, -1], [1, 1]])
HOUSE = ss.CellComplex([[1, 2, 3, 4], [3, 4, 5], [5, 6], [7]], basis={2: [(5, 4, 3), (1, 2, 3, 4)]})


@pytest.mark.parametrize("X", [catalog.cube(), catalog.dodecahedron(), HOUSE, PILLOW], ids=str)
def test_toponetx_has_the_same_cells_and_boundaries(X):
    Y, C = there_and_back("toponetx", X), libraries.to_toponetx(X)
    assert (Y, Y.name, Y.positions) == (X, X.name, X.positions)
    for d in (1, 2):
        assert C.incidence_matrix(d).toarray().astype(int).tolist() == X.boundary(d).tolist()
    for k in (0, 1):
        assert libraries.from_toponetx(C, max_dim=k) == ss.skeleton(X, k)


def test_a_product_keeps_its_oriented_squares_in_toponetx():
    X = ss.product(catalog.cycle(3), catalog.cycle(4))
    Y = there_and_back("toponetx", X)
    assert (Y.cells(2), set(Y.cells(1)), betti_numbers(Y)) == (X.cells(2), set(X.cells(1)), (1, 2, 1))


def test_toponetxs_own_cell_complex_keeps_its_boundaries():
    C = library("toponetx").CellComplex([[9, 4, 7, 2], [4, 9, 5], [5, 1]])
    for d in (1, 2):
        assert libraries.from_toponetx(C).boundary(d).tolist() == C.incidence_matrix(d).toarray().astype(int).tolist()


def test_a_cell_of_toponetx_that_is_not_regular_is_refused():
    with pytest.raises(ComplexError, match="not regular"):
        libraries.from_toponetx(library("toponetx").CellComplex([[1, 2, 3, 1, 4, 5]], regular=False))


@pytest.mark.parametrize("name", LIBRARIES)
def test_a_converter_says_that_it_loses_the_weights(name):
    X = catalog.cycle(3)
    with pytest.warns(UserWarning, match="weights do not carry over"):
        assert there_and_back(name, X.weighted("normalized")) == X


@pytest.mark.parametrize(
    ("name", "X"),
    [*((name, DISC) for name in LIBRARIES), ("toponetx", ss.product(HOUSE, catalog.path(2)))],
    ids=str,
)
def test_a_converter_refuses_cells_that_it_cannot_hold_and_takes_their_subdivision(name, X):
    library(name)
    with pytest.raises(ComplexError, match="barycentric_subdivision"):
        getattr(libraries, f"to_{name}")(X)
    Y = ss.barycentric_subdivision(X)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "GUDHI cannot hold these labels")
        assert there_and_back(name, Y).f_vector[:2] == Y.f_vector[:2]
