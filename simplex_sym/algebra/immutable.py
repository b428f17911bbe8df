"""Large immutable SymPy matrices, handed out at once.

SymPy keeps every entry of an immutable matrix twice: in a `DomainMatrix`, which indexing and arithmetic use, and as a
SymPy object in `args`. Making those objects takes several times as long as computing a projection, and twenty times as
long as building a boundary matrix. These subclasses make them only when something looks at `args`. They have the names
of SymPy's classes, so that they hash and print as those do.
"""

from functools import cached_property
from typing import Any

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from .functions import OddApplication, OddFunction, replace_functions

LARGEST_PLAIN = 2_500
_LARGEST_PADDED = 250_000  # A dense matrix holds an object for every zero.


def _without_args(cls: Any, rep: DomainMatrix) -> Any:
    M = object.__new__(cls)
    M._assumptions, M._mhash, M._rep, (M._rows, M._cols) = cls.default_assumptions, None, rep, rep.shape
    return M


class ImmutableDenseMatrix(sp.ImmutableDenseMatrix):  # type: ignore[misc]
    _fromrep: Any = classmethod(_without_args)

    @cached_property
    def _args(self) -> tuple[sp.Basic, ...]:
        return tuple(sp.ImmutableDenseMatrix._fromrep(self._rep).args)

    def __reduce_ex__(self, protocol: Any) -> Any:
        return sp.ImmutableDenseMatrix, (self.rows, self.cols, self.flat())

    def replace(self, F: Any, G: Any, *options: Any, **keywords: Any) -> Any:
        # SymPy would replace f and leave f′, which is a function of its own.
        plain = isinstance(F, OddFunction) and not options and not keywords
        return (
            self.applyfunc(lambda x: replace_functions(x, {F: G}))
            if plain
            else super().replace(F, G, *options, **keywords)
        )

    def _latex(self, printer: Any) -> str:
        # SymPy prints B_0, which has no entries, as two brackets that hide its shape.
        return rf"[\,]_{{{self.rows} \times {self.cols}}}" if 0 in self.shape else str(printer._print_MatrixBase(self))


class ImmutableSparseMatrix(sp.ImmutableSparseMatrix):  # type: ignore[misc]
    _fromrep: Any = classmethod(_without_args)

    @cached_property
    def _args(self) -> tuple[sp.Basic, ...]:
        return tuple(sp.ImmutableSparseMatrix._fromrep(self._rep).args)

    def __reduce_ex__(self, protocol: Any) -> Any:
        return sp.ImmutableSparseMatrix, (self.rows, self.cols, self.todok())


def _has_primes(entry: sp.Expr) -> bool:
    return any(call.order for call in entry.atoms(OddApplication))


def immutable(rep: DomainMatrix) -> sp.ImmutableMatrix:
    """The SymPy matrix around a sparse `DomainMatrix` over ZZ, QQ or EXRAW."""
    size = rep.shape[0] * rep.shape[1]
    if 0 < size <= LARGEST_PLAIN and not (rep.domain.is_EXRAW and any(map(_has_primes, rep.iter_values()))):
        return sp.ImmutableDenseMatrix._fromrep(rep)
    is_sparse = size > _LARGEST_PADDED and size > 10 * rep.nnz()
    return (ImmutableSparseMatrix if is_sparse else ImmutableDenseMatrix)._fromrep(rep)
