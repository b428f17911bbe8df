import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from sympy.matrices.normalforms import invariant_factors

from simplex_sym.matrices import linalg
from simplex_sym.matrices.smith import smith


@given(st.integers(1, 5), st.integers(1, 5), st.data())
def test_the_invariant_factors_are_sympys(rows, columns, data):
    M = sp.Matrix(rows, columns, lambda i, j: data.draw(st.sampled_from([0, 0, 0, 1, -1, 2, 3, -4, 6])))
    assert smith(linalg.rational(M)) == (M.rank(), tuple(x for x in invariant_factors(M, domain=sp.ZZ) if x > 1))
