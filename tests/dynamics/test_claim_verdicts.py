"""Claims that hold for most parameters or at most points, and potentials that must be checked."""

import pytest
import sympy as sp

import simplex_sym as ss
from simplex_sym.proofs import antiderivatives
from simplex_sym.proofs.prover import prove_maps

x, y, t, a, b = sp.symbols("x y t a b", real=True)
R = x**2 + y**2
SWAP = ss.Map([x, y], [y, x])


@pytest.mark.parametrize(
    "claim",
    [
        lambda **budget: ss.prove_equal(x, x, **budget),
        lambda **budget: ss.prove_conjugate(SWAP, SWAP, sp.eye(2), **budget),
        lambda **budget: ss.prove_equivariant(SWAP, sp.eye(2), **budget),
        lambda **budget: ss.prove_invariant(SWAP, [1, 1], **budget),
        lambda **budget: ss.prove_exact(SWAP, **budget),
        lambda **budget: prove_maps("it", SWAP, SWAP, **budget),
    ],
)
def test_every_claim_heeds_its_own_budget(claim):
    assert claim(budget=60).status == "proved"
    with pytest.raises(ss.SimplexSymError, match="budget"):
        claim(budget=-1)


def test_a_parameter_of_the_matrix_may_be_named_like_a_variable_of_the_second_map():
    assert ss.prove_conjugate(ss.Map([x], [x]), ss.Map([y], [y]), [[y]]).status == "proved"


def test_a_matrix_expression_is_a_matrix():
    assert ss.prove_equal(sp.Identity(2), sp.eye(2)).status == "proved"


def test_a_space_must_have_a_row_for_each_variable():
    with pytest.raises(ss.ShapeError, match="needs 2 rows"):
        ss.prove_invariant(SWAP, [1, 1, 1])


@pytest.mark.parametrize("rhs", [[(1 - sp.sign(x) ** 2) * y, 0], [0, (1 - sp.sign(y) ** 2) * x]])
def test_a_line_is_not_proved_invariant_if_the_field_leaves_it_where_it_is_an_axis(rhs):
    assert ss.prove_invariant(ss.Map([x, y], rhs), [a, b]).status != "proved"


@pytest.mark.parametrize(
    "rhs", [[x / R, y / R + 1 / y], [(y * R + x) / R, x + y / R], [(x * y + x) / (x**2 * y + x**2), 0]]
)
def test_a_field_with_poles_is_exact_once_its_potential_is_found(rhs):
    G = ss.Map([x, y], rhs)
    assert ss.prove_exact(G).status == "proved"
    assert ss.prove_equal(sp.Matrix([ss.potential(G)]).jacobian([x, y]).T, G.rhs)


def test_a_logarithm_in_a_potential_is_real():
    assert ss.potential(ss.Map([x, y], [(x * y + x) / (x**2 * y + x**2), 0])).subs(x, -1) == 0


def test_a_jump_at_the_lower_end_of_an_integral_is_a_jump():
    step = sp.Piecewise((1, y > 0), (0, True))
    G = ss.Map([x, y], [sp.Integral(sp.Function("h")(t), (t, step, 0)), 0])
    assert ss.prove_exact(G).status == "undecided"


@pytest.mark.parametrize("V", [sp.floor(x), sp.zoo * x])
def test_a_potential_that_may_jump_or_has_no_value_is_not_accepted(V):
    assert not antiderivatives.is_continuous_beside(V, [V])


@pytest.mark.parametrize("phi", [sp.tan(x), sp.cot(x), (x + a) ** 2, (x + y) ** 2])
def test_the_potential_of_one_function_is_its_antiderivative(phi):
    assert ss.prove_equal(ss.potential(ss.Map([x], [phi])).diff(x), phi)


def test_a_wrong_antiderivative_from_sympy_is_not_believed(monkeypatch):
    monkeypatch.setattr(sp, "integrate", lambda e, t: t)
    assert antiderivatives.formula(sp.sin(x), x) is None
