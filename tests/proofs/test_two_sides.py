import pytest
import sympy as sp

from simplex_sym.errors import ExpressionError
from simplex_sym.expressions.maps import Map
from simplex_sym.proofs.two_sides import JacobianSides, MapSides, MatrixSides

x, y, a = sp.symbols("x y a", real=True)


def test_only_entries_that_differ_are_compared():
    sides = MatrixSides(sp.Matrix([[x, 0], [1 / y, 1]]), sp.Matrix([[x, a], [0, 1]]))
    assert list(sides.differences()) == [((0, 1), -a), ((1, 0), 1 / y)]
    assert (sides.parameters(), sides.guards(), sides.where((0, 1))) == ({x, y, a}, [1 / y], "row 1, column 2")


def test_maps_are_taken_in_the_variables_of_the_first():
    sides = MapSides(Map([x, y], [x, 1 / y]), Map([y, x], [y, a * x]))
    assert list(sides.differences()) == [((1, 0), 1 / y - a * y)]
    assert (sides.pair((1, 0)), sides.guards(), sides.where((1, 0))) == ((1 / y, a * y), [1 / y], "the entry for y")


def test_variables_are_real_and_keep_their_other_assumptions():
    z, n = sp.Symbol("z"), sp.Symbol("n", nonzero=True)
    sides = MapSides(Map([z, n], [z]), Map([z, n], [n]))
    assert (sides.x[0].is_real, sides.x[1]) == (True, n)
    assert sides.in_users_symbols(sides.x[0] ** 2) == z**2


def test_a_variable_cannot_be_a_parameter_of_the_other_map():
    with pytest.raises(ExpressionError, match="rename"):
        MapSides(Map([x], [x]), Map([y], [x]))


def test_the_jacobian_is_compared_with_its_transpose_away_from_kinks():
    sides = JacobianSides(Map([x, y], [y**2, abs(x)]))
    assert sides.pair((0, 1)) == (2 * y, sp.sign(x))
    assert dict(sides.differences()) == {(0, 1): 2 * y - sp.sign(x), (1, 0): sp.sign(x) - 2 * y}
    assert sides.guards() == [1 / x]
