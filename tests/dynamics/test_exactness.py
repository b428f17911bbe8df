import pytest
import sympy as sp
from sympy import Abs, I, Piecewise, log, sign, sqrt

import simplex_sym as ss
from simplex_sym.errors import HypothesisError, ShapeError, UndecidedError

f, h, k = ss.OddFunction("f"), sp.Function("h"), sp.Function("k")
x, y, t, a = sp.symbols("x y t a", real=True)
R = x**2 + y**2
STEP = Piecewise((1, y > 0), (0, True))


@pytest.mark.parametrize(
    "rhs",
    [
        [a, 2],
        [y + 1, x],
        [y * sp.cos(x * y), x * sp.cos(x * y)],
        [x / R, y / R],
        [x / sqrt(R), y / sqrt(R)],
        [y / x, log(x**2) / 2],
        [1 / (x - 1), Abs(y)],
        [sp.sin(a * x), 1 / (2 + sp.cos(y))],
        [3 * x**2 + sp.exp(x), y ** (10**10)],
        [x / R + y * f(x * y), y / R + x * f(x * y)],
    ],
)
def test_a_potential_has_the_field_for_its_gradient(rhs):
    G = ss.Map([x, y], rhs)
    assert ss.prove_exact(G)
    V = ss.potential(G).subs(f, sp.Lambda(t, t**3))
    for variable, entry in zip((x, y), G.subs({f: sp.Lambda(t, t**3)}).rhs, strict=True):
        error = (V.diff(variable) - entry).doit().subs({x: sp.Rational(-3, 2), y: -1, a: 2})
        assert abs(error.evalf(30)) < 1e-20


def test_a_potential_is_real_and_has_no_jump_of_its_own():
    assert ss.potential(ss.Map([x], [1 / x])).subs(x, -1) == 0
    V = ss.potential(ss.Map([x], [1 / (2 + sp.cos(x))]))
    assert abs((V.subs(x, 3.2) - V.subs(x, 3.1)).evalf() - 0.1) < 0.01


def test_potentials_read_as_they_would_be_written():
    potentials = [str(ss.potential(ss.Map([x], [phi]))) for phi in (-sp.tanh(2 * x), f(x))]
    assert potentials == ["-log(cosh(2*x))/2", "Integral(f(u), (u, 0, x))"]


@pytest.mark.parametrize(
    ("phi", "starts"),
    [
        (f(x) / (x * (x - 1)), {-5: -1, sp.S.Half: -1, 3: 2}),
        (h(x) / (x * (x - 1)), {-5: -1, sp.S.Half: sp.S.Half, 3: 2}),
        (h(x) / (x**2 - 2), {-5: -2, 1: 0, 3: 2}),
        (h(x) / (sp.exp(x) - 3), {-5: 0, 3: 2}),
        (h(x) / (Abs(x) - 1), {-5: -2, sp.S.Half: 0, 3: 2}),
        (h(x) * sqrt(x - 20), {30: 21}),
        (h(x) * sqrt(x), {3: 0}),
        (h(x) * sqrt(x**2 - 1), {-1: -1, 1: 1, 3: 1}),
        (h(x) / (2 + sp.sin(x)), {-5: 0, 5: 0}),
        (h(x) * x / (sp.exp(x) - 1), {-5: 1, 5: 1}),
        (h(x) * Piecewise((1 / x, x > 1), (1, True)), {-5: 0, 5: 0}),
        (h(x) / (x - a), {a - 3: a - 1, a + 3: a + 1}),
    ],
)
def test_an_integral_crosses_no_pole_and_no_gap_in_the_domain(phi, starts):
    V = ss.potential(ss.Map([x], [phi]))
    pieces = V.args if isinstance(V, Piecewise) else [(V, sp.true)]
    for value, start in starts.items():
        assert next(i for i, where in pieces if where.subs(x, value).simplify()).limits[0][1] == start


@pytest.mark.parametrize("phi", [h(x) * sp.tan(x), 1 / f(x), h(x) * sp.gamma(x)])
def test_there_is_no_integral_past_poles_that_cannot_be_listed(phi):
    with pytest.raises(UndecidedError, match="poles cannot be listed"):
        ss.potential(ss.Map([x], [phi]))


n = sp.Symbol("n", integer=True, positive=True)


@pytest.mark.parametrize("harmless", [y**n, Abs(y), sign(y), (y**2) ** sp.Rational(1, 3), sp.floor(y), sp.acot(y)])
def test_a_harmless_term_does_not_make_circulation_exact(harmless):
    assert ss.prove_exact(ss.Map([x, y], [-y / R, x / R + harmless])).status == "undecided"


@pytest.mark.parametrize(
    "rhs",
    [
        [sign(x - y), -sign(x - y)],
        [2 * sp.floor(2 * x + y), sp.floor(2 * x + y)],
        [Piecewise((1, x > y), (0, True)), -Piecewise((1, x > y), (0, True))],
        [sign(x - y) + y, sign(y - x) + x + sign(y)],
    ],
)
def test_a_step_across_a_line_is_exact(rhs):
    V = ss.potential(ss.Map([x, y], rhs))
    at = {x: sp.Rational(7, 3), y: sp.Rational(-1, 5)}
    assert [V.diff(v).doit(integrals=False).subs(at) for v in (x, y)] == [entry.subs(at) for entry in rhs]


def test_any_componentwise_field_is_exact():
    G = ss.VectorField(ss.catalog.diamond(), 1, internal=a, down=h, up=lambda u: -2 * sp.sin(u))
    V = ss.potential(G)
    assert ss.prove_equal([V.diff(v) for v in G.variables], G.rhs)


def test_the_gradient_of_any_function_is_exact():
    u, v = sp.symbols("u v")
    assert ss.prove_exact(ss.Map([u, v], [k(u, v).diff(u), k(u, v).diff(v)]))
    assert not ss.prove_exact(ss.Map([u, v], [k(u, v).diff(v), k(u, v).diff(u)]))


@pytest.mark.parametrize(
    "rhs", [[y, -x], [y, x + x**2 / 10**40], [f(y), f(x)], [Abs(y), x], [sp.Max(y, 0), sp.Max(x, 0)], [y / x, 0]]
)
def test_a_curl_is_refuted_where_the_field_is_smooth(rhs):
    G = ss.Map([x, y], rhs)
    example = ss.prove_exact(G).counterexample
    J = G.subs(example.functions).jacobian().subs(example.point)
    i, j = example.entry
    assert J[i, j] == example.left != example.right == J[j, i]
    assert example.point[y] != 0 or not G.rhs.has(Abs, sp.Max)
    with pytest.raises(HypothesisError, match="no potential"):
        ss.potential(G)


@pytest.mark.parametrize(
    "rhs",
    [
        [-y / R, x / R],
        [-y / R + y, x / R + x],
        [I / (x + I * y), -1 / (x + I * y)],
        [STEP, 0],
        [sp.Derivative(y * STEP, y), 0],
        [sp.Integral(h(t), (t, 0, STEP)), 0],
        [sign(y), 0],
    ],
)
def test_a_symmetric_jacobian_is_not_enough_around_a_hole_or_across_a_jump(rhs):
    assert ss.prove_exact(ss.Map([x, y], rhs)).status == "undecided"


def test_there_is_no_potential_without_a_proof():
    with pytest.raises(UndecidedError):
        ss.potential(ss.Map([x, y], [STEP, 0]))


def test_an_earlier_claim_with_other_assumptions_leaves_no_trace():
    for K in (sp.Symbol("K"), sp.Symbol("K", positive=True)):
        proof = ss.prove_exact(ss.Map([x, y], [h(K + y), x]))
        assert set(proof.counterexample.point) == {K, x, y}


def test_only_a_field_can_be_exact():
    with pytest.raises(ShapeError):
        ss.prove_exact(ss.Map([x, y], [x]))
