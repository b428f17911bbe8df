import pytest
import sympy as sp

from simplex_sym.expressions.functions import OddFunction
from simplex_sym.proofs.counterexample import Counterexample, search, value_at

f, h = OddFunction("f"), sp.Function("h")
x, y, u = sp.symbols("x y u", real=True)
CUBE = {f: sp.Lambda(u, u**3)}


def test_the_first_counterexample_is_simple():
    assert next(search(f(2 * x) - 2 * f(x) + 0 * y)) == (CUBE, {x: 1})
    assert next(search(x * (y + 1)))[1] == {x: 1, y: 0}


def test_guards_keep_the_point_off_poles():
    assert next(search(x + 5, [1 / x, 1 / (y**2 - y)]))[1] == {x: 1, y: -1}
    assert (
        next(search(x + 5, [1 / sp.Piecewise((0, x > 0), (sp.sin(sp.pi * x) - sp.sin(sp.pi * x), True))]), None) is None
    )


@pytest.mark.parametrize(
    "e",
    [
        sp.prod(x - k for k in range(-13, 14)),
        sp.sin(840 * sp.pi * x),
        sp.Piecewise((1, sp.Eq(x, sp.Rational(355, 113))), (0, True)),
        sp.Max(x - 10**9, 0),
        sp.Piecewise((1, (x > 1000) & (x < sp.Rational(1000001, 1000))), (0, True)),
        f(x).diff(x, 21).subs(x, 0),
        sp.Matrix(5, 5, lambda i, j: f((i + 1) * (j + 1))).det(method="laplace"),
        h(x, y).diff(x) * 2 - h(x, y).diff(y),
    ],
)
def test_what_vanishes_at_easy_points_or_for_easy_functions_is_found_out(e):
    functions, point = next(search(e))
    assert e.subs(functions).doit().subs(point) != 0
    assert all(value.is_Rational for value in point.values())


def test_values_are_exact_unless_they_are_huge():
    assert value_at(f(x) + sp.sin(x) + sp.Integral(f(u), (u, 0, x)), CUBE, {x: sp.S(2)}) == 12 + sp.sin(2)
    assert value_at(x ** (10**10), {}, {x: sp.S(2), y: sp.S(3)}) == sp.Subs(x ** (10**10), x, 2)


def test_printing():
    example = Counterexample(CUBE, {x: sp.S.Half}, sp.S(8), sp.S(2), (1, 0), "row 2")
    assert str(example) == "with f(u) = u**3, x = 1/2: in row 2, the left side is 8 and the right 2"
    assert (
        sp.latex(example)
        == r"f{\left(u \right)} = u^{3},\ x = \frac{1}{2}\colon\quad 8 \neq 2\quad \mathrm{in\ row\ 2}"
    )


def test_of_very_many_values_the_first_are_shown():
    example = Counterexample({}, dict.fromkeys(sp.symbols("a:50"), sp.S.One), sp.S.One, sp.S.Zero)
    assert "a11 = 1, and 38 more values that .point has: the left" in str(example)


def test_many_zeros_and_many_digits_are_left_out():
    point = dict.fromkeys(sp.symbols("a:9"), sp.S.Zero) | {x: sp.S.One}
    example = Counterexample({}, point, sp.S(10) ** 5000, sp.S.One)
    assert str(example) == "with x = 1, every other symbol 0: the left side is too long to print and the right 1"
    assert sp.latex(example) == r"x = 1,\ \text{every other symbol 0}\colon\quad \text{too long to print} \neq 1"
