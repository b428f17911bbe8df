import itertools

import pytest
import sympy as sp
from sympy import Abs, Heaviside, Max, Min, Piecewise, sign

from simplex_sym.expressions.functions import OddFunction
from simplex_sym.proofs.piecewise import cases_given, factor_switches

x, y, t = sp.symbols("x y t", real=True)
a, p, q = sp.Symbol("a"), sp.Symbol("p", positive=True), sp.Symbol("q", nonnegative=True)
GRID = [dict(zip((x, y), map(sp.S, pair), strict=True)) for pair in itertools.product((-2, -1, 0, 1, 2), repeat=2)]
SWITCHED = [
    Abs(x - y) + sign(y - x) * x,
    Heaviside(x + 1, 3) * x + y,
    sign(2 * x - y) ** 2 + x,
    Piecewise((x, x > y), (2, sp.Eq(x, y)), (y + 5, True)),
    Abs(x * y + x) - sign(x**3 - x) + Max(x, y, 1) * Min(x, 0),
    sp.sqrt(x**2 * y + x**2),
    sp.sinc(x),
    sp.cbrt(x**4 * y - x**4) + sign(y),
]


def cases(e):
    return [case for case, _ in cases_given(e, ())]


@pytest.mark.parametrize("e", SWITCHED)
def test_factoring_keeps_the_value_and_some_case_has_it(e):
    factored = factor_switches(e)
    split = list(cases_given(factored, ()))
    for point in GRID:
        value = e.xreplace(point)
        assert (factored.xreplace(point) - value).rewrite(sp.sin).doit() == 0
        fitting = [case for case, known in split if all(fact.xreplace(point) >= 0 for fact in known)]
        assert factored.xreplace(point) in [case.xreplace(point) for case in fitting]


@pytest.mark.parametrize(
    ("e", "expected"),
    [
        (Abs(x) + y, [y - x, y + x]),
        (sign(q) + q, [q + 1, 0]),
        (sign(x - 2 * y) + x, [x - 1, x + 1, 2 * y]),
        (sign(x + sp.sin(x)) + x, [x - 1, x + 1, x]),
        ((sign(x) + 2) / x, [1 / x, 3 / x]),
        (sign(sp.pi - 3, evaluate=False), [1]),
        (sign(p + 1, evaluate=False), [1]),
        (Abs(1 / x + 1), [-1 / x - 1, 1 / x + 1]),
    ],
)
def test_cases(e, expected):
    assert cases(e) == expected


@pytest.mark.parametrize(
    ("fact", "argument", "signs"),
    [
        (x, x + 1, {1}),
        (x, 2 * x, {0, 1}),
        (x, x - 1, {-1, 0, 1}),
        (1 - x, x - 2, {-1}),
        (1 - x, 3 * x - 3, {-1, 0}),
        (1 - x, x, {-1, 0, 1}),
        (2 * x - 4, x - 1, {1}),
        (2 * x - 4, x - 3, {-1, 0, 1}),
        (x, x + y, {-1, 0, 1}),
    ],
)
def test_what_is_known_rules_out_signs(fact, argument, signs):
    assert {case for case, _ in cases_given(sign(argument), (fact,))} == signs


@pytest.mark.parametrize(
    "e",
    [
        x + 1,
        Abs(a),
        Abs(OddFunction("f")(a)),
        sign(sp.sqrt(x) + 1),
        sign(sp.log(x)),
        sign(sp.sin(a)),
        sp.Integral(Abs(t), (t, -1, t)),
        sp.Derivative(Abs(x), x),
        sp.LaplaceTransform(sign(t - 1), t, x),
    ],
)
def test_nothing_complex_or_bound_is_split(e):
    assert cases(e) == []


def test_an_unused_piece_with_a_pole_does_not_drop_the_case():
    assert len(cases(sign(x) + Piecewise((1 / x, y**2 > 1), (0, True)))) == 3
