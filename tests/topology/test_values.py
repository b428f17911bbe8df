"""Every function that takes values on simplices reads them alike."""

import subprocess
import sys

import numpy as np
import pytest
import sympy as sp

import simplex_sym as ss

pd = pytest.importorskip("pandas")
pytestmark = pytest.mark.filterwarnings("error::UserWarning")

X, f = ss.catalog.diamond(), ss.OddFunction("f")
G = ss.VectorField(X, 1, down=lambda u: -u)
EDGES = {(1, 2): 1, (3, 1): 2, (1, 4): 1, (2, 3): 4, (3, 4): 4}
READERS = {
    "internal": lambda values: ss.VectorField(X, 1, internal=values),
    "down": lambda values: ss.VectorField(X, 2, down=values),
    "up": lambda values: ss.VectorField(X, 0, up=values),
    "frequencies": lambda values: ss.models.kuramoto(X, 1, frequencies=values),
    "strengths": lambda values: ss.models.consensus(X, 0, up=values),
    "coloring": lambda values: ss.Coloring(X, 1, values),
    "closure": lambda values: ss.balanced_closure(ss.VectorField(X, 1, internal=f), values),
    "point": G.point,
    "value": G,
    "start": lambda values: ss.simulate(G, values, [0, 1]).states[0].tolist(),
    "drawing": lambda values: [text.get_text() for text in ss.draw_state(X, 1, values).texts],
    "classes": lambda values: ss.automorphisms(X, classes={1: values}).order,
}
SERIES = {
    "MultiIndex": pd.Series(EDGES),
    "tuples": pd.Series(EDGES.values(), index=pd.Index(list(EDGES), tupleize_cols=False)),
    "column": pd.Series(EDGES).to_frame("weight"),
    "row": pd.Series(EDGES).to_frame("weight").T,
}


@pytest.mark.parametrize("series", SERIES)
@pytest.mark.parametrize("reader", READERS)
def test_a_series_is_read_as_the_dict_with_its_index(reader, series):
    read = READERS[reader]
    assert read(SERIES[series]) == read(EDGES) != read(list(EDGES.values()))


@pytest.mark.parametrize("reader", READERS)
def test_a_series_with_the_default_index_is_a_list(reader):
    assert READERS[reader](pd.Series([1, 2, 1, 4, 4])) == READERS[reader]([1, 2, 1, 4, 4])


def test_a_reversed_key_negates_a_state_but_not_a_strength():
    assert G.point(pd.Series(EDGES)) == (1, 4, -2, 1, 4)
    assert READERS["strengths"](pd.Series(EDGES)) == READERS["strengths"]([1, 4, 2, 1, 4])
    assert READERS["start"]({(2, 1): np.uint8(3)}) == [-3, 0, 0, 0, 0]


def test_a_simplex_that_is_left_out_is_zero_in_a_state_and_missed_in_a_coloring():
    one = pd.Series({(2, 3): 7})
    assert G.point(one) == (0, 7, 0, 0, 0)
    assert READERS["frequencies"](one) == READERS["frequencies"]([0, 7, 0, 0, 0])
    with pytest.raises(ss.ComplexError, match=r"lacks \[1,2\]"):
        ss.Coloring(X, 1, one)


def test_a_simplex_that_an_index_repeats_is_refused():
    twice = pd.Series([1, 2], index=[(1, 2), (1, 2)])
    with pytest.raises(ss.ShapeError, match="twice"):
        G.point(twice)
    with pytest.raises(ss.ComplexError, match="twice"):
        READERS["frequencies"](twice)


@pytest.mark.parametrize("labels", ["abc", [1, 2, 3], [0, 1, 2], [(0, 0), (0, 1), (1, 1)]])
def test_vertices_index_a_series_in_dimension_zero(labels):
    a, b, c = labels
    H = ss.VectorField(ss.SimplicialComplex([[a, b], [b, c]]), 0, up=f)
    assert H.point(pd.Series([30, 10, 20], index=[c, a, b])) == (10, 20, 30)


def test_a_default_index_that_could_be_the_vertices_in_another_order_is_warned_of():
    H = ss.VectorField(ss.SimplicialComplex([[0, 1], [1, 2]], vertex_order=[2, 0, 1]), 0, up=f)
    series = pd.Series([10, 11, 12])
    with pytest.warns(UserWarning, match="rename_axis") as caught:
        assert H.point(series) == (10, 11, 12)
    assert caught[0].filename == __file__
    assert H.point(series.rename_axis("vertex")) == H.point(series.to_frame().rename_axis("vertex")) == (12, 10, 11)


def test_a_default_index_that_is_the_vertices_in_order_or_not_the_vertices_is_silent():
    for edge in [0, 1], [1, 2]:
        assert ss.VectorField(ss.SimplicialComplex([edge]), 0, up=f).point(pd.Series([5, 6])) == (5, 6)


@pytest.mark.parametrize("index", [list("abcd"), [3, 0, 2, 1]])
def test_an_index_that_names_no_simplices_is_passed_over_with_a_warning(index):
    with pytest.warns(UserWarning, match="basis order"):
        assert ss.VectorField(X, 0, up=f).point(pd.Series([5, 6, 7, 8], index=index)) == (5, 6, 7, 8)


@pytest.mark.parametrize(("d", "index", "stranger"), [(0, [1, 2, 3, 9], "9"), (2, [(1, 2), (2, 3)], r"\(1, 2\)")])
def test_an_index_with_a_wrong_simplex_is_refused(d, index, stranger):
    with pytest.raises(ss.ComplexError, match=f"has {stranger}, which is not a {d}-simplex"):
        ss.Coloring(X, d, pd.Series(1, index=index))


def test_a_row_of_a_simulations_table_is_read_by_its_names():
    run = ss.simulate(G, [1, 2, 3, 4, 5], [0, 1])
    assert G.point(pd.DataFrame(run.states, columns=run.names).iloc[0].sort_index()) == (1, 2, 3, 4, 5)


def test_each_column_of_a_table_is_a_vector_with_the_tables_index():
    H, other = ss.VectorField(X, 1, internal=f), dict.fromkeys(EDGES, 0) | {(2, 3): 1, (3, 4): 1}
    table = pd.DataFrame({"a": EDGES, "b": other})
    assert ss.balanced_closure(H, table) == ss.balanced_closure(H, EDGES, other)


@pytest.mark.parametrize("kind", [dict, pd.Series])
def test_a_point_by_variable_or_by_simplex_may_hold_parameters(kind):
    K, (p, q) = sp.Symbol("K"), sp.symbols("p q")
    H = ss.VectorField(ss.catalog.path(2), 0, up=lambda u: K * u, variables=[p, q])
    for values in {q: 1, K: 3, p: 0}, {K: 3, 2: 1}:
        assert (H.point(kind(values)), list(H(kind(values)))) == ((0, 1), [-3, 3])
    with pytest.raises(ss.ShapeError, match="no value for p"):
        H.point(kind({K: 3}))


def test_a_float32_is_the_decimal_that_it_shows():
    assert G.point(pd.Series({(1, 2): 0.1}, dtype="float32"))[0] == sp.Rational(1, 10)


def test_pandas_is_not_needed():
    code = "import sys; sys.modules['pandas'] = None; import simplex_sym as ss\n"
    code += "print(ss.Coloring(ss.catalog.path(2), 0, [4, -4]).vector)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "(1, -1)\n"
