import sympy as sp

from simplex_sym.expressions.functions import U, slot
from simplex_sym.expressions.terms import Componentwise, Term
from simplex_sym.matrices import linalg

x, y = sp.symbols("x y")


def matrix(rows):
    return linalg.rational(sp.Matrix(rows))


def test_equal_functions_form_a_class():
    F = Componentwise((U**3, sp.sin(U), U**3))
    assert F.classes == {U**3: (0, 2), sp.sin(U): (1,)}
    assert (str(F), str(Componentwise((U,) * 9))) == ("(u**3, sin(u), u**3)", "u")
    assert str(Componentwise((U, U**2) * 5)) == "2 functions"


def test_a_term_is_outer_times_f_of_inner():
    term = Term(matrix([[1, sp.S.Half]]), (U**2, U / slot(1)), matrix([[1, -1], [0, 3]]), ((0,), (1, 0)))
    assert term.entries([0], [x, y]) == [(x - y) ** 2 + 3 * y / (x - y) / 2]
    moved = term.between(matrix([[0], [2]]), matrix([[2], [1]]))
    assert moved.entries([0, 1], [x]) == [0, 2 * x**2 + 3]
    assert term.changed(lambda phi: U).entries([0], [x, y]) == [x + y / 2]
