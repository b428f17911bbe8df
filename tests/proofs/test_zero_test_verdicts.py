"""False identities that one slip in rewriting would prove, and true ones that it would lose."""

import pytest
import sympy as sp
from sympy import Abs, Heaviside, I, Integral, Piecewise, cos, exp, log, pi, sign, sin, sqrt

from simplex_sym.expressions.functions import OddFunction, U
from simplex_sym.expressions.polynomials import cancels
from simplex_sym.proofs import algebraic, zero_test
from simplex_sym.proofs.answer import YES
from simplex_sym.proofs.piecewise import cases_given, factor_switches
from simplex_sym.proofs.powers import cancels_as_powers

f, h, k = OddFunction("f"), sp.Function("h"), sp.Function("k")
x, y, t, s = sp.symbols("x y t s", real=True)
r, n = sp.Symbol("r", irrational=True), sp.Symbol("n", integer=True, positive=True)
ZERO = sqrt(3 + 2 * sqrt(2)) - 1 - sqrt(2)
NESTED = sqrt(1 + sqrt(x))
# Off x = 0, where the first has no value, all three are equal.
NOT_AT_ZERO, ZERO_AT_ZERO, ALWAYS = y * x / (x + x**3), y * sign(x) ** 2 / (1 + x**2), y / (1 + x**2)
GUARDED = Piecewise((h(NOT_AT_ZERO), sp.Ne(x, 0)), (0, True))


def cases(e):
    return [case for case, _ in cases_given(e, ())]


@pytest.mark.parametrize(
    "e",
    [
        Integral(U * h(t), (t, 0, 1)) - Integral(t * h(t), (t, 0, 1)),
        Integral(h(t), (t, 0, x), (s, 0, 2)) - Integral(h(t), (t, 0, x)),
        Integral(s * Integral(h(t * s), (t, 0, 1)), (s, -1, 1)),
        Integral(1 / t, (t, 1, -1)),
        k(GUARDED, h(ZERO_AT_ZERO)) - k(GUARDED, h(ALWAYS)),
        sp.GoldenRatio - (1 - sqrt(5)) / 2,
        sign((y + 1) * exp(I * x)) - sign(y + 1),
    ],
)
def test_a_false_identity_does_not_vanish_even_without_a_sample(e, monkeypatch):
    monkeypatch.setattr(zero_test, "_sample", lambda e: None)
    assert zero_test.is_zero(e) is not YES


@pytest.mark.parametrize(
    "e",
    [
        f(r * (sin(r) ** 2 + cos(r) ** 2)) - f(r),
        f(sin(x) ** 2 - 1) + f(cos(x) ** 2),
        Integral(h(t), t) * (sin(x) ** 2 + cos(x) ** 2 - 1),
    ],
)
def test_a_true_identity_vanishes(e):
    assert zero_test.is_zero(e) is YES


@pytest.mark.parametrize(
    "e",
    [
        sp.GoldenRatio - (1 + sqrt(5)) / 2,
        sp.gamma(log(2) + 1) - log(2) * sp.gamma(log(2)),
        (2 ** (x / 2) + 1) * (2 ** (x / 2) - 1) - 2**x + 1,
        2 ** (x + sp.S.Half) * (sqrt(3) + 1) - 2**x * (sqrt(6) + sqrt(2)),
        (NESTED + 1) ** 2 * (NESTED - 1) ** 2 - x,
    ],
)
def test_a_law_of_powers_cancels(e):
    assert cancels_as_powers(e)


def test_a_product_of_long_polynomials_is_multiplied_out():
    p, q = (sum(x**k * v for k in range(110)) for v in (1, y))
    assert cancels(p * q - y * p**2)


@pytest.mark.parametrize("switch", [Abs, sign])
@pytest.mark.parametrize("argument", [x**3 + 3 * x**2 + 3 * x + 1, 1 + 1 / (x + 3), (x**2 - 2 * x + 1) / (x + 3) ** 3])
def test_factoring_a_switch_keeps_powers_and_denominators(switch, argument):
    factored = factor_switches(switch(argument))
    assert all(factored.subs(x, k) == switch(argument.subs(x, k)) for k in (-5, -2, 0, 2))


@pytest.mark.parametrize(
    ("e", "expected"),
    [
        (sign(x) + 4 * Heaviside(-x), [3, 1, 2]),
        (sign(ZERO, evaluate=False), [-1, 1, 0]),
        (Abs(ZERO, evaluate=False), [-ZERO, ZERO]),
        (sign(2 * x - 3 * y) + 2 * x - 3 * y, [2 * x - 3 * y - 1, 2 * x - 3 * y + 1, 0]),
        (sp.Sum(Abs(t), (t, -n, n)) + t, []),
        (sp.Product(Abs(t), (t, -n, n)) + t, []),
        (sp.Subs(Abs(t), t, -1) + t, []),
    ],
)
def test_the_cases_are_all_that_can_occur(e, expected):
    assert cases(e) == expected


def test_a_multiple_of_a_switch_keeps_its_size():
    e = Abs(x) + Abs(-2 * x, evaluate=False)
    assert [case.doit().subs(x, k) for case, k in zip(cases(e), (-1, 1), strict=True)] == [3, 3]


def test_where_an_argument_is_zero_it_is_known_to_have_neither_sign():
    *_, (_, known) = cases_given(sign(x), ())
    assert [case for case, _ in cases_given(sign(x), known)] == [0]
    assert [case for case, _ in cases_given(Abs(x), known)] == [0]


def test_products_of_roots_of_unity_that_coincide_are_added():
    third, sixth = exp(I * pi / 3), exp(I * pi / 6)
    assert algebraic.is_zero(third * (sixth + 1) - I - third)


def test_a_zero_is_told_from_a_conjugate_very_near_it():
    small = sqrt(2) / 10**30
    assert algebraic.is_zero(sqrt(sp.expand((1 + small) ** 2)) - 1 - small)
