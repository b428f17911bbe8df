import json
import warnings
from fractions import Fraction
from pathlib import Path

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import simplex_sym as ss
from simplex_sym import CellComplex, FileError, FileWarning, LimitError, catalog, limits, read, write

SAMPLE = Path(__file__).parent / "saved" / "version-2.json"
a, b, c = sp.symbols("a b c", positive=True)
DISC = ss.from_boundaries([[-1, -1], [1, 1]], [[1], [-1]])
ODD_NAMES = ["pi", "sin", "lambda", "s1", "", "a b", r"\alpha_{1}", "ﬁ", "u", "E", "oo", "__import__('os')", "\ud800"]


def everything(X):
    return X, X.ordered_vertices, X.vertex_order, X.name, X.positions, [X.cells(d) for d in range(X.dim + 1)]


def again(X, path):
    write(X, path)
    return read(path)


def sample():
    X = ss.from_boundaries(
        [[-1, -1, 0], [1, 1, 1], [0, 0, -1]],
        [[1], [-1], [0]],
        vertices=["b", (0, 1), Fraction(1, 3)],
        vertex_order=[(0, 1), "b", Fraction(1, 3)],
        name="a disc with a tail",
        positions={"b": (0, 0), (0, 1): (1, 0), Fraction(1, 3): (2, 0.5)},
    )
    n = sp.Symbol("n'", integer=True, nonnegative=True)
    return X.weighted({0: [2, sp.Rational(1, 3), 1], 1: [a / (n + 1), sp.sqrt(2) * sp.pi, sp.exp(-a)]})


def test_version_2_is_read_and_written_as_it_always_was(tmp_path):
    assert everything(read(SAMPLE)) == everything(sample())
    write(sample(), tmp_path / "X.json")
    assert (tmp_path / "X.json").read_text("utf-8") == SAMPLE.read_text("utf-8")


@pytest.mark.parametrize(
    "X",
    [
        catalog.diamond().weighted("normalized"),
        catalog.cube().relabel("(1 2 5)"),
        catalog.square_torus(3, 4),
        ss.product(catalog.path(2).weighted({1: a}), catalog.diamond(), DISC),
        CellComplex([[1, 2, 3, 4], [4, 5], [6]], basis={0: [6, 5, 4, 3, 2, 1], 2: [(4, 3, 2, 1)]}),
        CellComplex([[1, 2, 3]]),
        CellComplex([["a"]]),
        CellComplex(),
    ],
    ids=str,
)
def test_cells_and_weights_come_back_whole_or_as_their_skeleton(tmp_path, X):
    assert everything(again(X, tmp_path / "X.json")) == everything(X)
    assert json.loads((tmp_path / "X.json").read_bytes())["version"] == 2
    for k in range(3):
        assert read(tmp_path / "X.json", max_dim=k) == ss.skeleton(X, k)


@pytest.mark.parametrize(
    "weight",
    [
        *(sp.Symbol(name, positive=True) + 2 * sp.Symbol("s2", positive=True) for name in ODD_NAMES),
        a + sp.Symbol("a", prime=True) + sp.Symbol("a", real=True) ** 2 - sp.Symbol("a", negative=True, even=True),
        sp.Symbol("a", positive=True, integer=False),
        1 / (a + b) / 2,
        sp.factor(2 * a + 2 * b),
        sp.factor(a / 3 + b / 3) + c,
        sp.E + sp.log(1 + a) + sp.cosh(a - b) + abs(a - b) + sp.atan(2),
        sp.sqrt(3) - sp.sqrt(2),
        sp.Dummy("w", positive=True) + sp.gamma(a) + sp.GoldenRatio,
        1e-300,
        10**900,
    ],
    ids=lambda _: "weight",  # Symbols of one name print in any order.
)
def test_a_weight_comes_back_as_the_same_expression(tmp_path, weight):
    X = catalog.path(2).weighted({1: weight})
    assert again(X, tmp_path / "X.json").weights(1) == X.weights(1)


def _larger(parts):
    pairs = st.tuples(parts, parts)
    joins = [lambda p: p[0] + p[1], lambda p: p[0] * p[1], lambda p: p[0] / p[1], lambda p: sp.sqrt(p[0]) + p[1] ** -2]
    return st.one_of(*map(pairs.map, joins), parts.map(lambda w: sp.log(1 + w)))


@given(weight=st.recursive(st.sampled_from([a, b, sp.pi, sp.S(2), sp.S.Half, sp.exp(-a), a**b]), _larger, max_leaves=4))
def test_any_formula_comes_back(tmp_path, weight):
    X = catalog.path(2).weighted({1: weight})
    assert again(X, tmp_path / "X.json") == X


@pytest.mark.parametrize(
    ("weight", "error", "message"),
    [
        (sp.IndexedBase("w", positive=True)[1], FileError, "the Indexed"),
        (sp.Symbol("w", positive=True, heavy=True), FileError, "SymPy's own assumptions"),
        (a**101, LimitError, "expression_power"),
        (10**1001, LimitError, "expression_length"),
    ],
    ids=range(4),
)
def test_a_weight_that_would_not_open_is_refused_and_the_old_file_stays(save, weight, error, message):
    path = save("old", "X.json")
    with pytest.raises(error, match=rf"the weight of \[2,3\] cannot be saved: .*{message}"):
        write(catalog.path(3).weighted({1: [1, weight]}), path)
    assert path.read_text() == "old"


def test_weights_may_be_typed_as_decimals(load):
    document = json.loads(SAMPLE.read_bytes()) | {"weights": {"1": [0.1, "2.5", "a^2"]}}
    assert load(json.dumps(document)).weights(1) == (sp.Rational(1, 10), sp.Rational(5, 2), a**2)


EDGES = [[[0], [1]], [[0], [1]], [[2], [1]]]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 1}, "boundaries is not a field of version 1"),
        ({"facets": []}, "cannot go with boundaries"),
        ({"boundaries": None}, "boundaries must be a list"),
        ({"boundaries": [[[[0], [3]]]]}, r"boundaries\[0\]\[0\] must be two lists of places among the 3"),
        ({"boundaries": [[[[0], [True]]]]}, "two lists of places"),
        ({"boundaries": [[], [[[0], [1]]]]}, "among the 0"),
        ({"boundaries": [[[[0], [0]]]]}, "a side twice"),
        ({"boundaries": [[[[], [0, 1]]]]}, "column 1 of B_1"),
        ({"boundaries": [EDGES, [[[], [0, 1]]]]}, "B_1 B_2 is not zero"),
        ({"boundaries": [EDGES, [[[], []]]]}, "is empty"),
        ({"basis": {"0": [[0], [0], [1]]}}, "each vertex once"),
        ({"basis": {"1": [[0, 1]]}}, "no other cells"),
        ({"weights": {"one": [1]}}, "dimension as its key"),
        ({"weights": {"2": [2], "02": [3]}}, "each dimension once"),
        ({"weights": {"3": [1]}}, "dimensions from 0 to 2"),
        ({"weights": {"2": 2}}, "must be a list"),
        ({"weights": {"2": [1, 2]}}, "has 2 entries, but needs 1"),
        ({"weights": {"2": [True]}}, r"weights\.2\[0\] must be"),
        ({"weights": {"2": [0]}}, "not positive"),
        ({"weights": {"2": ["a - 1"]}}, "not known to be positive"),
        ({"weights": {"2": ["1/0"]}}, "divides by zero"),
        ({"weights": {"2": [float("nan")]}}, "not a finite number"),
        ({"weights": {"2": ["q"]}}, "q is not among the symbols"),
        ({"weights": {"2": ["eval(a)"]}}, "eval is not a function"),
        ({"weights": {"2": ["a.name"]}}, "is not allowed"),
        ({"symbols": {"pi": {"name": "a", "assumptions": {}}}}, "needs a key"),
        ({"symbols": {"a": {"name": 1, "assumptions": {}}}}, "name must be a string"),
        ({"symbols": {"a": {"name": "a", "assumptions": {"cls": True}}}}, "one of SymPy's assumptions"),
        ({"symbols": {"a": {"name": "a", "assumptions": {"positive": "yes"}}}}, "true or false"),
        ({"symbols": {"a": {"name": "a", "assumptions": {"positive": True, "zero": True}}}}, "contradict"),
    ],
)
def test_a_damaged_file_of_version_2_is_refused_with_the_cause(load, change, message):
    with pytest.raises(FileError, match=rf"sample\.txt.*{message}"):
        load(json.dumps(json.loads(SAMPLE.read_bytes()) | change))


@pytest.mark.parametrize("text", ["9**9**9", "(a + s1 + pi + 1)**99", "a+" * 600 + "a", "1e9999", "1/" + "9" * 2000])
def test_the_limits_on_expressions_hold_for_weights(load, text):
    with pytest.raises(LimitError, match=r"weights\.2\[0\] is too large.*limits\.expression"):
        load(json.dumps(json.loads(SAMPLE.read_bytes()) | {"weights": {"2": [text]}}))


def test_saved_cells_count_towards_the_limit_unless_max_dim_drops_them():
    limits.simplices = 6
    with pytest.raises(LimitError, match="max_dim"):
        read(SAMPLE)
    assert read(SAMPLE, max_dim=1).f_vector == (3, 3)


@pytest.mark.parametrize("suffix", ["txt", "csv", "g", "hif", "off"])
def test_other_formats_say_that_they_lose_the_weights(tmp_path, suffix):
    with pytest.warns(FileWarning, match="loses .*the weights"):
        write(catalog.octahedron().weighted("normalized"), tmp_path / f"X.{suffix}")
    assert read(tmp_path / f"X.{suffix}").f_vector == (6, 12, 8)


@pytest.mark.parametrize("suffix", ["txt", "csv", "g", "hif"])
@pytest.mark.parametrize("X", [catalog.cube(), DISC], ids=str)
def test_formats_of_simplices_refuse_cells_and_take_their_subdivision(tmp_path, suffix, X):
    with pytest.raises(FileError, match="barycentric_subdivision"):
        write(X, tmp_path / f"X.{suffix}")
    assert not list(tmp_path.iterdir())
    warnings.simplefilter("ignore", FileWarning)
    assert ss.betti_numbers(again(ss.barycentric_subdivision(X), tmp_path / f"X.{suffix}")) == ss.betti_numbers(X)
