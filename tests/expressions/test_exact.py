from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.sparse
import sympy as sp

from simplex_sym.errors import ExpressionError, ShapeError
from simplex_sym.expressions.exact import exact, exact_matrix, exact_vector

x = sp.Symbol("x")


@pytest.mark.parametrize(
    "value",
    [0.55, np.float32(0.55), np.float64(0.55), Decimal("0.55"), Fraction(11, 20), sp.Float(0.55), mpmath.mpf(0.55)],
)
def test_a_float_is_the_decimal_that_it_shows(value):
    assert exact(value) == sp.Rational(11, 20)


def test_floats_go_wherever_they_are():
    assert exact(sp.sin(0.1 * x) ** 2.0 + 1e-30) == sp.sin(x / 10) ** 2 + sp.Rational(1, 10**30)
    assert (exact(sp.Float("1e400")), exact(np.int8(3)), exact(0.5j)) == (10**400, 3, sp.I / 2)
    assert exact(2.0).is_Integer


@pytest.mark.parametrize(
    "value", ["1", b"1", None, [1], float("nan"), float("inf"), Decimal("1e-999999999"), x > 1, sp.Id, sp.eye(1)]
)
def test_what_is_no_number_is_refused(value):
    with pytest.raises(ExpressionError):
        exact(value)


@pytest.mark.parametrize("form", [list, np.array, sp.Matrix, sp.ImmutableSparseMatrix, scipy.sparse.csr_array])
def test_matrices_of_every_kind_are_read_alike(form):
    assert exact_matrix(form([[0.5, 0, 1], [2, 3, 0]])).tolist() == [[sp.S.Half, 0, 1], [2, 3, 0]]


def test_a_flat_list_is_a_column_and_an_empty_array_keeps_its_shape():
    assert [exact_matrix(M).shape for M in ([1, 2], np.zeros((0, 3)), [], sp.Identity(2))] == [
        (2, 1),
        (0, 3),
        (0, 0),
        (2, 2),
    ]


@pytest.mark.parametrize("value", [[[1, 2], [3]], 3, {1, 2}, {1: 2}, "12", np.array(1)])
def test_what_is_no_matrix_is_refused(value):
    with pytest.raises(ShapeError):
        exact_matrix(value)


def test_a_vector_is_a_row_or_a_column_of_the_right_size():
    assert exact_vector(np.array([[1, 2]]), 2) == exact_vector(sp.Matrix([1, 2])) == (1, 2)
    for value in (sp.eye(2), [1, 2, 3], 4):
        with pytest.raises(ShapeError):
            exact_vector(value, 4)
