import pytest
import sympy as sp
from sympy import cos, sin, sqrt

from simplex_sym.errors import ShapeError, UndecidedError
from simplex_sym.expressions.maps import Map
from simplex_sym.proofs.symbolic_matrices import composed, echelon, inverse, invertibility, pseudoinverse

x, y, a = sp.symbols("x y a", real=True)
p = sp.Symbol("p", positive=True)
ZERO = sqrt(3 + 2 * sqrt(2)) - 1 - sqrt(2)


@pytest.mark.parametrize("left", [None, sp.Matrix([[1, 2]]), sp.Matrix([[a, sqrt(2)]])])
@pytest.mark.parametrize("right", [None, sp.Matrix([[0, 1], [3, 1]]), sp.Matrix([[1, a], [0, sqrt(3)]])])
def test_composing_with_any_matrices(left, right):
    G = Map([x, y], [x * y, y**2])
    expected = (left or sp.eye(2)) * G((right or sp.eye(2)) * sp.Matrix([x, y]))
    assert sp.expand(composed(left, G, right).rhs - expected).is_zero_matrix


def test_elimination_takes_no_hidden_zero_for_a_pivot():
    rows, pivots, conditions = echelon(sp.Matrix([[ZERO, 2, 2 * a], [0, p, p * a], [1, 1, 0]]))
    assert (rows.tolist(), pivots, conditions) == ([[0, 1, a], [1, 0, -a]], [1, 0], [])


def test_a_pivot_that_may_vanish_is_a_condition():
    assert echelon(sp.Matrix([[a, 1], [1, a]]))[2] in ([a**2 - 1], [1 - a**2])
    assert 1 / a in invertibility(sp.diag(a, p), "M")
    assert invertibility(sp.diag(2, 1), "M") == []


def test_a_pivot_in_doubt_is_not_guessed():
    with pytest.raises(UndecidedError):
        echelon(sp.Matrix([[sp.acos(a) + sp.asin(a) - sp.pi / 2]]))


@pytest.mark.parametrize(
    "rows", [[[1, 2], [2, 4]], [[ZERO, 0], [0, 1]], [[a, a**2], [1, a]], [[1 - cos(a), sin(a)], [sin(a), 1 + cos(a)]]]
)
def test_a_singular_matrix_is_refused(rows):
    with pytest.raises(ShapeError, match="rank 1 and not 2"):
        invertibility(sp.Matrix(rows), "M")


@pytest.mark.parametrize("rows", [[[1, 2], [3, 4]], [[a, sqrt(2)], [1, p]]])
def test_inverse(rows):
    assert sp.simplify(inverse(sp.Matrix(rows)) * sp.Matrix(rows)) == sp.eye(2)


@pytest.mark.parametrize(
    "rows", [[[1, 2, 0], [2, 4, 0]], [[sqrt(2), 2], [1, sqrt(2)]], [[a, 1, 0], [a**2, a, 0]], [[1, sp.I]]]
)
def test_the_pseudoinverse_meets_penroses_conditions(rows):
    M, P = sp.Matrix(rows), pseudoinverse(rows)
    for residual in (M * P * M - M, P * M * P - P, (M * P).H - M * P, (P * M).H - P * M):
        assert sp.simplify(residual).is_zero_matrix
