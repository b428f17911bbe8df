"""Narrow places at which a slip in the prover would give a wrong verdict, or a counterexample that is none."""

import flint
import pytest
import sympy as sp

from simplex_sym.expressions import balls
from simplex_sym.expressions.maps import Map
from simplex_sym.matrices import linalg
from simplex_sym.proofs import prover
from simplex_sym.proofs.fast_route import Form, ratio
from simplex_sym.proofs.identities import prove_matrices
from simplex_sym.proofs.proof import prove_all
from simplex_sym.proofs.two_sides import JacobianSides, MatrixSides

x, y, t, n = sp.symbols("x y t n", real=True)
TRUE = (x + 1) ** 2 - x**2 - 2 * x - 1


def equal(left, right):
    return prover.decide("it", lambda: MatrixSides(sp.Matrix(left), sp.Matrix(right)))


def test_a_repeated_entry_does_not_hide_those_after_it():
    example = equal([TRUE, TRUE, x], [0, 0, 0]).counterexample
    assert (example.entry, example.where) == ((2, 0), "row 3")


def test_a_point_at_a_pole_that_both_sides_share_is_passed_over(monkeypatch):
    monkeypatch.setattr(prover, "search", lambda *_, real: iter([({}, {x: sp.S.Zero}), ({}, {x: sp.S.One})]))
    assert equal([1 / x + 1], [1 / x]).counterexample.point == {x: 1}


def test_a_variable_that_is_made_real_keeps_its_assumptions():
    z = sp.Symbol("z", zero=False)
    (real,) = JacobianSides(Map([z], [z])).x
    assert (real.is_real, real.is_zero) == (True, False)


def test_rational_matrices_are_refuted_by_the_entry_where_they_differ():
    A, B = (linalg.rational(sp.Matrix([[1, 0], [corner, 2]])) for corner in (3, 5))
    example = prove_matrices("it", A, B).counterexample
    assert (example.functions, example.point, example.left, example.right) == ({}, {}, 3, 5)
    assert (example.entry, example.where) == ((1, 0), "row 2, column 1")
    assert prove_matrices("it", A, A).residual == sp.zeros(2)
    assert prove_all("all", [prove_matrices("it", A, A)]).residual == 0


def test_the_residual_of_exactness_is_the_curl():
    assert prover.verdict("it", JacobianSides(Map([x, y], [y, -x]))).residual == sp.Matrix([[0, 2], [-2, 0]])


def test_the_ratio_of_a_column_to_a_row_that_does_not_start_with_one():
    assert ratio({0: sp.QQ(6), 2: sp.QQ(-3)}, Form([(0, sp.QQ(2)), (2, sp.QQ(-1))])) == 3


@pytest.mark.parametrize("side", [1, -1])
def test_a_ball_that_ends_at_zero_has_no_sign(monkeypatch, side):
    ball = flint.acb(flint.arb(0, 1).nonnegative_part())
    monkeypatch.setitem(balls._CONSTANTS, sp.Catalan, lambda: ball if side > 0 else -ball)
    assert balls.certain_sign(sp.Catalan) is None
    assert balls.enclosure(sp.sign(sp.Catalan, evaluate=False), {}) is None


@pytest.mark.parametrize("summand", [t * x / y, t * y / x])
def test_zero_over_zero_in_a_sum_has_no_value(summand):
    assert balls.enclosure(sp.Sum(summand, (t, 1, n)), {x: sp.S.Zero, y: sp.S.Zero, n: sp.S(2)}) is None


def test_the_floor_of_a_long_fraction_is_exact():
    assert balls.enclosure(sp.floor(x), {x: 10**100 - sp.Rational(1, 3)}) == 10**100 - 1


def test_a_product_too_long_to_keep_exact_is_still_enclosed():
    long = sp.Integer(2) ** 150_000
    value = balls.enclosure(x * y, {x: long, y: long})
    assert isinstance(value, flint.acb)
    assert value.contains(flint.acb(2) ** 300_000)


def test_a_constant_function_has_the_derivative_zero():
    h = sp.Function("h")
    assert balls.enclosure(balls.normal_form(h(x).diff(x)), {h: sp.Lambda(t, 1), x: sp.S.One}) == 0


def test_the_imaginary_part_of_a_ball():
    assert balls.enclosure(sp.im(sp.sqrt(x), evaluate=False), {x: sp.S(-4)}).overlaps(flint.acb(2))
