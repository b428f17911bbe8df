"""Anti-colorings and their spaces (Definition 7.2)."""

import numbers
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from ..dynamics.states import states
from ..errors import ComplexError, ExpressionError, ShapeError
from ..expressions.exact import exact_vector
from ..expressions.maps import check_variables
from ..expressions.terms import combination
from ..matrices import linalg
from ..printing import Printable
from ..text import brief, count
from ..topology.complex import Complex, check_dimension
from ..topology.operators import operator
from ..topology.values import on_cells
from .vectors import Vector, canonical, solutions, ties

_MOST_SHOWN = 64


def color_symbol(color: int) -> sp.Symbol:
    """A color as a generator of ZK."""
    return sp.Symbol(f"c{color}", real=True)


def _color(value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise ExpressionError(
            f"the color {brief(value)} is not an integer: use equal numbers for equal states, opposite ones for "
            "opposite states, and 0 for zero"
        )
    return int(value)


class Coloring(Printable):
    """An anti-coloring K of the d-simplices, and its anti-synchrony space Δ_K (Definition 7.2).

    Colorings compare as their spaces do: `K <= L` is inclusion, and `K & L` is the intersection.

    Parameters
    ----------
    X : SimplicialComplex or CellComplex
    d : int
        The dimension of the colored simplices.
    colors : list, dict or pandas.Series
        An integer for each simplex, in basis order or by simplex. Equal numbers are equal states, opposite numbers are
        opposite states, and 0 is zero.

    Examples
    --------
    >>> from simplex_sym import catalog
    >>> K = Coloring(catalog.diamond(), 1, [5, 7, -5, 0, 2])
    >>> K
    <Coloring (1, 2, -1, 0, 3): x[1,2] = -x[1,3], x[1,4] = 0>
    >>> K.induced_up
    (2*c1 + c2, -c1 + c3)
    """

    def __init__(self, X: Complex, d: int, colors: Iterable[int] | Mapping[Any, int]) -> None:
        check_dimension(X, d)
        self._complex, self._dim = X, int(d)
        self._vector = canonical(map(_color, on_cells(X, d, colors, "the coloring", flip=lambda c: -_color(c))))

    @classmethod
    def _unchecked(cls, X: Complex, d: int, vector: Vector) -> "Coloring":
        K = object.__new__(cls)
        K._complex, K._dim, K._vector = X, d, vector
        return K

    @property
    def complex(self) -> Complex:
        return self._complex

    @property
    def dim(self) -> int:
        """The dimension d of the colored simplices. That of the space is `rank`."""
        return self._dim

    @property
    def vector(self) -> Vector:
        """The colors in basis order, numbered 1, 2, … by first appearance, each positive there."""
        return self._vector

    @property
    def rank(self) -> int:
        """The number of colors, which is the dimension of the space."""
        return max(self._vector)

    @property
    def basis(self) -> sp.ImmutableMatrix:
        """A column for each color, with ±1 on its simplices. The columns span the space."""
        return linalg.to_sympy(sparse_basis(self._vector))

    def __getitem__(self, simplex: Any) -> int:
        """The color of a simplex, in the orientation in which it is written."""
        place, sign = self._complex.locate(simplex, self._dim)
        return sign * self._vector[place]

    __iter__ = None  # Else Python would iterate by asking for the simplices 0, 1, 2, …

    @property
    def induced_up(self) -> tuple[sp.Expr, ...]:
        """K↑ = B_{d+1}ᵀ K: for each (d+1)-simplex an element of ZK, written in the symbols c1, c2, …"""
        return self._induced("up")

    @property
    def induced_down(self) -> tuple[sp.Expr, ...]:
        """K↓ = ∂_d K, which is B_d K without weights: for each (d−1)-cell a combination of the colors c1, c2, …"""
        return self._induced("down")

    def _induced(self, term: str) -> tuple[sp.Expr, ...]:
        A = operator(self._complex, self._dim, term).adjoint
        colors, rows = self.point(map(color_symbol, range(1, self.rank + 1))), linalg.rows_of(A)
        return tuple(combination(rows.get(t, {}), colors) for t in range(A.shape[0]))

    def point(self, values: Any) -> tuple[sp.Expr, ...]:
        """The point of the space at which the colors 1, 2, … have these values, such as a state of the quotient."""
        by_color = (sp.S.Zero, *exact_vector(values, self.rank, "the list of values, one for each color,"))
        return tuple(by_color[color] if color >= 0 else -by_color[-color] for color in self._vector)

    def equations(self, variables: Sequence[sp.Symbol] | None = None) -> tuple[sp.Eq, ...]:
        """Independent equations of the space, in the given variables or in those of a `VectorField`."""
        x = self._variables(variables)
        sides = ((x[j], sp.S.Zero if i == j else sign * x[i]) for i, j, sign in ties(self._vector))
        return tuple(sp.Eq(left, right, evaluate=False) for left, right in sides)

    def _variables(self, variables: Sequence[sp.Symbol] | None = None) -> tuple[sp.Symbol, ...]:
        if variables is None:
            return states(self._complex, self._dim)
        x = check_variables(variables)
        if len(x) != len(self._vector):
            raise ShapeError(f"there are {count(len(x), 'variable')}, but the coloring needs {len(self._vector)}")
        return x

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Coloring):
            return NotImplemented
        # Tuples compare by identity first, which spares comparing a complex with itself.
        return (self._vector, self._dim, self._complex) == (other._vector, other._dim, other._complex)

    def __hash__(self) -> int:
        return hash(self._vector)

    def __le__(self, other: "Coloring") -> bool:
        if not isinstance(other, Coloring):
            return NotImplemented
        larger = as_coloring(self._complex, self._dim, other).vector
        return all(self._vector[i] == sign * self._vector[j] for i, j, sign in ties(larger))

    def __lt__(self, other: "Coloring") -> bool:
        if not isinstance(other, Coloring):
            return NotImplemented
        return self <= other and self._vector != other._vector

    def __and__(self, other: "Coloring") -> "Coloring":
        if not isinstance(other, Coloring):
            return NotImplemented
        equations = chain(ties(self._vector), ties(as_coloring(self._complex, self._dim, other).vector))
        return self._unchecked(self._complex, self._dim, solutions(len(self._vector), equations))

    def _sympystr(self, printer: Any) -> str:
        if len(self._vector) > _MOST_SHOWN:
            return (
                f"<Coloring of {len(self._vector):,} simplices of dimension {self._dim} in {count(self.rank, 'color')}>"
            )
        names = list(map(printer._print, self._variables()))
        return f"<Coloring {self._vector}: {', '.join(equation_chains(self._vector, names)) or 'the whole space'}>"

    def _latex(self, printer: Any) -> str:
        chains = equation_chains(self._vector, list(map(printer._print, self._variables())))
        return r"\left\{" + r",\ ".join(chains) + r"\right\}" if chains else rf"\mathbb{{R}}^{{{self.rank}}}"

    def _repr_latex_(self) -> str | None:
        return None if len(self._vector) > _MOST_SHOWN else super()._repr_latex_()


def equation_chains(vector: Vector, names: Sequence[str]) -> list[str]:
    """A space's equations in print: a chain for each color that has several states, and one for the zeros.

    >>> equation_chains((1, 0, -1, 2, 1), "abcde")
    ['a = -c = e', 'b = 0']
    """
    members: dict[int, list[str]] = {}
    for color, name in zip(vector, names, strict=True):
        members.setdefault(abs(color), []).append(f"-{name}" if color < 0 else name)
    zeros = [*members.pop(0, []), "0"]
    return [" = ".join(sides) for sides in (*members.values(), zeros) if len(sides) > 1]


def sparse_basis(vector: Vector) -> DomainMatrix:
    rows = {i: {abs(c) - 1: linalg.ONE if c > 0 else linalg.MINUS_ONE} for i, c in enumerate(vector) if c}
    return linalg.sparse(rows, (len(vector), max(vector)))


def as_coloring(X: Complex, d: int, K: Any) -> Coloring:
    """K, which may also be given by its colors alone, as a coloring of the d-simplices of X."""
    if not isinstance(K, Coloring):
        return Coloring(X, d, K)
    if K.dim != d:
        raise ComplexError(f"the coloring is of {K.dim}-simplices, where one of {d}-simplices is needed")
    if K.complex is not X and K.complex != X:
        raise ComplexError(
            "the coloring belongs to another complex, or to another basis of it: take its colors over by simplex with "
            "Coloring(X, d, {s: K[s] for s in X.simplices(d)}), or by place with Coloring(X, d, K.vector)"
        )
    return K
