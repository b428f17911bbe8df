"""What a verdict takes on trust: substitution, the guards of a matrix, and the functions that are tried."""

import random

import pytest
import sympy as sp

from simplex_sym import limits
from simplex_sym.errors import ShapeError
from simplex_sym.expressions.functions import OddFunction, U, is_undefined, replace_functions, slot, substitute
from simplex_sym.expressions.maps import Map, without_subs
from simplex_sym.expressions.normal_form import normal_form
from simplex_sym.matrices import linalg
from simplex_sym.proofs import candidates
from simplex_sym.proofs.symbolic_matrices import (
    checked_matrix,
    echelon,
    guards_of,
    off_poles,
    pseudoinverse,
    simplified_product,
)

f, h = OddFunction("f"), sp.Function("h")
x, y, t, a, b = sp.symbols("x y t a b", real=True)


def test_a_slot_is_real_and_the_same_whenever_it_is_made():
    assert slot.__wrapped__(0) == U
    assert slot.__wrapped__(0).is_real


def test_substitution_leaves_a_bound_variable_alone():
    assert substitute(sp.Lambda(t, t * x), {x: t})(2) == 2 * t
    assert normal_form(substitute(sp.Subs(t * x, t, 1), {x: t})) == t


def test_a_bound_variable_that_is_renamed_keeps_its_assumptions():
    (renamed,) = substitute(sp.Integral(h(t * x), (t, 0, 1)), {x: t}).variables
    assert (renamed != t, renamed.is_real) == (True, True)


def test_a_sum_with_its_ends_reversed_is_not_empty():
    assert normal_form(sp.Sum(t, (t, 3, 1))).doit() == -2


@pytest.mark.parametrize("end", [sp.zoo, sp.nan])
def test_an_integral_with_an_end_that_has_no_value_has_none(end):
    assert is_undefined(sp.Integral(h(t), (t, 0, end)))


def test_a_function_of_no_arguments_is_replaced():
    assert replace_functions(h() + x, {h: sp.S(2)}) == 2 + x


@pytest.mark.parametrize("shape", [(2, 3), (3, 2)])
def test_a_matrix_must_fit_in_both_directions(shape):
    with pytest.raises(ShapeError):
        checked_matrix(sp.ones(*shape), (2, 2), "the matrix")


def test_the_guard_of_a_pole_is_where_the_pole_is():
    (guard,) = off_poles(Map([x], [1 / (x - 1)]), sp.Matrix([[a]]), [x])
    assert sp.solve(1 / guard, x) == [1 / a]


def test_the_conditions_are_all_the_pivots_that_may_be_zero():
    tiny = sp.sin(1) ** 2 + sp.cos(1) ** 2 - 1 + sp.Rational(1, 10**300)
    assert echelon(sp.diag(a, b, sp.Symbol("p", positive=True), tiny))[2] == [a, b]


def test_every_entry_with_a_parameter_or_a_pole_is_a_guard():
    assert guards_of(sp.Matrix([a, 1 / b, 2]), [x]) == [a, 1 / b, 1 / x]


@pytest.mark.parametrize("entry", [2, a])
def test_products_of_rational_and_symbolic_matrices(entry):
    A, B = sp.Matrix([[1, 2], [3, 4]]), sp.Matrix([[0, entry], [1, 1]])
    assert (simplified_product(A, B), simplified_product(B, A)) == (A * B, B * A)


def test_the_pseudoinverse_takes_symbols_for_real():
    z = sp.Symbol("z")
    assert pseudoinverse([[z, 1]]) == sp.Matrix([z, 1]) / (z**2 + 1)


def test_random_functions_are_polynomials_that_are_odd_where_they_must_be_and_only_there():
    k = sp.Function("k")
    functions = candidates.random_functions({f: 1, h: 1, k: 2}, 4, random.Random(0))
    assert functions[f](-x) == -functions[f](x) != 0
    assert functions[h](-x) != -functions[h](x)
    assert functions[k](x, y).is_polynomial(x, y)
    assert functions[k](x, y).free_symbols == {x, y}


def test_points_are_tried_on_both_sides_of_zero_and_between_the_integers():
    fractions = candidates.fractions(random.Random(0), 3, 7)
    assert candidates.integers(1) == [-1, 0, 1]
    assert any(-1 < value < 0 for value in fractions)
    assert any(0 < value < 1 for value in fractions)


def test_the_jacobian_of_a_map_between_matrices_follows_the_chain_rule():
    left, right = (linalg.rational(sp.Matrix(rows)) for rows in ([[1], [5]], [[3]]))
    G = Map([x], [x**2]).between(left, right, [y])
    assert (G.shape, without_subs(G).shape) == ((2, 1), (2, 1))
    assert G.between(None, right, [y]).shape == (2, 1)
    assert G.jacobian() == sp.Matrix([18 * y, 90 * y])


def test_a_signed_permutation_matrix_has_its_signs():
    assert linalg.to_sympy(linalg.signed_permutation_matrix([(1, 1), (0, -1)])) == sp.Matrix([[0, -1], [1, 0]])


def test_a_matrix_that_once_held_a_symbol_keeps_its_fractions():
    M = sp.Matrix([x, sp.S.Half])
    M[0] = 1
    assert linalg.to_sympy(linalg.rational(M)) == M


def test_the_trace_takes_nothing_from_a_row_without_a_diagonal_entry():
    assert linalg.trace(linalg.rational(sp.Matrix([[0, 1], [1, 5]]))) == 5


def test_a_product_too_large_for_dense_matrices_stays_sparse(monkeypatch):
    A = linalg.rational(sp.Matrix([[1, 2], [3, 4]])).to_dense()
    monkeypatch.setattr(limits, "dense_entries", 3)
    assert linalg.product(A, A).to_Matrix() == sp.Matrix([[7, 10], [15, 22]])
