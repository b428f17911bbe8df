"""Exact linear algebra over the rationals.

The working type is SymPy's `DomainMatrix` over QQ: sparse for boundary and permutation matrices, and a FLINT matrix
as soon as one factor is dense. `*`, `+`, `-` and `.transpose()` work on both. Users get `to_sympy` of it.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import flint
import sympy as sp
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.dfm import DFM

from .. import limits
from ..budget import checkpoint
from ..errors import ShapeError
from .immutable import LARGEST_PLAIN, immutable

if sp.QQ.dtype is not flint.fmpq:
    raise ImportError("simplex_sym needs SymPy to compute with python-flint: set SYMPY_GROUND_TYPES=flint")

ONE, MINUS_ONE = sp.QQ(1), sp.QQ(-1)


def sparse(rows: Mapping[int, Mapping[int, Any]], shape: tuple[int, int]) -> DomainMatrix:
    """The matrix with the given nonzero rows, whose entries are nonzero elements of QQ."""
    return DomainMatrix(rows, shape, sp.QQ)


def identity(n: int) -> DomainMatrix:
    return DomainMatrix.eye(n, sp.QQ)


def zeros(rows: int, columns: int) -> DomainMatrix:
    return sparse({}, (rows, columns))


def signed_permutation_matrix(images: Sequence[tuple[int, int]]) -> DomainMatrix:
    """The matrix that sends basis vector j to sign · basis vector i, where images[j] is (i, sign)."""
    rows = {i: {j: ONE if sign > 0 else MINUS_ONE} for j, (i, sign) in enumerate(images)}
    return sparse(rows, (len(images), len(images)))


def rows_of(A: DomainMatrix) -> Mapping[int, Mapping[int, Any]]:
    """The nonzero entries of A by row and column, for reading only."""
    rows: Mapping[int, Mapping[int, Any]] = A.to_sparse().rep
    return rows


def rational(M: sp.MatrixBase) -> DomainMatrix | None:
    """A SymPy matrix in the working type, or None if an entry is not rational."""
    if isinstance(rep := getattr(M, "_rep", None), DomainMatrix) and rep.domain in (sp.ZZ, sp.QQ):
        return rep.convert_to(sp.QQ) if isinstance(M, sp.Basic) else rep.convert_to(sp.QQ).copy()
    entries = M.todok()
    if not all(x.is_Rational for x in entries.values()):
        return None
    return DomainMatrix.from_dok({ij: sp.QQ(x.p, x.q) for ij, x in entries.items()}, M.shape, sp.QQ)


def to_sympy(A: DomainMatrix) -> sp.ImmutableMatrix:
    """A as an immutable SymPy matrix, which is an `ImmutableSparseMatrix` if it is large and mostly zeros."""
    return immutable(A.to_sparse() if A.shape[0] * A.shape[1] > LARGEST_PLAIN else A.to_Matrix()._rep)


def from_entries(shape: tuple[int, int], entries: Mapping[tuple[int, int], sp.Expr]) -> sp.ImmutableMatrix:
    """The immutable SymPy matrix with the given entries, and zeros elsewhere."""
    return immutable(sp.SparseMatrix(*shape, dict(entries))._rep)


def check_dense(rows: int, columns: int) -> None:
    limits.check("dense_entries", rows * columns, f"a dense {rows:,} × {columns:,} matrix", "use a smaller complex")


def to_flint(A: DomainMatrix) -> flint.fmpq_mat:
    checkpoint()  # No call to FLINT can be interrupted, so this is the last chance.
    check_dense(*A.shape)
    return A.to_dfm().rep


def _from_flint(A: flint.fmpq_mat | flint.fmpz_mat) -> DomainMatrix:
    return DomainMatrix.from_rep(DFM._new(flint.fmpq_mat(A), (A.nrows(), A.ncols()), sp.QQ))


def is_zero(A: DomainMatrix) -> bool:
    return bool(A.is_zero_matrix if A.rep.fmt == "sparse" else not to_flint(A))


def product(A: DomainMatrix, B: DomainMatrix) -> DomainMatrix:
    """A · B, by FLINT unless both are so sparse that Python is faster."""
    checkpoint()
    if A.rep.fmt == B.rep.fmt == "sparse":
        sparse_work = A.nnz() * B.nnz() // max(1, A.shape[1])
        if 10 * sparse_work <= max(10_000, A.shape[0] * A.shape[1] + B.shape[0] * B.shape[1]):
            return A * B
    if 0 in (*A.shape, *B.shape) or max(A.shape) * max(B.shape) > limits.dense_entries:
        return A.to_sparse() * B.to_sparse()
    return _from_flint(to_flint(A) * to_flint(B))


def columns(A: DomainMatrix, chosen: Iterable[int]) -> DomainMatrix:
    return A.to_sparse().extract(range(A.shape[0]), list(chosen))


def hstack(first: DomainMatrix, *others: DomainMatrix) -> DomainMatrix:
    return first.to_sparse().hstack(*(A.to_sparse() for A in others))


def rref(A: DomainMatrix) -> tuple[DomainMatrix, list[int]]:
    """The nonzero rows of A's reduced echelon form, and its pivots: the first columns that are independent."""
    if A.rep.fmt == "sparse" and A.nnz() == len({j for row in rows_of(A).values() for j in row}):
        # No two rows share a column, as in a coloring's basis, so there is nothing to eliminate.
        by_pivot = dict(sorted((min(row), row) for row in rows_of(A).values()))
        scaled = ({k: x / row[j] for k, x in row.items()} for j, row in by_pivot.items())
        return sparse(dict(enumerate(scaled)), (len(by_pivot), A.shape[1])), list(by_pivot)
    reduced, rank = to_flint(A).rref()
    pivots, j = [], 0
    for i in range(rank):
        while not reduced[i, j]:
            j += 1
        pivots.append(j)
    return _from_flint(reduced).to_sparse().extract(range(rank), range(A.shape[1])), pivots


def rank(A: DomainMatrix) -> int:
    """The rank. A matrix with at most one entry in each row and column, such as S or T, needs no elimination."""
    rows = rows_of(A)
    if sum(map(len, rows.values())) == len(rows) == len({j for row in rows.values() for j in row}):
        return len(rows)
    return int(to_flint(A).numer_denom()[0].rank())


def trace(A: DomainMatrix) -> Any:
    return sum((row.get(i, 0) for i, row in rows_of(A).items()), sp.QQ(0))


def image(A: DomainMatrix) -> DomainMatrix:
    """A basis of the column space: the first independent columns of A, or the standard basis if it is everything."""
    pivots = rref(A)[1]
    return identity(len(pivots)) if len(pivots) == A.shape[0] else columns(A, pivots)


def kernel(A: DomainMatrix) -> DomainMatrix:
    """Columns of small integers that are a basis of the null space."""
    reduced, pivots = rref(A)
    n = A.shape[1]
    if len(pivots) == n:
        return zeros(n, 0)
    vectors = to_flint(reduced.nullspace_from_rref(pivots)).numer_denom()[0].lll().tolist()
    primitive = []
    for vector in vectors:
        divisor = sp.igcd(0, *map(int, vector)) * (1 if next(filter(None, vector)) > 0 else -1)
        primitive.append([x // divisor for x in vector])
    return _from_flint(flint.fmpz_mat(primitive)).transpose().to_sparse()


def inverse(A: DomainMatrix) -> DomainMatrix:
    try:
        return _from_flint(to_flint(A).inv())
    except (ZeroDivisionError, ValueError):
        raise ShapeError(f"the {A.shape[0]} × {A.shape[1]} matrix has no inverse") from None


def left_inverse(A: DomainMatrix) -> DomainMatrix:
    """(AᵀA)⁻¹Aᵀ for independent columns A: the coordinates in that basis of the projection onto its span."""
    if not A.shape[1]:
        return A.transpose()
    return _from_flint(to_flint(A.transpose() * A).solve(to_flint(A.transpose())))


def projection(A: DomainMatrix) -> DomainMatrix:
    """The orthogonal projection onto the column space of A."""
    check_dense(A.shape[0], A.shape[0])
    basis = image(A)
    return basis * left_inverse(basis)


def pinv(A: DomainMatrix) -> DomainMatrix:
    """The pseudoinverse, from a factorization A = C R into full-rank matrices: A⁺ = R⁺ C⁺."""
    R, pivots = rref(A)
    return left_inverse(R.transpose()).transpose() * left_inverse(columns(A, pivots))
