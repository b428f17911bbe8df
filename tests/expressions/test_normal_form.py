import pytest
import sympy as sp

from simplex_sym.expressions.functions import OddFunction, replace_functions, signature
from simplex_sym.expressions.normal_form import in_sympys_terms, normal_form

f, h, k = OddFunction("f"), sp.Function("h"), sp.Function("k")
x, y, t = sp.symbols("x y t", real=True)
n = sp.Symbol("n", integer=True)


def test_partial_derivatives_at_one_point_stay_apart():
    first, second = (normal_form(sp.Subs(h(x, y).diff(v), (x, y), (0, 0))) for v in (x, y))
    assert (signature(first), signature(second)) == ((h, (1, 0)), (h, (0, 1)))
    assert first.args == second.args == (0, 0)


def test_one_substitution_inside_another_is_done_first():
    e = sp.Subs(sp.Subs(h(x, y).diff(x), x, y), y, t)
    assert normal_form(e).args == (t, t)
    assert replace_functions(e, {h: lambda u, v: u**2 * v}) == 2 * t**2


def test_signatures():
    calls = (f(x), f(x).diff(x, 2), h(x, y), normal_form(h(x, y).diff(y, x, y)))
    assert list(map(signature, calls)) == [(f, (0,)), (f, (2,)), (h, (0, 0)), (h, (1, 2))]


@pytest.mark.parametrize(
    "e",
    [
        h(x, x).diff(x, 2),
        h(k(x), x * y).diff(x, y),
        sp.Derivative(h(x, 2 * x) * k(x), x),
        k(k(x)).diff(x, 2),
        sp.Derivative(k(t).diff(t).subs(t, x**2), x),
    ],
)
def test_working_out_derivatives_keeps_their_value(e):
    opened = normal_form(e)
    assert not opened.has(sp.Derivative, sp.Subs)
    functions = {h: lambda u, v: u**3 * v**2 + v, k: lambda u: u**3 + u}
    assert sp.expand(replace_functions(in_sympys_terms(opened) - e, functions)) == 0


def test_a_derivative_is_real_if_the_function_is_but_need_not_be_positive():
    positive = sp.Function("h", positive=True)
    derivative = normal_form(positive(x).diff(x))
    assert (derivative.is_real, derivative.is_positive, normal_form(h(x).diff(x)).is_real) == (True, None, None)
    assert normal_form(sp.Derivative(positive(x) * x, x)) == positive(x) + x * derivative


@pytest.mark.parametrize(
    "e",
    [
        sp.Integral((t + y) ** 2 * h(y), (t, 1, x)),
        sp.Integral(t * y, (t, 0, y), (y, 0, x)),
        sp.Integral(x, (x, 0, x)),
        sp.Integral(0, (t, 0, x)),
        sp.Sum(f(n * x), (n, -1, 2)),
        sp.Sum(x, (n, 1, 0)),
        sp.Product(x + n, (n, 1, 3)),
    ],
)
def test_short_sums_and_integrals_of_polynomials_are_worked_out(e):
    assert sp.expand(normal_form(e) - e.doit()) == 0


@pytest.mark.parametrize(
    "e",
    [
        sp.Integral(x, x),
        sp.Integral(1 / t, (t, 1, x)),
        sp.Integral(t, (t, -sp.oo, sp.oo)),
        sp.Integral((t + 1) ** 10**9, (t, 0, 1)),
        sp.Sum(t, (t, 1, n)),
        sp.Sum(t, (t, 5, 2)),
        sp.Sum(t, (t, 1, 10**12)),
        sp.Derivative(h(x), (x, n)),
    ],
)
def test_the_rest_stays(e):
    assert normal_form(e) == e
