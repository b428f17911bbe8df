"""The vector field of the paper."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from ..errors import ExpressionError, ShapeError, warn
from ..expressions.exact import as_series, by_symbol, exact
from ..expressions.maps import Map, System, check_variables
from ..expressions.terms import Componentwise, Term
from ..matrices import linalg
from ..text import brief
from ..topology.complex import SimplicialComplex, check_dimension
from ..topology.labels import Relabeling, Vertex
from ..topology.values import on_cells
from .coupling import Coupling, coupling, terms_of
from .spelling import in_one_spelling
from .states import State, states


class VectorField(System):
    """x′ = G0(x) + B_dᵀ F↓(B_d x) + B_{d+1} F↑(B_{d+1}ᵀ x), on the d-simplices of X.

    Parameters
    ----------
    X : SimplicialComplex
    d : int
        The dimension of the simplices that carry the states.
    internal, down, up : optional
        G0, F↓ and F↑. Each is one scalar function for every simplex, a list of them in basis order, or a dict or pandas
        Series by simplex. A scalar function is an `OddFunction`, a SymPy function, a `Lambda`, a Python function of
        expressions, or a constant. `down` and `up` may also be a `Map`.
    variables : list of Symbol or str
        Your own symbols for the states, or a letter for them.

    Warns
    -----
    UserWarning
        If the simplices are left uncoupled because only `up` is given in the top dimension, or only `down` on vertices.

    Examples
    --------
    >>> from simplex_sym import OddFunction, catalog
    >>> VectorField(catalog.diamond(), 2, down=OddFunction("f"))
    x[1,2,3]' = 2*f(x[1,2,3]) + f(x[1,2,3] - x[1,3,4])
    x[1,3,4]' = 2*f(x[1,3,4]) - f(x[1,2,3] - x[1,3,4])
    """

    def __init__(
        self,
        X: SimplicialComplex,
        d: int,
        internal: Any = None,
        down: Any = None,
        up: Any = None,
        *,
        variables: Iterable[sp.Symbol] | str = "x",
    ) -> None:
        self._build(X, d, internal, down, up, variables)
        if self._down is None and self._up is None and X.dim > 0 and (down is not None or up is not None):
            idle, other = ("down", "up") if up is None else ("up", "down")
            warn(f"{idle} has no effect, {why_idle(idle, d)}: they are coupled by {other}=")

    @staticmethod
    def _quiet(
        X: SimplicialComplex, d: int, internal: Any = None, down: Any = None, up: Any = None, *, variables: Any = "x"
    ) -> "VectorField":
        """The constructor without its warning, for code that gives the same couplings to every dimension."""
        G = object.__new__(VectorField)
        G._build(X, d, internal, down, up, variables)
        return G

    def _build(self, X: SimplicialComplex, d: int, internal: Any, down: Any, up: Any, variables: Any) -> None:
        check_dimension(X, d)
        n = len(X.faces(d))
        self._complex, self._dim, self._shape = X, int(d), (n, n)
        self._internal, self._down, self._up = in_one_spelling(
            coupling(X, d, internal, "internal"), coupling(X, d - 1, down, "down"), coupling(X, d + 1, up, "up")
        )
        self._naming = _naming("x" if variables is None else variables, n)
        for parameter in self.parameters:
            if self._is_variable(parameter):
                raise ExpressionError(f"{parameter} is both a variable of the field and a parameter of a coupling")

    @property
    def complex(self) -> SimplicialComplex:
        return self._complex

    @property
    def dim(self) -> int:
        """The dimension d of the simplices that carry the states."""
        return self._dim

    @property
    def internal(self) -> Componentwise | None:
        assert not isinstance(self._internal, Map)
        return self._internal

    @property
    def down(self) -> Coupling | None:
        """F↓, on the (d−1)-simplices. It is None if the term is absent, as it always is on vertices."""
        return self._down

    @property
    def up(self) -> Coupling | None:
        """F↑, on the (d+1)-simplices. It is None if the term is absent, as it always is in the top dimension."""
        return self._up

    @cached_property
    def variables(self) -> tuple[sp.Symbol, ...]:
        return states(self._complex, self._dim, self._naming) if isinstance(self._naming, str) else self._naming

    def _is_variable(self, symbol: sp.Symbol) -> bool:
        # A large field need not make its symbols to know that K is not one of them.
        return (isinstance(symbol, State) or not isinstance(self._naming, str)) and symbol in self.variables

    def _function_lists(self) -> Iterable[Term | Componentwise]:
        for F in (self._internal, self._down, self._up):
            yield from F.terms if isinstance(F, Map) else [F] if F else []

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        X, d = self._complex, self._dim
        terms = []
        if self._internal is not None:
            terms += coupled(linalg.identity(self.shape[0]), self._internal)
        if self._down is not None:
            terms += coupled(X.sparse_boundary(d).transpose(), self._down)
        if self._up is not None:
            terms += coupled(X.sparse_boundary(d + 1), self._up)
        return tuple(terms)

    def point(self, values: Any) -> tuple[sp.Expr, ...]:
        """The exact coordinates of a state.

        Parameters
        ----------
        values : list, dict or pandas.Series
            The states in basis order, by variable or by simplex. Simplices that you leave out are 0, and a simplex
            against its orientation has the opposite state. Keys that are parameters of the field are passed over.

        Returns
        -------
        tuple
            A SymPy expression for each simplex, in basis order.

        Examples
        --------
        >>> VectorField(SimplicialComplex([[1, 2], [2, 3]]), 1, down=sp.sin).point({(3, 2): 0.5})
        (0, -1/2)
        """
        values = by_symbol(values)
        if isinstance(values, Mapping):
            symbols = {key for key in values if isinstance(key, sp.Symbol) and [key] not in self._complex}
            if symbols and (len(symbols) == len(values) or not symbols <= self.parameters):
                return super().point(values)
            values = {key: value for key, value in values.items() if key not in symbols}
        elif as_series(values) is None:
            return super().point(values)
        X, d = self._complex, self._dim
        return super().point(on_cells(X, d, values, "the point", flip=lambda x: -exact(x), default=0, twice=ShapeError))

    def replace(self, **couplings: Any) -> "VectorField":
        """The field with other values for `internal`, `down` or `up`, where None takes a term away."""
        kept = {"internal": self._internal, "down": self._down, "up": self._up}
        return self._quiet(self._complex, self._dim, **(kept | couplings), variables=self._naming)

    def subs(self, *replacements: Any) -> "VectorField":
        """The field with values for parameters and functions for symbolic functions, given as a dict or as one pair."""
        field = super().subs(*replacements)
        assert isinstance(field, VectorField)
        return field

    def _changed(self, change: Callable[[sp.Expr], sp.Expr]) -> "VectorField":
        def changed(F: Coupling | None) -> Coupling | None:
            if isinstance(F, Componentwise):
                images = {phi: change(phi) for phi in F.classes}
                return Componentwise(tuple(map(images.__getitem__, F.functions)))
            return None if F is None else F._changed(change)

        return self.replace(internal=changed(self._internal), down=changed(self._down), up=changed(self._up))

    def relabel(self, sigma: Relabeling, *, vertex_order: Iterable[Vertex] | None = None) -> "VectorField":
        """The field with the same couplings, place by place, on the relabelled complex (Section 5)."""
        relabelled = self._complex.relabel(sigma, vertex_order=vertex_order)
        return self._quiet(relabelled, self._dim, self._internal, self._down, self._up, variables=self._naming)


def why_idle(term: str, d: int) -> str:
    """Why the term "down" or "up" is absent on the d-simplices."""
    return f"since the complex has no simplices {'below' if term == 'down' else 'above'} its {d}-simplices"


def coupled(L: DomainMatrix, F: Coupling) -> list[Term]:
    """x ↦ L F(Lᵀ x), the form of each of the three terms."""
    return terms_of(F, L, L.transpose())


def _naming(variables: Any, n: int) -> str | tuple[sp.Symbol, ...]:
    if isinstance(variables, str):
        if not (variables.isascii() and variables.isalpha()):
            raise ExpressionError(
                f"variables is a list of symbols or a name such as 'x' or 'theta', not {brief(variables)}"
            )
        return variables
    symbols: Sequence[sp.Symbol] = check_variables(variables)
    if len(symbols) != n:
        raise ShapeError(f"variables has {len(symbols)} symbols, but the field needs {n}, one for each simplex")
    return tuple(symbols)


def check_field(G: object) -> None:
    if not isinstance(G, VectorField):
        raise ExpressionError(f"expected a VectorField, not {brief(G)}: build one with VectorField(X, d, down=f, up=g)")
