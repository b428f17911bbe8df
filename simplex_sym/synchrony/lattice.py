"""The lattice of all invariant anti-synchrony spaces."""

import math
import numbers
from concurrent.futures import Executor
from functools import cached_property
from typing import Any

import numpy as np

from .. import limits
from ..dynamics.field import Field
from ..errors import ExpressionError, HypothesisError
from ..progress import progress
from ..text import brief, count
from .balance import is_balanced
from .closure import closure
from .coloring import Coloring, as_coloring
from .coupling_classes import pattern_of
from .search.network import Network, balanced
from .search.tasks import Result, Stop, search
from .spaces import Orbit, Spaces
from .symmetric import FieldSymmetries
from .table import Table

STOPS = {"timeout": "the time ran out", "interrupt": "interrupted", "limit": "they filled the memory allowed"}


class Lattice(Spaces):
    """What `invariant_subspaces` returns: a sequence of colorings, by their number of colors and then by vector.

    Inclusion is `K <= L`, and never goes against that order.

    >>> from simplex_sym import OddFunction, VectorField, catalog
    >>> lattice = invariant_subspaces(VectorField(catalog.diamond(), 2, down=OddFunction("f")))
    >>> lattice.meet([1, 1], [1, -1]).vector, lattice.join([1, 1], [1, -1]).vector
    ((0, 0), (1, 2))
    >>> [(lattice.index(K), lattice.index(L)) for K, L in lattice.covers]
    [(0, 1), (0, 2), (1, 3), (2, 3)]
    """

    def __init__(self, G: Field, network: Network, result: Result) -> None:
        self._field, self._network, self._result = G, network, result
        self._places = np.arange(len(result.colorings))

    @cached_property
    def _table(self) -> Table:  # type: ignore[override]
        """Sorting waits until it is needed, so that a search that is cut short returns at once."""
        return Table(self._result.colorings)

    @property
    def field(self) -> Field:
        return self._field

    @property
    def complete(self) -> bool:
        """Whether these are all the spaces. If not, they are still balanced, and whole orbits."""
        return self.stopped_by is None

    @property
    def stopped_by(self) -> Stop | None:
        """Why the list is incomplete: "timeout", "interrupt" (Ctrl-C) or "limit" (`limits.lattice_bytes`)."""
        return self._result.stopped_by

    @cached_property
    def orbits(self) -> tuple[Orbit, ...]:
        """The orbits under the maps ±S_σ that keep G's classes. Each has a `representative`, and is `exotic` or not."""
        symmetries = FieldSymmetries(self._field, self._network)
        orbits = self._table.orbits(symmetries.fixing((0,) * self._network.size), self._result.orbits)
        return tuple(Orbit(self._field, self._table, places, symmetries.is_exotic) for places in orbits)

    @cached_property
    def exotic(self) -> Spaces:
        """The spaces that symmetry does not explain: those that are not the fixed space of a group of maps ±S_σ."""
        places = [orbit._places for orbit in self.orbits if orbit.exotic]
        return Spaces(self._field, self._table, np.sort(np.concatenate([self._places[:0], *places])))

    @cached_property
    def covers(self) -> tuple[tuple[Coloring, Coloring], ...]:
        """The pairs K < L with no space of the list between them: the edges of the Hasse diagram."""
        spaces = list(self)
        return tuple((spaces[lower], spaces[upper]) for lower, upper in self._table.covers())

    def _member(self, given: Any) -> Coloring:
        K = as_coloring(self._field.complex, self._field.dim, given)
        if not balanced(self._network, K.vector):
            raise HypothesisError(
                f"the coloring {brief(K.vector)} is not in the lattice, as it is {is_balanced(self._field, K)}. "
                "balanced_closure(G, K) is the smallest balanced space around it"
            )
        return K

    def meet(self, K: Coloring | Any, L: Coloring | Any) -> Coloring:
        """The largest invariant space inside both, which is their intersection."""
        return self._member(K) & self._member(L)

    def join(self, K: Coloring | Any, L: Coloring | Any) -> Coloring:
        """The smallest invariant space around both. It can be larger than their sum."""
        vector = closure(self._network, [self._member(K).vector, self._member(L).vector])
        return Coloring(self._field.complex, self._field.dim, vector)

    def _annotate(self, frame: Any) -> None:
        numbers, exotic = np.zeros(len(self), int), np.zeros(len(self), bool)
        for k, orbit in enumerate(self.orbits):
            numbers[orbit._places], exotic[orbit._places] = k, orbit.exotic
        frame.insert(1, "orbit", numbers)
        frame.insert(2, "exotic", exotic)
        frame.attrs["complete"] = self.complete

    def _title(self) -> str:
        stopped = "" if self.stopped_by is None else f", incomplete: {STOPS[self.stopped_by]}"
        return f"Lattice of {count(len(self), 'invariant space')}{stopped}"


def _seconds(timeout: object) -> float:
    if timeout is None:
        return math.inf
    if isinstance(timeout, bool) or not isinstance(timeout, numbers.Real) or not float(timeout) >= 0:
        raise ExpressionError(f"the timeout must be a number of seconds, at least 0, or None, not {brief(timeout)}")
    return float(timeout)


def invariant_subspaces(G: Field, *, timeout: float | None = None, executor: Executor | None = None) -> Lattice:
    """Every anti-synchrony space that is invariant for all odd functions with G's pattern of equal couplings.

    These are the balanced colorings (Theorem 7.7). In a system, a linear term counts as it is, and any other function
    stands for all functions of its parity. Its chains of one dimension share a coloring.

    Parameters
    ----------
    G : VectorField or ChainSystem
    timeout : float, optional
        After so many seconds, as at Ctrl-C, the spaces found so far are returned, and the lattice is not `complete`.
    executor : concurrent.futures.Executor, optional
        It runs the search as many tasks. For Dask, pass `client.get_executor()`.

    Returns
    -------
    Lattice

    Raises
    ------
    HypothesisError
        If the couplings of a `VectorField` are not componentwise and odd, or a system has nested terms.

    Examples
    --------
    >>> from simplex_sym import OddFunction, VectorField, catalog
    >>> invariant_subspaces(VectorField(catalog.diamond(), 2, down=OddFunction("f")))
    <Lattice of 4 invariant spaces>
      <Coloring (0, 0): x[1,2,3] = x[1,3,4] = 0>
      <Coloring (1, -1): x[1,2,3] = -x[1,3,4]>
      <Coloring (1, 1): x[1,2,3] = x[1,3,4]>
      <Coloring (1, 2): the whole space>
    """
    network, seconds = pattern_of(G).network, _seconds(timeout)
    if executor is not None and not isinstance(executor, Executor):
        raise ExpressionError(
            f"the executor must be a concurrent.futures.Executor, not {brief(executor)}: for Dask, pass "
            "client.get_executor()"
        )
    limits.check(
        "dense_entries",
        network.size**2,
        f"the {network.size:,} × {network.size:,} Jacobian of the search",
        "test single spaces with is_balanced and balanced_closure",
    )
    with progress("searching", unit=" spaces") as bar:
        result = search(
            network,
            seconds=seconds,
            memory=limits.lattice_bytes,
            executor=executor,
            report=lambda found: bar.update(found - bar.n),
        )
    return Lattice(G, network, result)
