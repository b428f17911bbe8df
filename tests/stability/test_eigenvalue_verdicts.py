"""Matrices whose eigenvalues a shortcut would count wrongly."""

import flint
import pytest
import sympy as sp

import simplex_sym as ss
from simplex_sym.proofs.real_numbers import exact_sign
from simplex_sym.stability import eigenvalues
from simplex_sym.stability.eigenvalues import matrix_inertia

r = sp.Symbol("r", real=True)


@pytest.mark.parametrize(
    ("J", "counts"),
    [
        (sp.Matrix([[0, sp.pi], [-sp.pi, 0]]), (0, 2, 0)),
        (sp.pi * sp.Matrix.jordan_block(4, 0), (0, 4, 0)),
        (sp.diag(sp.Matrix.jordan_block(4, 0), -sp.pi), (0, 4, 1)),
        (sp.Matrix([[1, 2, 0], [-2, 1, 0], [0, 0, -1]]), (2, 0, 1)),
    ],
)
def test_the_counts_are_the_right_integers(J, counts):
    assert repr(matrix_inertia(J)) == repr(counts)


def test_a_sign_is_an_integer():
    assert repr(exact_sign(sp.Symbol("n", negative=True))) == "-1"


def test_a_determinant_of_unknown_sign_is_not_taken_for_a_saddle():
    with pytest.raises(ss.UndecidedError):
        matrix_inertia(sp.Matrix([[-1, r], [1, -1]]))


def test_a_ball_that_ends_at_zero_gives_no_sign_to_a_coefficient():
    ball = flint.arb(0, 1).nonnegative_part()
    for x in (ball, -ball):
        with pytest.raises(ss.UndecidedError):
            eigenvalues.sign_of_number(x)


@pytest.mark.parametrize("entry", [sp.Symbol("z", imaginary=True), sp.exp(sp.I) + sp.exp(2 * sp.I)])
def test_an_entry_that_is_not_real_is_refused_however_that_shows(entry):
    with pytest.raises(ss.ExpressionError, match="not real"):
        matrix_inertia(sp.Matrix([[entry]]))
