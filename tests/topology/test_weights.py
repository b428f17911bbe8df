"""Weights on cells, and the decomposition for them."""

import pytest
import sympy as sp
from generators import complexes, polygonal_complexes, weighted
from hypothesis import given, settings

import simplex_sym as ss

a, b = sp.symbols("a b", positive=True)
DIAMOND = ss.SimplicialComplex([[1, 2, 3], [1, 3, 4]])


def test_weights_are_given_in_order_by_cell_or_for_all():
    X = DIAMOND.weighted({0: 2, 1: {(3, 1): 0.1}}).weighted({2: [a, 1]})
    assert [X.weights(d) for d in range(4)] == [(2,) * 4, (1, sp.Rational(1, 10), 1, 1, 1), (a, 1), ()]
    assert X.weighted(None) == DIAMOND.weighted({1: 1}) == DIAMOND != X
    assert not DIAMOND.is_weighted


def test_normalized_weights_count_the_flags_above_a_cell():
    X = ss.SimplicialComplex([[1, 2, 3], [3, 4], [5]]).weighted("normalized")
    assert [X.weights(d) for d in range(3)] == [(2, 2, 3, 1, 1), (1, 1, 1, 1), (1,)]


@pytest.mark.parametrize(
    ("weight", "message"),
    [
        (0, "0 is not positive"),
        (-a, "-a is not positive"),
        (sp.cos(2), "is not positive"),
        (a - b, "not known to be positive"),
        (sp.Symbol("w", real=True) ** 2, "not known to be positive"),
        (sp.I, "not real"),
        (float("nan"), "not a finite number"),
        (sp.oo, "not a finite"),
        ("2", "is text"),
        (sp.Function("h", positive=True)(1), "unknown function"),
    ],
)
def test_a_weight_that_is_not_known_to_be_positive_is_refused_by_its_cell(weight, message):
    with pytest.raises(ss.ExpressionError, match=rf"the weight of \[1,3,4\]: .*{message}"):
        DIAMOND.weighted({2: [1, weight]})


@pytest.mark.parametrize("weights", ["normalised", [1, 2], {(1, 2): 3}, {3: [1]}, {1: {(2, 4): 1}}, {2: [1]}])
def test_weights_that_fit_no_cell_are_refused(weights):
    with pytest.raises((ss.ComplexError, ss.ShapeError)):
        DIAMOND.weighted(weights)


@pytest.mark.parametrize(
    "pair",
    [
        (a * (1 + b), a + a * b),
        (1 / (1 + sp.sqrt(2)), sp.sqrt(2) - 1),
        (0.5, sp.S.Half),
        (sp.GoldenRatio, (1 + sp.sqrt(5)) / 2),
        (sp.sqrt(3 + 2 * sp.sqrt(2)) - sp.sqrt(2), 1),
        (sp.log(6), sp.log(2) + sp.log(3)),
        (a * sp.sqrt(2) / (1 + sp.sqrt(2)), a * (2 - sp.sqrt(2))),
        ((a**2 + a) / (a + 1), a),
    ],
)
def test_equal_weights_are_equal_however_they_are_written(pair):
    assert ss.automorphisms(DIAMOND.weighted({2: pair})).order == 4


@settings(max_examples=30)
@given(weighted(complexes() | polygonal_complexes()))
def test_the_summands_are_orthogonal_for_the_weights_and_the_laplacian_has_the_harmonic_kernel(X):
    for d in range(X.dim + 1):
        parts, W, L = ss.hodge(X, d), sp.diag(*X.weights(d)), ss.laplacian(X, d)
        assert sp.eye(X.f_vector[d]) == parts.P + parts.Q + parts.R
        assert all((W * M).is_symmetric() for M in (parts.P, parts.Q, parts.R, L))
        assert parts.P * X.boundary(d).T == X.boundary(d).T
        assert (L * parts.harmonic_basis).is_zero_matrix
        assert parts.harmonic_basis.cols == ss.betti_numbers(X)[d] == L.rows - L.rank()


def test_a_symbolic_harmonic_basis_holds_for_all_positive_weights():
    X = ss.catalog.complete_graph(4).weighted({1: [a, b, 1, 1, a, 2]})
    H = ss.hodge(X, 1).harmonic_basis
    assert sp.simplify(ss.laplacian(X, 1) * H).is_zero_matrix
    assert all(sp.denom(sp.cancel(x)).is_positive for x in H)
    assert H.subs({a: 1, b: 1}).rank() == 3


def test_a_projection_with_too_many_symbols_is_refused(monkeypatch):
    monkeypatch.setattr(ss.limits, "dense_entries", 2000)
    X = ss.catalog.complete_graph(5).weighted({1: sp.symbols("w:10", positive=True)})
    with pytest.raises(ss.LimitError, match="give some of the weights values"):
        _ = ss.hodge(X, 1).P


def test_a_skeleton_keeps_its_weights_and_new_cells_say_that_they_have_none():
    X = DIAMOND.weighted({1: [1, 2, 3, 4, 5], 2: 7})
    assert ss.skeleton(X, 1) == ss.skeleton(DIAMOND, 1).weighted({1: [1, 2, 3, 4, 5]})
    for build in (ss.cone, ss.barycentric_subdivision, ss.clique_complex):
        with pytest.warns(UserWarning, match="has no weights"):
            assert not build(X).is_weighted


def test_weights_that_nearly_agree_stay_apart_and_undecided_ones_are_refused():
    assert ss.automorphisms(DIAMOND.weighted({2: [sp.pi, sp.pi + sp.Rational(1, 10**60)]})).order == 2
    with pytest.raises(ss.UndecidedError, match="write them alike"):
        DIAMOND.weighted({2: [sp.atan(2) + sp.atan(3), 3 * sp.pi / 4]})
