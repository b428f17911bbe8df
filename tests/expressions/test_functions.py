import copy
import pickle
import subprocess
import sys

import pytest
import sympy as sp

from simplex_sym.errors import ExpressionError
from simplex_sym.expressions.functions import (
    OddFunction,
    U,
    apply,
    finite,
    is_slot,
    is_undefined,
    replace_functions,
    scalar_function,
    slot,
    split_sign,
    substitute,
    symbolic_functions,
)

f, g, h, k = OddFunction("f"), OddFunction("g"), sp.Function("h"), sp.Function("k")
x, y, t = sp.symbols("x y t", real=True)
a = sp.Symbol("a")


@pytest.mark.parametrize(
    "argument",
    [x, x - y, a * (x - y), 1 - x, 1 / (1 - x), (x - y) ** 3, x / (y - a) + 1, g(x - y) - x, sp.sqrt(2) - 2, sp.S(3)],
)
def test_the_sign_comes_out_of_an_odd_function(argument):
    assert f(argument) + f(-argument) == 0
    sign, canonical = split_sign(argument)
    assert sp.cancel(sign * canonical - argument) == 0
    assert split_sign(-argument) == (-sign, canonical)


def test_an_argument_has_one_spelling():
    assert f(a * (x - y)) + f(a * (y - x)) == 0
    assert f(1 / (x + 1) + 1) == f((x + 2) / (x + 1))
    assert f(1 - x).as_coeff_Mul() == (-1, f(x - 1))
    assert f(x * (y + 1) - x * y - x) == 0


def test_derivatives_are_even_and_odd_in_turn():
    first, second = f(x).diff(x), f(x).diff(x, 2)
    assert (first.subs(x, -x), second.subs(x, -x)) == (first, -second)
    assert (str(first.subs(x, 0)), second.subs(x, 0)) == ("f'(0)", 0)
    assert f(x * y).diff(x) == y * first.subs(x, x * y)


def test_a_derivative_holds_no_dummy():
    derivative = f(a * g(x - y)).diff(x, y)
    assert derivative.free_symbols == {a, x, y}
    assert not derivative.has(sp.Subs, sp.Derivative, sp.Dummy)


def test_floats_in_an_argument_are_not_rounded_by_multiplying_out():
    assert f((x + 0.123456789) ** 2) == f((x + sp.Rational(123456789, 10**9)) ** 2)


def test_a_huge_argument_is_left_as_it_is():
    for argument in ((x + y + t + 1) ** 500, 1 / (x ** (10**10) + 1) + y):
        assert f(argument).args == (argument,)
        assert f(-argument) == -f(argument)


def test_an_odd_function_is_real_on_real_numbers_alone():
    assert (f(x).is_real, f(a).is_real, f(sp.nan)) == (True, None, sp.nan)


def test_functions_are_equal_when_names_and_parities_are():
    assert OddFunction("f") == f
    assert len({f, OddFunction("f"), g, sp.Function("f"), f(x).diff(x).func}) == 4
    assert f != sp.Function("f")
    assert sp.Function("f") != f
    assert f(x) - sp.Function("f")(x) != 0


@pytest.mark.parametrize("name", ["", "f'", "a\nb", 3, x])
def test_a_bad_name_is_refused(name):
    with pytest.raises(ExpressionError, match="name"):
        OddFunction(name)


@pytest.mark.parametrize(
    ("new", "phi"), [(sp.sin, sp.sin), (g, g), (sp.Lambda(t, t**3), lambda u: u**3), (sp.Lambda(t, t), lambda u: u)]
)
def test_subs_reaches_derivatives_and_nested_calls(new, phi):
    def formula(F):
        return F(F(x) - y).diff(x, 2) + g(F(y))

    assert sp.expand(formula(f).subs(f, new) - formula(phi)) == 0
    assert sp.expand(replace_functions(formula(f), {f: new}) - formula(phi)) == 0


@pytest.mark.parametrize("new", [sp.sin, g, sp.Lambda(y, y**3)])
def test_subs_reaches_into_an_integral(new):
    assert sp.Integral(f(t), (t, 0, f(x))).subs(f, new) == sp.Integral(new(t), (t, 0, new(x)))


def test_subs_of_a_derivative_leaves_the_function():
    first = f(x).diff(x)
    assert (f(x) + first + first.diff(x)).subs(first.func, sp.cos) == f(x) + sp.cos(x) - sp.sin(x)


def test_functions_are_replaced_all_at_once():
    assert replace_functions(f(x) - 2 * g(x).diff(x), {f: g, g: f}) == g(x) - 2 * f(x).diff(x)
    assert replace_functions(h(x, 2 * x).diff(x), {h: lambda u, v: u * v**2}) == 12 * x**2


@pytest.mark.parametrize(("inner", "derivative"), [(lambda u: u**2, 6 * x**5), (lambda u: 5, 0)])
def test_the_chain_rule_survives_replacing_the_inner_function(inner, derivative):
    assert replace_functions(h(k(x)).diff(x), {h: lambda u: u**3, k: inner}) == derivative


@pytest.mark.parametrize(
    ("expr", "latex"),
    [
        (f(x), r"f{\left(x \right)}"),
        (f(x) ** 2, r"f^{2}{\left(x \right)}"),
        (f(x).diff(x), r"f'{\left(x \right)}"),
        (f(x).diff(x) ** 2, r"{f'}^{2}{\left(x \right)}"),
        (f(x).diff(x, 3), r"f'''{\left(x \right)}"),
        (f(x).diff(x, 4), r"f^{(4)}{\left(x \right)}"),
        (OddFunction("phi_1")(x), r"\phi_{1}{\left(x \right)}"),
        (OddFunction("50%")(x), r"\mathrm{50\%}{\left(x \right)}"),
    ],
)
def test_latex(expr, latex):
    assert sp.latex(expr) == latex


def test_copies_are_equal():
    expr = OddFunction("a.b")(x).diff(x, 2) + f(U)
    assert copy.deepcopy(expr) == pickle.loads(pickle.dumps(expr)) == expr


def test_pickles_of_both_kinds_load_in_a_fresh_process():
    cloudpickle = pytest.importorskip("cloudpickle")
    sent = (OddFunction("a.b"), f(x - y).diff(x), f(U))
    script = """
import pickle, sys, sympy as sp
for data in pickle.load(sys.stdin.buffer):
    function, derivative, phi = pickle.loads(data)
    from simplex_sym.expressions.functions import U, OddFunction
    x, y = sp.symbols("x y", real=True)
    print(function(-x), derivative.subs(OddFunction("f"), sp.sin), derivative.diff(y), phi == OddFunction("f")(U))
"""
    data = pickle.dumps([pickle.dumps(sent), cloudpickle.dumps(sent)])
    run = subprocess.run([sys.executable, "-c", script], input=data, capture_output=True, check=True)
    assert run.stdout.decode().splitlines() == ["-a.b(x) cos(x - y) -f''(x - y) True"] * 2


def test_slots_are_apart_from_every_other_symbol():
    assert [is_slot(s) for s in (U, slot(3), sp.Dummy("u"), sp.Symbol("u"))] == [True, True, False, False]
    assert apply(U - 2 * slot(1), slot(1), U) == slot(1) - 2 * U


def test_substitution_is_simultaneous_and_respects_bound_variables():
    assert substitute(h(x, y).diff(x) * x, {x: y, y: x}) == h(y, x).diff(y) * y
    assert substitute(sp.Integral(x, (x, 0, x)), {x: sp.S(2)}).doit() == 2
    assert substitute(sp.Integral(x * t, (t, 0, 1)), {x: t}).doit() == t / 2
    assert substitute(sp.Integral(x * t, (t, 0, t)), {x: t}).doit() == t**3 / 2
    assert substitute(sp.Sum(x * t, (t, 1, 3)), {x: t, t: x}).doit() == 6 * t
    root = sp.CRootOf(x**3 - x - 1, 0)
    assert substitute(root * x, {x: x + y}) == root * (x + y)


def test_substitution_takes_no_symbol_for_real():
    assert substitute(sp.conjugate(a) + sp.Integral(t, (t, 0, 0)), {a: sp.I}).doit() == -sp.I


def test_scalar_functions():
    given = (sp.sin, f, sp.Lambda(a, a**2), lambda u: 0.55 * u, 0.5, a, 2 * sp.cos(1))
    assert list(map(scalar_function, given)) == [sp.sin(U), f(U), U**2, 11 * U / 20, sp.S.Half, a, 2 * sp.cos(1)]


@pytest.mark.parametrize(
    "value", ["f", lambda u: float(u), lambda u, v: u, lambda u: u / 0, lambda u: [u], sp.sin(x), sp.Symbol("u") ** 3]
)
def test_what_is_no_scalar_function_is_refused(value):
    with pytest.raises(ExpressionError):
        scalar_function(value)


@pytest.mark.parametrize(
    "expr", [sp.nan, x * sp.zoo, sp.oo, -sp.oo, sp.AccumBounds(0, 1), sp.Integral(x * sp.oo, (x, 0, 1))]
)
def test_what_has_no_value_is_refused(expr):
    assert is_undefined(expr)
    with pytest.raises(ExpressionError):
        finite(expr)


def test_an_integral_may_be_improper_but_symbols_must_commute():
    assert not is_undefined(x + sp.Integral(sp.exp(-t), (t, 0, sp.oo)))
    with pytest.raises(ExpressionError):
        finite(sp.Symbol("A", commutative=False))


def test_a_derivative_counts_as_its_function():
    assert symbolic_functions(f(h(x)).diff(x) + sp.sin(x)) == {f, h}
