import numpy as np
import pytest
import sympy as sp

import simplex_sym as ss

x, y = sp.symbols("x y", real=True)
K = sp.Symbol("K", positive=True)
STAR = ss.SimplicialComplex([[1, 2], [2, 3], [2, 4]])


@pytest.mark.parametrize(("n", "counts"), [(6, (0, 1, 5)), (4, (0, 4, 0)), (3, (2, 1, 0)), (7, (0, 1, 6))])
def test_a_twisted_state_is_stable_when_its_step_is_less_than_a_right_angle(n, counts):
    G = ss.VectorField(ss.catalog.cycle(n), 0, up=lambda u: -K * sp.sin(u))
    point = [2 * sp.pi * k / n for k in range(n)]
    assert ss.inertia(G, point) == ss.inertia(G.subs({K: 1}), point) == counts


@pytest.mark.filterwarnings("ignore:the point is not an equilibrium")
def test_many_transcendental_entries_agree_with_floating_point():
    G = ss.VectorField(ss.catalog.torus(), 1, down=sp.sin, up=sp.tanh)
    point = [sp.Rational(k * k % 11, 5) for k in range(21)]
    values = np.linalg.eigvalsh(np.array(G.jacobian(point), float))
    assert ss.inertia(G, point) == ((values > 1e-9).sum(), 2, (values < -1e-9).sum())


@pytest.mark.filterwarnings("ignore:the point is not an equilibrium")
def test_a_jacobian_that_is_not_symmetric():
    assert ss.inertia(ss.Map([x, y], [y, -sp.sin(x)]), [sp.pi / 3, 0]) == (0, 2, 0)
    assert ss.inertia(ss.Map([x, y], [y, -sp.sin(x)]), [sp.pi, 0]) == (1, 0, 1)
    assert ss.inertia(ss.Map([x, y], [y, -sp.sin(x) - y / 10]), [0, 0]) == (0, 0, 2)


def test_a_symbolic_slope_is_undecided():
    with pytest.raises(ss.UndecidedError, match=r"f'\(0\)"):
        ss.inertia(ss.VectorField(STAR, 0, up=ss.OddFunction("f")), [0] * 4)


@pytest.mark.parametrize("phi", [sp.Abs(x), sp.sign(x), 1 / x, sp.sqrt(x), sp.Max(x, 0), sp.acot(x), sp.atan2(x, -1)])
def test_there_is_no_linearization_at_a_kink_or_a_pole(phi):
    with pytest.raises(ss.HypothesisError, match="derivative at 0"):
        ss.inertia(ss.Map([x], [phi]), [0])


@pytest.mark.parametrize(("phi", "point"), [(sp.log(x), -1), (x**3, sp.I)])
def test_the_point_and_the_field_there_must_be_real(phi, point):
    with pytest.raises(ss.ExpressionError, match="not real"):
        ss.inertia(ss.Map([x], [phi]), [point])


def test_a_smooth_function_written_with_a_kink_has_one():
    assert ss.inertia(ss.Map([x], [x * sp.Abs(x) - x]), [0]) == (0, 0, 1)
    assert ss.inertia(ss.Map([x], [sp.Piecewise((x**2, x < 0), (x**3, True))]), [0]) == (0, 1, 0)


@pytest.mark.parametrize(
    ("coupling", "zeros", "number"),
    [
        (lambda u: u**3 - u, None, 27),
        (lambda u: K * u - u**3, None, 27),
        (lambda u: u**5 - u - 1, None, 1),
        (lambda u: (u**2 - 2) / (u**2 + 1), None, 8),
        (lambda u: u**2 + 1, None, 0),
        ([lambda u: u**2, lambda u: 1 - u, lambda u: u**2 - 1], None, 2),
        (lambda u: -sp.sin(u), [0, sp.pi], 8),
    ],
)
def test_fixed_points_on_a_tree_have_the_stability_of_the_couplings_zeros(coupling, zeros, number):
    G = ss.VectorField(STAR, 0, up=coupling)
    found = ss.fixed_points(G, zeros)
    assert len({fixed.point for fixed in found}) == number
    for fixed in found[::4]:
        assert ss.prove_equal(G(fixed.point), sp.zeros(4, 1))
        positive, zero, negative = fixed.inertia
        assert ss.inertia(G, fixed.point) == (positive, zero + 1, negative)
        assert fixed.is_stable == (negative == 3)


def test_fixed_points_of_a_coupling_that_is_not_componentwise():
    G = ss.VectorField(ss.catalog.diamond(), 1, up=ss.Map([x, y], [y - 1, -x]))
    (fixed,) = ss.fixed_points(G, [[0, 1]])
    assert (G(fixed.point).is_zero_matrix, fixed.inertia) == (True, (0, 2, 0))


@pytest.mark.parametrize(
    ("G", "zeros", "message"),
    [
        (ss.VectorField(ss.catalog.cycle(3), 0, up=sp.sin), [0], "ker B_1 = 0"),
        (ss.VectorField(ss.catalog.diamond(), 1, down=sp.sin, up=sp.sin), [0], "no other"),
        (ss.VectorField(STAR, 0, up=sp.sin), None, "zeros="),
        (ss.VectorField(STAR, 0, up=lambda u: u / sp.tan(u)), None, "zeros="),
        (ss.VectorField(STAR, 0, up=lambda u: u + u**3), [sp.I], "not real"),
        (ss.VectorField(STAR, 0, up=lambda u: (u + 1) / sp.sqrt(u)), [-1], "not real"),
        (ss.VectorField(STAR, 0, up=sp.sin), [3.14159], "not known to be a zero"),
    ],
)
def test_the_corollary_is_not_applied_where_it_does_not_hold(G, zeros, message):
    with pytest.raises(ss.SimplexSymError, match=message):
        ss.fixed_points(G, zeros)
