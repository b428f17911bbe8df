import pytest
import sympy as sp
from sympy import Abs, Integral, Max, Min, Piecewise, cos, sign, sin, sqrt

from simplex_sym.expressions.functions import OddFunction
from simplex_sym.proofs import zero_test
from simplex_sym.proofs.answer import YES
from simplex_sym.proofs.zero_test import has_no_value, is_zero

f, h, k = OddFunction("f"), sp.Function("h"), sp.Function("k")
x, y, t = sp.symbols("x y t", real=True)
a = sp.Symbol("a")
ONE = sin(x) ** 2 + cos(x) ** 2
ZERO = sqrt(3 + 2 * sqrt(2)) - 1 - sqrt(2)

TRUE = [
    (f(ONE - 1), 0),
    (f(ZERO * x), 0),
    (h(ONE / 3), h(sp.Rational(1, 3))),
    (f(sin(2 * x)), -f(-2 * sin(x) * cos(x))),
    (k(x * (y + 1), ONE * y), k(x * y + x, y)),
    (sin(y * ONE) ** 2, 1 - cos(y) ** 2),
    (sqrt(y * ONE), sqrt(y)),
    (sqrt(x**2 + 2 * x + 1), Abs(x + 1)),
    (sqrt((f(1 / x) - 1) ** 2), Abs(f(1 / x) - 1)),
    (f(Abs(x)), sign(x) * f(x)),
    (sign(x) / x, 1 / Abs(x)),
    (Abs(Abs(x * y + 1) + x * y + 1), Abs(x * y + 1) + x * y + 1),
    (Min(Max(x, -1), 1), (Abs(x + 1) - Abs(x - 1)) / 2),
    (Max(x, y) + Min(x, y), x + y),
    (Piecewise((x, x > 0), (-x, True)), Abs(x)),
    (sp.sinc(x) * x, sin(x)),
    (sp.Derivative(h(x * y), x) * x, sp.Derivative(h(x * y), y) * y),
    (h(t).diff(t).subs(t, ONE * y), h(y).diff(y)),
    (Integral(f(t), (t, -x, x)), 0),
    (Integral(h(t), (t, 0, x)) + Integral(2 * h(a), (a, x, y)) / 2, Integral(h(t), (t, 0, y))),
    (sp.Sum(f(t * x), (t, -2, 2)), 0),
]
FALSE = [
    (sqrt(x**2), x),
    (sqrt(a**2), Abs(a)),
    (sqrt(x**3), Abs(x) ** sp.Rational(3, 2)),
    (Abs(a) ** 2, a**2),
    (Abs(a) * sign(a) ** 3, a),
    (sign(x) ** 2, 1),
    (sign(x - y) ** 2 * x, x),
    (sp.Heaviside(x, 1) + sp.Heaviside(-x, 1), 1),
    (Max(x, 100), 100),
    (Min(Max(x, -1), 1), (Abs(x + 1) - Abs(x - 2)) / 2),
    (Piecewise((1, sp.Eq(x**2, 2)), (0, True)), 0),
    (sp.sinc(x) * sign(x) ** 2, sp.sinc(x)),
    (h(-x * ONE), -h(x)),
    (h(x * ONE), k(x)),
    (k(x, y), k(y, x)),
    (f(sp.Rational(1, 10**60) + ONE - 1), 0),
    (f(x).diff(x).subs(x, ONE - 1), 0),
    (Integral(h(t), (t, -x, x)), 0),
    (Integral(h(t), (t, 0, x)), Integral(k(t), (t, 0, x))),
    (Integral(h(t), (t, 1, x)), Integral(h(t), (t, 0, x))),
    (Integral(2 * h(t), (t, 0, x)), Integral(h(t), (t, 0, x))),
    (Integral(1 / t, (t, -1, 1)), 0),
    (Integral(f(t), (t, -sp.oo, sp.oo)), 0),
    (Integral(sign(t) ** 3, (t, -1, t)), sign(t) * Integral(sign(t) ** 2, (t, -1, t))),
    (sp.Subs(k(x, y).diff(x), (x, y), (0, 0)) + ONE, 1),
    (1 / (ONE - 1), 0),
    (sp.nan, 0),
]


@pytest.mark.parametrize(("left", "right"), TRUE)
def test_identities_vanish(left, right):
    assert is_zero(left - right) is YES


@pytest.mark.parametrize(("left", "right"), FALSE + [(left + y, right) for left, right in TRUE])
def test_rewriting_is_sound_without_the_help_of_a_sample(left, right, monkeypatch):
    assert is_zero(left - right) is not YES
    monkeypatch.setattr(zero_test, "_sample", lambda e: None)
    assert is_zero(left - right) is not YES


def test_a_wrong_guess_at_an_argument_is_not_believed(monkeypatch):
    monkeypatch.setattr(zero_test.balls, "nearby_fraction", lambda value: sp.S.Zero)
    assert is_zero(f(x + 1) * sp.zeta(x)) is not YES


def test_what_is_too_large_does_not_vanish():
    assert is_zero((x + 1) ** 10**9 - x) is not YES


@pytest.mark.parametrize("e", [x / (ONE - 1), sp.log(ZERO), f(1 / sqrt(ZERO * x)), sp.Sum(1 / t, (t, 0, 1))])
def test_dividing_by_a_hidden_zero_gives_no_value(e):
    assert has_no_value(e)


def test_a_pole_leaves_values_elsewhere():
    assert not has_no_value(1 / x + sp.log(y) + sqrt(ZERO))
