import math

import numpy as np
import pytest
import sympy as sp

import simplex_sym as ss
from simplex_sym.expressions.known_functions import KNOWN
from simplex_sym.numeric.arithmetic import Digits, Floats
from simplex_sym.numeric.evaluator import evaluator

x, y, t, a = sp.symbols("x y t a", real=True)
k, j = sp.symbols("k j", integer=True)
BOTH = pytest.mark.parametrize("numbers", [Floats(), Digits(30)], ids=["floats", "digits"])


def value(formula, point, numbers):
    with np.errstate(all="ignore"):
        return float(evaluator(formula, [x], numbers)([numbers.convert(point)]))


@BOTH
@pytest.mark.parametrize(
    "function", [f for f in KNOWN if 1 in getattr(f, "nargs", ()) and f is not sp.DiracDelta], ids=str
)
def test_each_function_has_sympys_value_where_that_is_real_and_else_none(function, numbers):
    for point in (0.125, 0.875) if function in (sp.erfinv, sp.erfcinv) else (-2.25, -0.25, 0.375, 1.75):
        right = complex(
            function(x).rewrite(sp.gamma).rewrite(sp.erfcinv, sp.erfinv).subs(x, sp.Rational(point)).evalf(20)
        )
        expected = right.real if abs(right.imag) < 1e-15 else math.nan
        assert value(function(x), point, numbers) == pytest.approx(expected, rel=1e-11, nan_ok=True)


@BOTH
@pytest.mark.parametrize(
    ("formula", "point", "right"),
    [
        (sp.Piecewise((-2 * sp.Mod(x, 3), x > 0), (0, True)), 1, -2),
        (sp.Mod(x, 49), 49, 0),
        ((-2) ** sp.pi * x, 1, math.nan),
        (sp.atan2(-2 * x, -1), 0, math.pi),
        (sp.factorial(x), -0.5, math.sqrt(math.pi)),
        (sp.beta(x, 2), 170, 1 / (170 * 171)),
        (sp.cos(x).rewrite(sp.exp), 2, math.cos(2)),
        (sp.Abs(x + sp.I, evaluate=False), 2, math.sqrt(5)),
        (sp.besselj(0, sp.I * x, evaluate=False), 1, 1.2660658777520084),
        (sp.I * sp.log((1 - sp.I * x) / (1 + sp.I * x)) / 2, 3, math.atan(3)),
        (sp.zeta(3, sp.Rational(1, 2)) * sp.CRootOf(t**3 - 8, 0) * x, 1, 14 * 1.2020569031595942),
        (2 * sp.UnevaluatedExpr(x + 1), 1, 4),
        (sp.Derivative(sp.sin(x), x), 0, 1),
        (sp.Piecewise((1, (x > 0) & (sp.log(x) > 1)), (2, True)), -1, 2),
        (sp.Piecewise((1, sp.log(x) > 1), (2, True)), -1, math.nan),
        (sp.Piecewise((1, sp.Xor(x > 0, x > 2)), (2, True)), 1, 1),
        (sp.Piecewise((1, x > 0)), -1, math.nan),
        (sp.Max(1, sp.sqrt(x)), -1, math.nan),
        (sp.Sum(x / k, (k, 1, 2000)), 1, math.fsum(1 / n for n in range(1, 2001))),
        (sp.Sum(j * x, (j, 1, k), (k, 1, 3)), 2, 20),
        (sp.Sum(k, (k, 1, sp.floor(x))), 4.5, 10),
        (sp.Sum(k, (k, 1, sp.floor(x))), -3, 3),
        (sp.Product(k, (k, 1, sp.floor(x))), 4.5, 24),
        (x * sp.Sum(2**-k, (k, 0, sp.oo)), 1, 2),
    ],
    ids=str,
)
def test_a_formula_means_what_sympy_means_by_it(formula, point, right, numbers):
    assert value(formula, point, numbers) == pytest.approx(right, rel=1e-12, nan_ok=True)


@BOTH
@pytest.mark.parametrize(
    ("integral", "point", "right"),
    [
        (sp.Integral(sp.Max(-1, sp.Min(1, t)), (t, 0, x)), 500, 499.5),
        (sp.Integral(sp.floor(t), (t, 0, x)), -9.5, 50),
        (sp.Integral(sp.exp(-(t**2)), (t, 0, x)), 1e6, math.sqrt(math.pi) / 2),
        (
            sp.Integral(sp.exp(sp.expand(-100 * (t - 30) ** 2, power_exp=False)), (t, 0, x)),
            500,
            math.sqrt(math.pi) / 10,
        ),
        (sp.Integral(sp.Piecewise((1000, abs(t - 3) < sp.Rational(1, 1000)), (0, True)), (t, 0, x)), 500, 2),
        (sp.Integral(1 / sp.sqrt(1 - t**2), (t, 0, x)), 1, math.pi / 2),
        (sp.Integral(t / (sp.exp(t) - 1), (t, 0, x)), 50, math.pi**2 / 6),
        (sp.Integral(sp.exp(-x * t**2), (t, -sp.oo, sp.oo)), 4, math.sqrt(math.pi) / 2),
        (sp.Integral(sp.cos(x), (x, 0, x)), 1, math.sin(1)),
        (sp.Integral(sp.exp(t), (t, 0, x)), 0, 0),
        (sp.Integral(1 / (t - 1), (t, 0, x)), 2, math.nan),
        (sp.Integral(sp.sqrt(t), (t, 1, x)), -1, math.nan),
    ],
    ids=str,
)
def test_an_integral_is_right_or_has_no_value(integral, point, right, numbers):
    assert value(integral, point, numbers) == pytest.approx(right, rel=1e-10, nan_ok=True)


def test_integrals_and_pieces_take_many_states_at_once():
    G = ss.Map([x, y], [sp.Integral(sp.exp(t + a), (t, 0, x), (a, 0, y)), sp.Piecewise((1 / x, x > 0), (y, True))])
    states = np.array([[0, 1, 2], [3, -1, 1]])
    assert np.allclose(ss.lambdify_field(G)(0, states), [np.expm1(states).prod(axis=0), [3, 1, 0.5]])


@pytest.mark.parametrize("digits", [None, 10])
@pytest.mark.parametrize("call", [sp.mathieus(1, 2, x), sp.hyper([1], [3], x), sp.zeta(2, x)], ids=str)
def test_a_function_outside_the_table_is_refused_by_name(call, digits):
    with pytest.raises(ss.ExpressionError, match=f"{call.func.__name__} is not among the known"):
        ss.simulate(ss.Map([x], [call]), [0.5], [0, 1], digits=digits)


@pytest.mark.parametrize(
    ("formula", "point", "right"),
    [
        (sp.Piecewise((0, sp.Eq(x, 0)), (x, True)), 0, 1),
        (sp.Piecewise((x, abs(x) < 1), (sp.sign(x), True)), 0, 1),
        (x * sp.floor(-(x**2)), 0, -1),
        (x * sp.floor(x), 2.5, 2),
        (sp.Max(x, 0), 0, 0.5),
        (sp.sinc(x), 0, 0),
        (sp.elliptic_k(x), 0, math.pi / 8),
        (1 / (1 + sp.exp(-x)), -1000, 0),
        (sp.sqrt(abs(x)), 0, math.nan),
        (abs(sp.log(x)), 0.5, -2),
        (sp.log(x), -1, math.nan),
        (sp.Integral(sp.sin(sp.sin(t)), (t, 0, 2 * x)), 1, 2 * math.sin(math.sin(2))),
    ],
    ids=str,
)
def test_the_jacobian_has_the_true_slope(formula, point, right):
    with np.errstate(invalid="ignore"):
        assert ss.lambdify_field(ss.Map([x], [formula])).jacobian(0, [point])[0, 0] == pytest.approx(right, nan_ok=True)


@pytest.mark.parametrize("formula", [sp.besselj(x, 1), sp.Integral(sp.sign(t - x), (t, 0, 1))], ids=str)
def test_a_slope_with_no_formula_is_refused(formula):
    with pytest.raises(ss.ExpressionError, match="slope"):
        ss.lambdify_field(ss.Map([x], [formula])).jacobian(0, [0.5])


@pytest.mark.parametrize("digits", [None, 15])
def test_a_parameter_may_be_zero(digits):
    run = ss.simulate(ss.Map([x, y], [-x + a * y, -y + a * x]).subs({a: 0}), [1, 2], [0, 1], digits=digits)
    assert run.states[-1].astype(float) == pytest.approx([1 / math.e, 2 / math.e])


def test_functions_of_one_shape_keep_their_own_meanings():
    functions = [x**2, x**sp.pi, 2 * x**2, 2 * x**sp.E, sp.acot(2 * x - 1), sp.acot(3 * x - 4), 2**x, 3**-x, 0, -1]
    G = ss.VectorField(ss.catalog.path(10), 0, internal=[sp.Lambda(x, f) for f in functions])
    assert ss.lambdify_field(G)(0, [0.5] * 10) == pytest.approx([float(sp.S(f).subs(x, sp.S.Half)) for f in functions])


@pytest.mark.parametrize("options", [{}, {"method": "Radau"}, {"digits": 12}], ids=str)
def test_a_pole_at_zero_is_harmless_on_a_cell_with_no_coface(options):
    G = ss.VectorField(ss.SimplicialComplex([[1, 2], [3]]), 1, down=lambda u: 1 / u)
    run = ss.simulate(G, [1], [0, 2], **options)
    assert float(run[0][-1]) == pytest.approx(3)
    assert float(np.diff(run.potential())[0]) == pytest.approx(2 * math.log(3))


def test_a_beta_is_zero_where_its_denominator_has_a_pole():
    t = sp.Symbol("t")
    assert ss.lambdify_field(ss.Map([t], [sp.beta(t, sp.S.Half)]))(0, [[-1.5, 0.5]])[0] == pytest.approx([0, np.pi])


def test_a_polygamma_far_left_of_zero_takes_no_step_for_each_pole():
    t = sp.Symbol("t")
    assert ss.lambdify_field(ss.Map([t], [sp.polygamma(1, t)]))(0, [-(2.0**50) - 0.5])[0] == pytest.approx(np.pi**2)
