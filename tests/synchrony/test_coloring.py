import numpy as np
import pytest
import sympy as sp
from lattice_oracle import colorings
from sympy.combinatorics import Permutation, PermutationGroup

import simplex_sym as ss
from simplex_sym.synchrony.vectors import all_colorings

X = ss.catalog.diamond()
c1, c2, c3 = sp.symbols("c1:4", real=True)


@pytest.mark.parametrize(
    "colors",
    [
        [-7, 10**30, 7, 0, 3],
        iter([1, 2, -1, 0, 3]),
        np.array([4, 2, -4, 0, 1]),
        np.array([[4], [2], [-4], [0], [1]]),
        sp.Matrix([1, 2, -1, 0, 3]),
        {(3, 4): 9, (2, 3): 5, (1, 2): 1, (3, 1): 1, (1, 4): 0},
    ],
)
def test_every_way_to_give_colors_leads_to_the_canonical_vector(colors):
    K = ss.Coloring(X, 1, colors)
    assert (K.vector, K.rank, K.dim, K.complex) == ((1, 2, -1, 0, 3), 3, 1, X)
    assert {type(color) for color in K.vector} == {int}
    assert (K[1, 3], K[3, 1]) == (-1, 1)


def test_vertices_stand_for_themselves_in_a_dict():
    assert ss.Coloring(X, 0, {1: 2, 2: 0, 3: -2, 4: 5}).vector == (1, 0, -1, 2)


@pytest.mark.parametrize(
    ("d", "colors", "message"),
    [
        (2, [1], "1 entry, but needs 2"),
        (2, [1, 0.5], "0.5 is not an integer"),
        (2, [True, False], "not an integer"),
        (2, "12", "must be a list"),
        (2, {1, 2}, "must be a list"),
        (0, np.ones((2, 2), dtype=int), "one row or column"),
        (2, {(1, 2, 3): 1}, r"lacks \[1,3,4\]"),
        (2, {(1, 2, 3): 1, (2, 1, 3): 1}, "twice"),
        (2, {(1, 2, 4): 1}, "not a 2-simplex"),
        (3, [], "no 3-simplices"),
    ],
)
def test_bad_colors_are_refused(d, colors, message):
    with pytest.raises(ss.SimplexSymError, match=message):
        ss.Coloring(X, d, colors)


def test_the_equations_cut_out_the_span_of_the_basis():
    x = ss.VectorField(X, 0).variables
    for vector in colorings(4):
        K = ss.Coloring(X, 0, vector)
        A = sp.Matrix([0] + [equation.lhs - equation.rhs for equation in K.equations()]).jacobian(x)
        assert not any(A * K.basis)
        assert (A.rank(), len(K.equations()), K.basis.rank()) == (4 - K.rank, 4 - K.rank, K.rank)
        assert K.point(range(1, K.rank + 1)) == vector


def test_equations_take_the_users_variables():
    a, b = sp.symbols("a b")
    assert ss.Coloring(X, 2, [1, -1]).equations([a, b]) == (sp.Eq(b, -a),)
    with pytest.raises(ss.ShapeError):
        ss.Coloring(X, 2, [1, -1]).equations([a])


def test_the_induced_colorings_of_example_7_8():
    assert ss.Coloring(X, 2, [1, 1]).induced_down == (c1, c1, 0, -c1, c1)
    assert ss.Coloring(X, 2, [1, -1]).induced_down == (c1, c1, -2 * c1, c1, -c1)
    assert ss.Coloring(X, 2, [1, 0]).induced_down == (c1, c1, -c1, 0, 0)
    assert ss.Coloring(X, 2, [1, 0]).induced_up == ss.Coloring(X, 0, [1, 2, 3, 4]).induced_down == ()


def test_an_edge_has_the_color_of_its_head_minus_that_of_its_tail():
    assert ss.Coloring(ss.catalog.path(3), 0, [1, 2, 3]).induced_up == (c2 - c1, c3 - c2)


def test_colorings_of_different_bases_differ_and_do_not_compare():
    K, L = (ss.Coloring(Y, 1, [1, 1, 1, 1, 1]) for Y in (X, ss.SimplicialComplex(X.facets)))
    assert K != L
    assert {K} == {ss.Coloring(ss.catalog.diamond(), 1, [-2] * 5)}
    with pytest.raises(ss.ComplexError, match="another"):
        K & L


def test_contradicting_ties_intersect_in_zero():
    assert (ss.Coloring(X, 0, [1, 1, 2, 3]) & ss.Coloring(X, 0, [1, -1, 2, 2])).vector == (0, 0, 1, 1)


def test_a_coloring_prints_as_equations_and_a_large_one_briefly():
    assert sp.latex(ss.Coloring(X, 2, [1, -1])) == r"\left\{x_{[1,2,3]} = -x_{[1,3,4]}\right\}"
    assert sp.latex(ss.Coloring(X, 2, [1, 2])) == r"\mathbb{R}^{2}"
    large = ss.Coloring(ss.catalog.path(1000), 0, range(1000))
    assert str(large) == "<Coloring of 1,000 simplices of dimension 0 in 999 colors>"
    assert large._repr_latex_() is None


def test_all_colorings_are_listed_once():
    assert all_colorings(5) == colorings(5)
    assert len(all_colorings(5)) == 648


@pytest.mark.parametrize("d", [0, 1, 2])
def test_a_fixed_space_is_an_eigenspace(d):
    Y = ss.catalog.sphere(2)
    for sigma in ss.automorphisms(Y):
        S = ss.symmetry_matrix(Y, sigma, d)
        for K, sign in ((ss.fixed_space(Y, sigma, d), 1), (ss.fixed_space(Y, [], d, negated=[sigma]), -1)):
            assert S * K.basis == sign * K.basis
            assert K.rank == len((S - sign * sp.eye(S.rows)).nullspace())


def test_symmetries_come_as_dicts_permutations_or_groups():
    swaps = [Permutation(1, 3, size=5), Permutation(2, 4)]
    for symmetries in ([{1: 3, 3: 1}, {2: 4, 4: 2}], swaps, PermutationGroup(swaps), ss.automorphisms(X)):
        assert ss.fixed_space(X, symmetries, 1).vector == (1, -1, 0, 1, 1)


def test_a_fixed_space_needs_symmetries():
    with pytest.raises(ss.ComplexError, match="not a symmetry"):
        ss.fixed_space(X, {1: 2, 2: 1}, 1)
    with pytest.raises(ss.ComplexError, match="a list of them"):
        ss.fixed_space(X, 3, 1)
    with pytest.raises(ss.ComplexError, match="identity"):
        ss.fixed_space(X, [], 1, negated=ss.automorphisms(X))
