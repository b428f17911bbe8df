import pytest
import sympy as sp

from simplex_sym.errors import ExpressionError, HypothesisError
from simplex_sym.expressions.functions import OddFunction
from simplex_sym.expressions.maps import Map

f, h = OddFunction("f"), sp.Function("h")
x, a, b = sp.symbols("x a b")
G = Map([x], [f(a * x) + h(x) / b])


def test_functions_go_in_first_and_then_all_parameters_at_once():
    assert G.subs({f: lambda u: a * u, h: sp.cos, a: b, b: a}).rhs[0] == b**2 * x + sp.cos(x) / a
    assert G.subs("a", 0.5) == G.subs([(a, sp.S.Half)]) == Map([x], [f(x / 2) + h(x) / b])


@pytest.mark.parametrize("replacements", [{f: sp.cos}, {f: h}, {f: 1}, {f(x).diff(x).func: sp.sin}])
def test_an_odd_function_stays_odd(replacements):
    with pytest.raises(HypothesisError):
        G.subs(replacements)


@pytest.mark.parametrize("replacements", [{x: 1}, {a: x}, {h: lambda u: x * u}, {b: 0}, {"c": 1}, {a + b: 1}, 3])
def test_bad_replacements_are_refused(replacements):
    with pytest.raises(ExpressionError):
        G.subs(replacements)
