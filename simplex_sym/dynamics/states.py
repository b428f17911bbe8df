"""The state space of a field: its variables, its inner product, and how its points are given."""

import re
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

import sympy as sp
from sympy.core.cache import cacheit

from ..errors import ExpressionError, ShapeError
from ..expressions.exact import as_series, by_symbol, exact
from ..expressions.maps import check_variables
from ..matrices.scalars import Weights
from ..text import brief, latex_text
from ..topology.complex import Complex, check_dimension
from ..topology.values import on_cells


class State(sp.Symbol):  # type: ignore[misc]
    """A symbol named by a letter and a simplex, whose labels stay text in LaTeX.

    >>> print(sp.latex(State("theta[1,a_1]")))
    \\theta_{[\\mathrm{1,a\\_1}]}
    """

    __slots__ = ()

    def _latex(self, printer: Any) -> str:
        letter, _, simplex = self.name.partition("[")
        return f"{sp.latex(sp.Symbol(letter))}_{{[{latex_text(simplex[:-1])}]}}"

    @cacheit  # type: ignore[untyped-decorator]
    def sort_key(self, order: Any = None) -> Any:
        # As a plain symbol's, but with x[1,2] before x[1,10].
        name = re.sub(r"[0-9]+", lambda digits: digits[0].zfill(12), self.name) + self.name
        return sp.Symbol.class_key(), (1, (name,)), sp.S.One.sort_key(), sp.S.One


def states(X: Complex, d: int, letter: str = "x") -> tuple[sp.Symbol, ...]:
    """A real symbol for each d-simplex, in basis order.

    >>> from simplex_sym import SimplicialComplex
    >>> states(SimplicialComplex([[1, 12], [11, 2]]), 1)
    (x[1,12], x[2,11])
    """
    return tuple(State(letter + name, real=True) for name in X.simplex_names(d))


class StateSpace:
    """The d-chains of a complex. `naming` is a list of symbols for the states, or a letter for them."""

    def __init__(self, X: Complex, d: int, naming: Any = "x") -> None:
        check_dimension(X, d)
        self.complex, self.dim, self.size = X, int(d), len(X.faces(d))
        self.naming: str | tuple[sp.Symbol, ...] = naming if isinstance(naming, str) else check_variables(naming)
        if isinstance(self.naming, str):
            if not (self.naming.isascii() and self.naming.isalpha()):
                example = "such as 'x' or 'theta'"
                raise ExpressionError(f"variables is a list of symbols or a name {example}, not {brief(naming)}")
        elif len(self.naming) != self.size:
            needs = f"{self.size}, one for each {X._noun}"
            raise ShapeError(f"variables has {len(self.naming)} symbols, but the field needs {needs}")

    @cached_property
    def variables(self) -> tuple[sp.Symbol, ...]:
        return states(self.complex, self.dim, self.naming) if isinstance(self.naming, str) else self.naming

    def is_variable(self, symbol: sp.Symbol) -> bool:
        # A large field need not make its symbols to know that K is not one of them.
        return (isinstance(symbol, State) or not isinstance(self.naming, str)) and symbol in self.variables

    @property
    def weights(self) -> Weights:
        return self.complex._weights.get(self.dim)

    def without_cells(self, values: Any, parameters: frozenset[sp.Symbol]) -> Any:
        """A point that is given by cell as a list in basis order, and one given in any other way as it is."""
        values = by_symbol(values)
        if isinstance(values, Mapping):
            symbols = {key for key in values if isinstance(key, sp.Symbol) and [key] not in self.complex}
            if symbols and (len(symbols) == len(values) or not symbols <= parameters):
                return values
            values = {key: value for key, value in values.items() if key not in symbols}
        elif as_series(values) is None:
            return values
        X, d = self.complex, self.dim
        return on_cells(X, d, values, "the point", flip=lambda x: -exact(x), default=0, twice=ShapeError)


def numbered(letter: str, n: int, taken: Iterable[sp.Symbol] = ()) -> tuple[sp.Symbol, ...]:
    """Real symbols y1, …, yn, with the letter doubled until none has the name of a symbol that is taken."""
    names = set(map(str, taken))
    while any(f"{letter}{k + 1}" in names for k in range(n)):
        letter += letter[0]
    return tuple(sp.Symbol(f"{letter}{k + 1}", real=True) for k in range(n))
