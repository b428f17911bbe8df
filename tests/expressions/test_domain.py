import pytest
import sympy as sp

from simplex_sym.expressions.domain import divisors, singularities

x, y, t = sp.symbols("x y t", real=True)
h = sp.Function("h")


@pytest.mark.parametrize(
    ("e", "parts"),
    [
        (x**3 * sp.sin(y) + sp.Abs(h(x)) + sp.Max(x, y) + 2**x, []),
        (sp.log(1 + x**2) + sp.sqrt(x**2 + y**2), []),
        (h(t).diff(t).subs(t, x + y) + sp.Integral(h(t), (t, 0, x)), []),
        (sp.exp(1 / x) + sp.log(y), [x, y]),
        (sp.sqrt(x), [x]),
        (1 / sp.sqrt(x**2 + y**2), [x**2 + y**2]),
        (h(t).diff(t).subs(t, 1 / x), [x]),
        (sp.Derivative(sp.Abs(x), x), [x]),
        (sp.tan(x) + sp.floor(y), [sp.cos(x), sp.sin(sp.pi * y)]),
        (sp.Piecewise((1, x > y), (0, True)), [x - y]),
        (1 / (2 + sp.sin(x)) + 1 / (x**2 - x + 1) + sp.log(x + sp.sqrt(1 + x**2)), []),
        (sp.Sum(1 / (x + t), (t, 0, 1)), [x, x + 1]),
    ],
)
def test_singularities(e, parts):
    assert singularities(e) == set(parts)


@pytest.mark.parametrize(
    "e",
    [
        sp.log(x + sp.I * y),
        sp.Integral(1 / t, (t, 1, x)),
        sp.Integral(h(t), (t, 0, sp.sign(x))),
        sp.Integral(sp.sin(x * t), (t, 0, sp.oo)),
        sp.Sum(x**t, (t, 0, sp.oo)),
    ],
)
def test_what_is_not_understood_stands_for_itself(e):
    assert e in singularities(e)


def test_divisors_leave_out_pieces_that_may_not_be_used():
    e = sp.sin(1 / x) + sp.log(y) + sp.sqrt(t) + sp.Piecewise((1 / t, t > 0), (0, True))
    assert set(divisors(e)) == {x, y}
