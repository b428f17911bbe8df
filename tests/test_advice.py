"""A likely slip is named, and the advice of its message works when it is followed."""

import numpy as np
import pytest
import sympy as sp

import simplex_sym as ss

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

X, f = ss.catalog.diamond(), ss.OddFunction("f")


@pytest.mark.parametrize(("d", "idle", "other"), [(2, "up", "down"), (0, "down", "up")])
def test_a_field_whose_only_coupling_has_no_simplices_names_the_other(d, idle, other):
    with pytest.warns(UserWarning, match=f"{idle} has no effect.*{other}=") as caught:
        assert ss.VectorField(X, d, **{idle: f}).rhs.is_zero_matrix
    assert caught[0].filename == __file__
    assert ss.VectorField(X, d, **{other: f}) == ss.VectorField(X, d, down=f, up=f) != ss.VectorField(X, d)


def test_the_packages_own_fields_do_not_warn():
    G = ss.VectorField(X, 2, down=f)
    assert G.replace(down=None, up=f).subs({f: sp.sin}).relabel("(1 2)").rhs.is_zero_matrix
    assert ss.models.kuramoto(X, 2, down=0, up=[]) == ss.models.consensus(X, 2, down=0, up=[])
    assert ss.verify(X, down=None, up=f, statements=["5.6", "7.7"]).ok


def test_a_field_is_written_by_its_complex(tmp_path):
    G = ss.VectorField(X, 1, up=f)
    with pytest.raises(ss.SimplexSymError, match=r"\.complex|\.json"):
        ss.write(G, tmp_path / "G.off")
    with pytest.raises(ss.ComplexError, match=r"write\(X, path\)"):
        ss.write(tmp_path / "G.json", X)
    ss.write(G.complex, tmp_path / "G.json")
    assert ss.read(tmp_path / "G.json") == X


def test_what_is_not_yet_a_complex_is_told_how_to_become_one():
    graph = pytest.importorskip("networkx").path_graph(3)
    for value, advice in (graph, "from_networkx"), ("x.txt", r"read\(path\)"), (ss.catalog.torus, r"torus\("):
        with pytest.raises(ss.ComplexError, match=advice):
            ss.hodge(value, 0)
    assert ss.hodge(ss.from_networkx(graph), 0).ranks == (0, 2, 1)


@pytest.mark.parametrize("text", ["function", ["internal", 0], {2: "function"}])
def test_a_frequency_that_is_text_is_quoted_as_it_was_given(text):
    with pytest.raises(ss.ExpressionError, match=r"frequencies: '(function|internal)' .*sympy\.Symbol"):
        ss.models.kuramoto(ss.catalog.path(2), frequencies=text)
    omega = sp.Symbol("omega")
    assert list(ss.models.kuramoto(ss.catalog.path(2), frequencies=omega)([0, 0])) == [omega, omega]


@pytest.mark.parametrize("coupling", ["sin(u)", sp.sin, f])
def test_a_function_given_as_a_strength_is_sent_to_the_vector_field(coupling):
    with pytest.raises(ss.ExpressionError, match=r"not a strength.*VectorField\(X, d, up=lambda"):
        ss.models.kuramoto(X, up=coupling)
    K = sp.Symbol("K")
    assert ss.models.kuramoto(X, up=K) == ss.VectorField(X, 0, up=lambda u: -K * sp.sin(u))


def test_a_matrix_becomes_a_coupling_as_a_map():
    A, y = np.array([[1, 2], [3, 4]]), sp.symbols("y:2")
    with pytest.raises(ss.ShapeError, match=r'Map\(y, Matrix\(A\) \* Matrix\(y\)\), with y = symbols\("y:2"\)'):
        ss.VectorField(X, 1, up=A)
    B = X.boundary(2)
    assert ss.VectorField(X, 1, up=ss.Map(y, sp.Matrix(A) * sp.Matrix(y))).jacobian() == B * sp.Matrix(A) * B.T
    with pytest.raises(ss.ShapeError, match="one row or column"):
        ss.VectorField(X, 2, internal=A)


def test_a_coloring_goes_over_to_another_basis_by_simplex():
    K, Y = ss.Coloring(X, 1, [1, 1, 2, 3, -3]), ss.SimplicialComplex(X.facets)
    G = ss.VectorField(Y, 1, down=f, up=f)
    with pytest.raises(ss.ComplexError, match=r"\{s: K\[s\] for s in X.simplices\(d\)\}"):
        ss.is_balanced(G, K)
    assert ss.is_balanced(G, ss.Coloring(Y, 1, {s: K[s] for s in Y.simplices(1)}))


def test_an_off_file_with_an_edge_is_read_as_a_facet_list(tmp_path):
    (tmp_path / "a.off").write_text("OFF\n4 2 0\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n3 0 1 2\n2 2 3\n")
    with pytest.raises(ss.FileError, match=r"face 2 .*2 vertices.*\.txt") as caught:
        ss.read(tmp_path / "a.off")
    assert "triangulate" not in str(caught.value)
    (tmp_path / "a.txt").write_text("0 1 2\n2 3\n")
    assert ss.read(tmp_path / "a.txt").f_vector == (4, 4, 1)


@pytest.mark.parametrize(
    "build",
    [
        lambda: ss.catalog.simplex(5),
        lambda: ss.catalog.sphere(4),
        lambda: ss.catalog.path(9),
        lambda: ss.catalog.cycle(9),
        lambda: ss.catalog.complete_graph(9),
        lambda: ss.barycentric_subdivision(ss.SimplicialComplex([[1, 2, 3, 4], [4, 5]])),
    ],
)
def test_a_function_without_max_dim_suggests_only_the_limit(build):
    size = sum(build().f_vector)
    ss.limits.simplices = size - 1
    with pytest.raises(ss.LimitError, match=r"\d: raise simplex_sym.limits.simplices"):
        build()
    ss.limits.simplices = size
    assert sum(build().f_vector) == size
