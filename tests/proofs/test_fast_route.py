import random

import pytest
import sympy as sp

from simplex_sym.expressions.functions import OddFunction, U, slot
from simplex_sym.expressions.maps import Map
from simplex_sym.expressions.terms import Term
from simplex_sym.matrices import linalg
from simplex_sym.proofs.answer import YES
from simplex_sym.proofs.fast_route import Sum
from simplex_sym.proofs.zero_test import is_zero

f, h, K = OddFunction("f"), sp.Function("h"), sp.Symbol("K")
X = sp.symbols("x:3", real=True)
FUNCTIONS = [f(U), -2 * f(U) + K, h(U), U**2 / 3, sp.cos(U), U**3 + U**2, sp.S.One, sp.S.Zero, f(U).diff(U)]


def term(outer, functions, inner, places=None):
    return Term(linalg.rational(sp.Matrix(outer)), tuple(functions), linalg.rational(sp.Matrix(inner)), places)


def summed(*terms, signs=(1, 1, 1)):
    total = Sum()
    for one, sign in zip(terms, signs, strict=False):
        total.add_term(one, sign)
    return total


def random_term(rng):
    outer, inner = (sp.Matrix(3, 3, lambda *_: rng.choice((0, 0, 0, 0, 1, -1, sp.S.Half))) for _ in range(2))
    if rng.random() < 0.3:
        return term(outer, [f(U - slot(1)), U * h(slot(1)) + U, f(U)], inner, ((0, 1), (2, 0), (1,)))
    return term(outer, rng.choices(FUNCTIONS, k=3), outer.T if rng.random() < 0.4 else inner)


@pytest.mark.parametrize("seed", range(20))
def test_the_fast_route_agrees_with_the_general_one(seed):
    rng = random.Random(seed)
    first, second = random_term(rng), random_term(rng)
    G = Map.of_terms(X, 3, [first]).rhs - Map.of_terms(X, 3, [second]).rhs
    total = summed(first, second, signs=(1, -1))
    entries = dict(total.entries(X))
    assert all(is_zero(G[i] - entries.get(i, 0)) is YES for i in range(3))
    curl = dict(total.without_gradients().curl().entries(X))
    for i, j in ((0, 1), (0, 2), (1, 2)):
        assert is_zero(G[i].diff(X[j]) - G[j].diff(X[i]) - curl.pop((i, j), 0)) is YES
    assert not curl


@pytest.mark.parametrize(
    ("phi", "sign", "left"), [(f(U), 1, 0), (f(U), -1, 1), (sp.cos(U), -1, 0), (h(U), 1, 2), (K, -1, 0)]
)
def test_opposite_arguments_merge_by_parity(phi, sign, left):
    assert len(summed(term([[1, sign]], [phi, phi], [[1, -1], [-1, 1]])).summands) == left


def test_a_function_at_zero():
    at_zero = [summed(term([[1]], [phi], [[0]])) for phi in (f(U), sp.cos(U), 1 / U, sp.atan(1 / U))]
    assert [dict(total.entries(X)) for total in at_zero] == [{}, {0: 1}, {}, {}]
    assert [total.undefined for total in at_zero] == [None, None, 1 / U, sp.atan(1 / U)]


@pytest.mark.parametrize(
    ("column", "is_gradient"),
    [([2, -4, 0], True), ([1, -2, 0], True), ([1, 2, 0], False), ([1, -2, 1], False), ([0, 1, 0], False)],
)
def test_a_summand_is_a_gradient_if_its_column_is_parallel_to_its_row(column, is_gradient):
    assert bool(summed(term(column, [h(U)], [[1, -2, 0]])).without_gradients().summands) != is_gradient


def test_a_function_of_two_arguments_is_not_taken_for_a_gradient():
    assert summed(term([1, 0], [U * slot(1)], sp.eye(2), ((0, 1),))).without_gradients().summands
