import pytest
import sympy as sp
from sympy import I, cos, cosh, exp, log, pi, sin, sinh, sqrt, tan

from simplex_sym.expressions.polynomials import TooLarge
from simplex_sym.proofs.powers import cancels_as_powers

x, y = sp.symbols("x y")
p, q = sp.symbols("p q", positive=True)
r = sp.Symbol("r", real=True)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (sin(x + y), sin(x) * cos(y) + cos(x) * sin(y)),
        (tan(x / 2) * (1 + cos(x)), sin(x)),
        (sin(x / (y + 1)), 2 * sin(x / (2 * y + 2)) * cos(x / (2 * y + 2))),
        (cosh(x) ** 2, 1 + sinh(x) ** 2),
        (2 * cos(x + pi / 3), cos(x) - sqrt(3) * sin(x)),
        (cos(pi / 7) + cos(3 * pi / 7), cos(2 * pi / 7) + sp.S.Half),
        (exp(I * x), cos(x) + I * sin(x)),
        (exp(x + 1), sp.E * exp(x / 2) * exp(x / 3) * exp(x / 6)),
        (12**x, 2 ** (2 * x + 1) * 3**x / 2),
        (sp.Rational(2, 3) ** x, 2**x / 3**x),
        (exp(y * log(x)), x**y),
        (x ** (y + 1), x * x**y),
        ((sqrt(x) + 1) * (sqrt(x) - 1), x - 1),
        ((x ** sp.Rational(1, 3) + sqrt(x)) ** 2, x ** sp.Rational(2, 3) + 2 * x ** sp.Rational(5, 6) + x),
        ((sqrt(1 + sqrt(x / y)) + 1) * (sqrt(1 + sqrt(x / y)) - 1), sqrt(x / y)),
        (log(12 * p * x / q), 2 * log(2) + log(3) + log(p) - log(q) + log(x)),
        (log(sp.Rational(4, 9)), 2 * log(2) - 2 * log(3)),
        (sp.asinh(x), log(x + sqrt(x**2 + 1))),
        (sp.gamma(x + 2), x * (x + 1) * sp.gamma(x)),
        (sp.GoldenRatio**2, sp.GoldenRatio + 1),
    ],
)
def test_an_identity_cancels_and_its_neighbours_do_not(left, right):
    assert cancels_as_powers(left - right)
    assert not cancels_as_powers(left + right)
    assert not cancels_as_powers(left - right + sp.Rational(1, 10**50))


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (sqrt(x * y), sqrt(x) * sqrt(y)),
        (sqrt(x**2), x),
        (sqrt(1 / r), 1 / sqrt(r)),
        (sqrt(-r), I * sqrt(r)),
        (log(x * y), log(x) + log(y)),
        (log(r**2), 2 * log(r)),
        (log(1 / r), -log(r)),
        (log(exp(x)), x),
        (sqrt(exp(I * r)), exp(I * r / 2)),
        ((-2) ** r * (-3) ** r, 6**r),
        (x**r * y**r, (x * y) ** r),
        (exp(x * log(y) ** 2), y**x),
        (exp(log(x) * log(y)), x * y),
        (x**y, x),
    ],
)
def test_no_law_is_used_across_a_branch_cut(left, right):
    assert not cancels_as_powers(left - right)


def test_a_huge_constant_factor_is_not_computed():
    with pytest.raises(TooLarge):
        cancels_as_powers(2 ** (x + 10**12) - y)
