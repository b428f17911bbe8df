import copy
import pickle

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import simplex_sym as ss
from simplex_sym.matrices import linalg

shapes = st.tuples(st.integers(1, 4), st.integers(1, 4))
entries = st.sampled_from([0, 0, 1, -1, 2, sp.Rational(1, 2)])
matrices = shapes.flatmap(
    lambda shape: st.lists(entries, min_size=shape[0] * shape[1], max_size=shape[0] * shape[1]).map(
        lambda listed: sp.Matrix(*shape, listed)
    )
)


@given(matrices)
def test_elimination_agrees_with_sympy(M):
    A = linalg.rational(M)
    reduced, pivots = linalg.rref(A)
    assert (linalg.to_sympy(reduced), tuple(pivots)) == (M.rref()[0][: M.rank(), :], M.rref()[1])
    assert linalg.rank(A) == M.rank()
    assert linalg.to_sympy(linalg.pinv(A)) == M.pinv()
    assert linalg.to_sympy(linalg.projection(A)) == M * M.pinv()
    assert linalg.trace(linalg.projection(A)) == M.rank()
    kernel = linalg.to_sympy(linalg.kernel(A))
    assert (M * kernel).is_zero_matrix
    assert kernel.rank() == kernel.cols == M.cols - M.rank()
    assert linalg.is_zero(A) == linalg.is_zero(A.to_dense()) == M.is_zero_matrix


def test_a_product_is_the_same_by_either_route():
    A = linalg.rational(sp.Matrix(30, 30, lambda i, j: sp.Rational(i - j, 7)))
    assert linalg.product(A, A).rep.fmt == "dense"
    assert linalg.product(A, A).to_sparse() == A * A


def test_a_mutable_matrix_is_copied():
    M = sp.Matrix([[sp.Rational(1, 2)]])
    A = linalg.rational(M)
    M[0, 0] = 5
    assert linalg.to_sympy(A).tolist() == [[sp.Rational(1, 2)]]


def test_a_singular_matrix_has_no_inverse():
    with pytest.raises(ss.ShapeError, match="no inverse"):
        linalg.inverse(linalg.rational(sp.ones(2)))


@pytest.mark.parametrize(("n", "kind"), [(60, sp.ImmutableMatrix), (600, sp.ImmutableSparseMatrix)])
def test_a_large_matrix_behaves_as_sympys_own(n, kind):
    B = ss.catalog.cycle(n).boundary(1)
    own = kind(sp.SparseMatrix(n, n, B.todok()))
    assert isinstance(B, kind)
    assert own == B == (B * sp.Symbol("a")).subs("a", 1) == B.xreplace({}) == sp.sympify(B)
    assert B.to_DM().domain == own.to_DM().domain
    assert (B, hash(B), B.args, B.free_symbols) == (own, hash(own), own.args, set())
    assert (B[0, 0], type(B[1, 0]), (B * B.T)[5, 5]) == (-1, type(sp.S.One), 2)
    assert pickle.loads(pickle.dumps(B)) == copy.deepcopy(B) == B.func(*B.args) == own
    assert B.as_mutable()[:2, :2] == own[:2, :2]
    with pytest.raises(TypeError):
        B[0, 0] = 1


def test_a_dense_matrix_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(ss.limits, "dense_entries", 100)
    with pytest.raises(ss.LimitError, match="dense 21 × 21"):
        _ = ss.hodge(ss.catalog.torus(), 1).P
