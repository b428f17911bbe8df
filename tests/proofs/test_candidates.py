import random

import pytest
import sympy as sp

from simplex_sym.errors import ExpressionError
from simplex_sym.expressions.functions import OddFunction
from simplex_sym.expressions.normal_form import normal_form
from simplex_sym.proofs import candidates

f, g, h = OddFunction("f"), OddFunction("g"), sp.Function("h")
x, y = sp.symbols("x y", real=True)


@pytest.mark.parametrize(
    ("fact", "simplest"),
    [("real", 0), ("positive", 1), ("negative", -1), ("odd", 1), ("prime", 2), ("composite", 4), ("noninteger", "1/2")],
)
def test_values_keep_a_symbols_assumptions(fact, simplest):
    symbol, rng = sp.Symbol("s", **{fact: True}), random.Random(0)
    assert candidates.simplest_value(symbol) == sp.Rational(simplest)
    for _ in range(20):
        assert getattr(candidates.random_point([symbol], candidates.fractions(rng, 3, 2), rng)[symbol], f"is_{fact}")


@pytest.mark.parametrize(
    "symbol",
    [
        sp.Symbol("s", irrational=True),
        sp.Symbol("s", imaginary=True),
        sp.Symbol("s", unheard_of=True),
        sp.IndexedBase("s")[sp.Symbol("i")],
        sp.MatrixSymbol("s", 1, 1),
    ],
)
def test_some_symbols_take_no_rational(symbol):
    assert candidates.simplest_value(symbol) is None
    assert candidates.random_point([x, symbol], candidates.integers(2), random.Random(0)) is None


def test_functions_are_listed_by_name_with_their_arities():
    assert list(candidates.arities([h(x, g(y)), f(x).diff(x)]).items()) == [(f, 1), (g, 1), (h, 2)]
    with pytest.raises(ExpressionError, match="h is applied to 1 and to 2 arguments"):
        candidates.arities([h(x) + h(x, y)])


def test_the_simplest_functions_come_first():
    assert [choice[f](x) for choice in candidates.simple_functions({f: 1})] == [x, x**3, x**5]
    assert [choice[h](x) for choice in candidates.simple_functions({h: 1})] == [x, x**2, 1, x**3]


@pytest.mark.parametrize("count", [2, 6])
def test_trial_functions_keep_parity_and_assumptions(count):
    odd = [OddFunction(f"f{k}") for k in range(count)]
    negative = sp.Function("n", negative=True)
    functions = dict.fromkeys([*odd, negative], 1)
    choices = [*candidates.simple_functions(functions), candidates.random_functions(functions, 4, random.Random(0))]
    assert any(choice[odd[0]] != choice[odd[1]] for choice in choices[:-1])
    for choice in choices:
        assert all(choice[F](-x) == -choice[F](x) != 0 for F in odd)
        assert choice[negative](x).is_negative


def test_there_are_no_trials_for_assumptions_that_polynomials_miss():
    assert list(candidates.simple_functions({sp.Function("h", irrational=True): 1})) == []


def test_enough_terms_for_all_values_and_derivatives():
    assert candidates.enough_terms(f(x) + f(y) + f(x).diff(x, 4) + g(x)) == 4 * 5
    assert candidates.enough_terms(normal_form(h(x, y).diff(x, y))) == 2 * 3
