import numpy as np
import pytest
import sympy as sp

import simplex_sym as ss

catalog, models = ss.catalog, ss.models
sigma, z, s = sp.symbols("sigma z s", real=True)


def at_zero(G):
    return sp.Matrix(G.rhs).jacobian(G.variables).subs(dict.fromkeys(G.variables, 0))


def test_dirac_synchronization_on_the_triangle_has_three_double_eigenvalues():
    J = at_zero(models.dirac_synchronization(catalog.cycle(3), sigma=sigma, z=z))
    roots = [0, *(-sigma * (sp.Rational(3, 4) + sign * 3 * sp.sqrt(3) * sp.I * z / 8) for sign in (1, -1))]
    assert sp.expand(J.charpoly().eval(s) - sp.prod((s - root) ** 2 for root in roots)) == 0


@pytest.mark.parametrize("weights", [None, {0: [1, 2, 3, 4, 5], 1: [2, 1, 3, 5]}])
def test_dirac_synchronization_is_its_equation_in_matrices_and_a_lone_vertex_turns_freely(weights):
    X = ss.SimplicialComplex([[1, 2, 3], [3, 4], [5]]).weighted(weights)
    psi, omega = np.random.default_rng(0).normal(size=(2, 9))
    B = np.array(X.boundary(1), float)
    BW = B * np.array(X.weights(1), float)
    D = np.block([[np.zeros((5, 5)), np.linalg.pinv(np.diag(abs(BW).sum(axis=1))) @ BW], [B.T / 2, np.zeros((4, 4))]])
    gamma = np.diag([1] * 5 + [-1] * 4)
    G = models.dirac_synchronization(X, vertex_frequencies=omega[:5], edge_frequencies=omega[5:], sigma=2, z=0.7)
    assert np.allclose(ss.lambdify_field(G)(0, psi), omega - 2 * D @ np.sin((D - 0.7 * gamma @ D @ D) @ psi))


def test_dirac_synchronization_has_the_symmetries_of_the_graph():
    G = models.dirac_synchronization(catalog.path(4), sigma=sigma, z=z)
    assert ss.prove_equivariant(G, G.action("(1 4)(2 3)"))


def test_order_parameters_take_the_chain_that_is_named():
    G = models.dirac_synchronization(catalog.path(3))
    run = ss.simulate(G, {"theta": [0, 0, np.pi], "phi": [0, np.pi / 2]}, [0, 1])
    assert models.order_parameters(run).phases[0] == pytest.approx(1 / 3)
    for key in ("phi", G.chains[1]):
        R = models.order_parameters(run, key)
        assert (R.phases[0], R.down[0], R.up) == (pytest.approx(0.5**0.5), pytest.approx(1 / 3), None)
    with pytest.raises(ss.ExpressionError, match=r"'u' is not a chain of states.*theta.*phi"):
        models.order_parameters(run, "u")


def test_a_turing_mode_grows_exactly_between_two_minus_and_two_plus_root_three():
    mode = sp.Symbol("Lambda", positive=True)
    J = at_zero(models.dirac_turing(catalog.path(2).weighted({1: mode / 2})))  # Its Laplacian has 0 and Λ.
    factor = sp.cancel(J.charpoly().eval(s) / (s + 1))
    one, minus_trace, determinant = sp.Poly(factor, s).all_coeffs()
    assert (one, minus_trace) == (1, 2 + 2 * mode)
    assert sp.solveset(determinant < 0, mode, sp.Reals) == sp.Interval.open(2 - sp.sqrt(3), 2 + sp.sqrt(3))


@pytest.mark.parametrize(("n", "grows"), [(3, True), (4, False)])
def test_a_turing_pattern_forms_on_the_complete_graph_whose_mode_is_in_the_band(n, grows):
    start = np.random.default_rng(0).normal(scale=0.01, size=n * (n + 1) // 2)
    end = ss.simulate(models.dirac_turing(catalog.complete_graph(n)), start, [0, 100]).states[-1]
    assert abs(end).max() > 0.3 if grows else abs(end).max() < 1e-4


@pytest.mark.parametrize("d", [0, 1])
def test_dirac_turing_is_its_equation_in_matrices(d):
    X, values = catalog.diamond(), sp.symbols("a b c alpha beta gamma D0 D1")
    G = models.dirac_turing(X, d, **{p.name: p for p in values})
    (a, b, c, alpha, beta, gamma, D0, D1), B = values, X.boundary(d + 1)
    u, v = sp.Matrix(G.variables[: B.rows]), sp.Matrix(G.variables[B.rows :])
    du = -a * u - b * u.applyfunc(lambda x: x**3) + c * B * v - D0 * ss.laplacian(X, d) * u
    dv = -alpha * v - beta * v.applyfunc(lambda x: x**3) + gamma * B.T * u - D1 * ss.laplacian(X, d + 1) * v
    assert (G.rhs - sp.Matrix.vstack(du, dv)).expand().is_zero_matrix


def test_dirac_turing_in_floats_has_the_exact_values_and_slopes():
    G = models.dirac_turing(catalog.diamond(), a=0.5, alpha=3, beta=2)
    x = [sp.Rational(k - 4, 3) for k in range(9)]
    fun = ss.lambdify_field(G)
    assert np.allclose(fun(0, x), np.array(G(x), float).ravel())
    J = G.rhs.jacobian(G.variables).subs(dict(zip(G.variables, x, strict=True)))
    assert np.allclose(fun.jacobian(0, x), np.array(J, float))


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        (models.dirac_turing, {"c": [1, 2, 3]}, "c is one number or symbol"),
        (models.dirac_turing, {"D1": 1j}, "D1 must be real"),
        (models.dirac_turing, {"d": 1}, "no 2-simplices"),
        (models.dirac_synchronization, {"z": "z"}, "z: 'z' is text"),
        (models.dirac_synchronization, {"edge_frequencies": [1, 2, 3]}, "edge_frequencies has 3 entries, but needs 2"),
    ],
)
def test_a_bad_parameter_is_named(model, options, message):
    with pytest.raises(ss.SimplexSymError, match=message):
        model(catalog.path(3), **options)
