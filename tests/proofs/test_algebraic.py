import pytest
import sympy as sp
from sympy import I, exp, pi, sqrt

from simplex_sym.expressions.polynomials import TooLarge
from simplex_sym.proofs.algebraic import is_algebraic, is_zero

x = sp.Symbol("x")
ROOT = sp.CRootOf(x**5 - x - 1, 0)
ZEROS = [
    sqrt(5 + 2 * sqrt(6)) - sqrt(2) - sqrt(3),
    sqrt(3 - 2 * sqrt(2)) - sqrt(2) + 1,
    1 / (1 + sqrt(2)) + 1 - sqrt(2),
    (3 + 2 * sqrt(2)) ** sp.Rational(-3, 2) - (sqrt(2) - 1) ** 3,
    sp.cbrt(2 + sqrt(5)) - (1 + sqrt(5)) / 2,
    2 * exp(I * pi / 3) - 1 - sqrt(3) * I,
    2 * sp.cbrt(-1) - 1 - sqrt(3) * I,
    ROOT**5 - ROOT - 1,
    sum(exp(2 * I * pi * k / 31) for k in range(31)),
    (exp(I * pi / 6) - exp(-I * pi / 6)) / (1 + I) - I / (1 + I),
]


@pytest.mark.parametrize("zero", ZEROS)
def test_a_zero_in_disguise_is_told_from_a_number_too_small_for_a_ball(zero):
    assert is_algebraic(zero)
    assert is_zero(zero)
    assert not is_zero(zero + sp.Rational(1, 10**60))
    assert not is_zero(zero + 1)


def test_a_conjugate_of_zero_is_not_zero():
    assert not is_zero(sqrt(3 - 2 * sqrt(2)) + sqrt(2) - 1)


@pytest.mark.parametrize("e", [pi, exp(1), exp(I), 2 ** sqrt(2), sqrt(x), sqrt(2) + sp.log(2), exp(I * pi * sqrt(2))])
def test_other_numbers_are_not_taken_for_algebraic(e):
    assert not is_algebraic(e)


@pytest.mark.parametrize("a", [sp.root(2, 1009), exp(I * pi / 100_003)])
def test_a_high_degree_is_refused(a):
    with pytest.raises(TooLarge):
        is_zero((a + 1) ** 2 - a**2 - 2 * a - 1)
