import flint
import pytest
import sympy as sp
from sympy import I, Rational

from simplex_sym.expressions.balls import certain_sign, enclosure, is_modest, is_nonzero, nearby_fraction
from simplex_sym.expressions.functions import OddFunction
from simplex_sym.expressions.normal_form import normal_form

x, y, t = sp.symbols("x y t")
f, h = OddFunction("f"), sp.Function("h")
NAMES = """exp log sin cos tan cot sec csc sinc erf erfc erfi gamma factorial sinh cosh tanh coth sech csch Abs sign
floor ceiling frac re im conjugate atan asinh acot Heaviside sqrt cbrt"""
EVERYWHERE = [getattr(sp, name)(x) for name in NAMES.split()]
EVERYWHERE += [x**x, 2**x, x**-3, sp.Max(x, 1, sp.sin(x)), sp.Min(x, sp.cos(x), 1), sp.Mod(x, -2), sp.atan2(x, -1)]
EVERYWHERE += [sp.re(sp.exp(I * x), evaluate=False), sp.im(sp.log(x)), sp.conjugate(sp.sqrt(x)), sp.floor(sp.pi * x)]
EVERYWHERE += [sp.pi * x + sp.E + sp.EulerGamma * I, sp.Catalan + sp.GoldenRatio, sp.Abs(sp.log(x))]
SOMEWHERE = [(F(x), Rational(-1, 3)) for F in (sp.asin, sp.acos, sp.atanh)]
SOMEWHERE += [(F(x), Rational(7, 3)) for F in (sp.acosh, sp.asec, sp.acsc, sp.acoth)]
SOMEWHERE += [(sp.CRootOf(y**3 - 3 * y + 1, k), sp.S.One) for k in range(3)]
HIDDEN_ZERO = sp.sin(x) ** 2 + sp.cos(x) ** 2 - 1


@pytest.mark.parametrize(
    ("e", "value"), [(e, value) for e in EVERYWHERE for value in (Rational(-7, 3), Rational(9, 4))] + SOMEWHERE
)
def test_a_ball_holds_sympys_value(e, value):
    assert complex(flint.acb(enclosure(e, {x: value}))) == pytest.approx(complex(e.subs(x, value)), rel=1e-12)


@pytest.mark.parametrize(
    ("e", "at", "value"),
    [
        (x ** Rational(-3, 2), "4/9", "27/8"),
        (x**x, "0", "1"),
        (sp.sqrt(x), "0", "0"),
        (sp.sin(x), "0", "0"),
        (sp.Heaviside(x), "0", "1/2"),
        (sp.sign(x), "0", "0"),
        (sp.DiracDelta(x), "1", "0"),
        (sp.Max(x, 2) - sp.Min(x, 2), "1/3", "5/3"),
    ],
)
def test_rational_values_are_exact(e, at, value):
    assert str(enclosure(e, {x: Rational(at)})) == value


@pytest.mark.parametrize("relation", [sp.Lt, sp.Le, sp.Gt, sp.Ge, sp.Eq, sp.Ne])
@pytest.mark.parametrize("value", [0, 1, 2])
def test_conditions(relation, value):
    for condition in (relation(x, 1), relation(x, 1) & (x > 0), relation(x, 1) | (x > 1)):
        e = sp.Piecewise((2, condition), (3, True))
        assert enclosure(e, {x: sp.S(value)}) == int(e.subs(x, value))


@pytest.mark.parametrize(
    ("e", "value"),
    [
        (1 / x, 0),
        (sp.log(x), 0),
        (sp.tan(sp.pi * x / 2), 1),
        (sp.gamma(x), -1),
        (sp.DiracDelta(x), 0),
        (sp.asin(x), 2),
        (sp.atan(sp.sqrt(x)), -4),
        (sp.sign(sp.sqrt(x)), -1),
        (1 / HIDDEN_ZERO, 1),
        (sp.sign(HIDDEN_ZERO), 1),
        (sp.floor(HIDDEN_ZERO), 1),
        (sp.Piecewise((1, HIDDEN_ZERO >= 0), (2, True)), 1),
        (sp.Piecewise((1, x > 0)), -1),
        (sp.floor(2 ** (x + 10**11)), 0),
        (sp.zeta(x), 1),
        (sp.mathieus(1, 2, x), 2),
        (sp.CRootOf(y**3 - 2, 1), 0),
        (h(x), 0),
        (y, 0),
        (sp.Integral(sp.sin(t), (t, 0, x)), 1),
        (sp.Integral(x, x), 1),
    ],
)
def test_there_is_no_value_at_a_pole_or_in_doubt(e, value):
    assert enclosure(e, {x: sp.S(value)}) is None
    assert not is_nonzero(e, {x: sp.S(value)})


def test_functions_are_evaluated_without_cancelling_poles():
    given = {f: sp.Lambda(t, t**3), h: sp.Lambda((t, y), t**2 * y**3), x: sp.S(2)}
    assert enclosure(f(f(x)) + f(x).diff(x, 2), given) == 512 + 12
    assert enclosure(normal_form(sp.Subs(h(x, y).diff(x, y, y), y, 5)), given) == 120
    assert enclosure(sp.Integral(f(t), (t, 0, x)) + sp.Sum(f(t), (t, 1, x)), given) == 4 + 9
    assert enclosure(f(x) / x, given | {x: sp.S.Zero}) is None
    assert enclosure(h(x), given) is None


def test_a_tiny_value_is_told_from_a_hidden_zero():
    assert not is_nonzero(HIDDEN_ZERO, {x: sp.S.One})
    assert is_nonzero(HIDDEN_ZERO + Rational(1, 10**1000), {x: sp.S.One})
    zero = HIDDEN_ZERO.subs(x, 1)
    numbers = (zero, zero - Rational(1, 10**100), sp.pi - 3, sp.S.Zero)
    assert list(map(certain_sign, numbers)) == [None, -1, 1, 0]


def test_huge_values_are_known_to_be_huge():
    near_one = {x: 1 + Rational(1, 10**9), f: sp.Lambda(t, t ** (10**9))}
    assert not any(is_modest(e, near_one) for e in (x ** (10**9), f(x), sp.gamma(x * 10**9), 1 / y))
    assert is_modest(x**20 + sp.exp(x), near_one)
    assert is_modest(x ** (10**10), {x: -sp.S.One})
    assert is_nonzero(x ** (10**10) - x, {x: sp.S(2)})


def test_nearby_fractions():
    values = [enclosure(e, {x: sp.S.One}) for e in (HIDDEN_ZERO + Rational(2, 7), sp.pi, 2 ** (x + 10**11))]
    assert list(map(nearby_fraction, values)) == [Rational(2, 7), None, None]


def test_flints_precision_is_left_as_it_was():
    before = flint.ctx.prec
    enclosure(1 / x, {x: sp.S.Zero}, 999)
    assert flint.ctx.prec == before
