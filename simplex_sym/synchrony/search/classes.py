"""The choices in a large cell that survive linear algebra.

A balanced space W is invariant under the field's Jacobian L at any of its points. So with an equation w·x = 0 of W come
wL·x = 0, wL²·x = 0, and so on. The vector of a class, ±1 on it and 0 elsewhere, lies in W and so must solve the
equations that the class itself brings. Each member taken in therefore removes many unknowns, and each left out removes
one, until so few remain that all their values can be tried.
"""

from functools import cached_property
from typing import Any

import numpy as np

from . import modular
from .cells import Cell, assignments
from .modular import PRIME, Powers, product
from .network import Network
from .ties import Array, canonical, ties

TRIED = 800
"""When no more assignments than this are left, all are tried."""

KEPT_ENTRIES = 1 << 22
"""How many entries of powers of L one search remembers."""


def _scatter(values: Array) -> Array:
    """Residues that depend on the values alone, and have no simple relation to each other."""
    mixed = (values.astype(np.int64) + 1) * 0x5851F42D4C957F2D
    residues: Array = ((mixed ^ mixed >> 29) * 0x2545F4914F6CDD1D >> 24) % PRIME
    return residues


def jacobian(network: Network, coloring: Array) -> Powers:
    """A matrix D + Σ slope · b a that keeps every balanced space around the coloring's.

    D is even in a point x of that space, and each slope is even in a·x, or odd if its function is even.
    """
    (arguments,) = network.times((np.sign(coloring) * _scatter(np.abs(coloring)))[None], network.matrix.T)
    slopes = _scatter(np.abs(arguments) + (network.class_array + 1 << 40))
    slopes *= np.where(network.is_even, np.sign(arguments), 1)
    return Powers(network.linearization(slopes) + np.diag(_scatter(np.abs(coloring))))


def upper_bound(L: Powers, coloring: Array, settled: Array) -> Array:
    """A basis of the largest space that L keeps and in which the settled classes and zeros hold."""
    n = len(coloring)
    (loose,) = canonical(np.where(settled, coloring, n + 1 + np.arange(n))[None])
    colors = np.arange(1, np.abs(loose).max() + 1)
    basis = (loose[:, None] == colors).astype(np.int64) - (loose[:, None] == -colors)
    for k in range(n):
        if basis.shape[1] in (0, n):
            break
        # In echelon form, a vector of the span is the combination of the columns that its pivot entries give.
        images = product(L.square(k), basis)
        outside = (images - product(basis, images[(basis != 0).argmax(axis=0)])) % PRIME
        outside = outside[outside.any(axis=1)]
        if not len(outside):
            break
        basis = modular.solve(basis, outside)
    reduced: Array = basis % PRIME
    return reduced


def whole_cells(basis: Array, coloring: Array) -> Array:
    """The states whose class in the coloring is whole on the span of the basis, and the zeros that are zero there."""
    (first,), (signs,) = ties(coloring[None])
    holds = ~((basis - basis[first] * signs[:, None]) % PRIME).any(axis=1)
    broken = np.zeros(len(coloring), dtype=bool)
    broken[first[~holds]] = True
    whole: Array = np.where(coloring == 0, holds, ~broken[first])
    return whole


class ClassSearch:
    """The search for the choices in a cell.

    Its states are matrices T in reduced column echelon form, which stand for the choices u = T·(1, free entries).
    """

    def __init__(self, L: Powers, cell: Cell) -> None:
        self.L, self.cell = L, cell
        self._signs = (1, -1) if cell.signed else (1,)
        self._width = max(w for w in range(1, 64) if (len(self._signs) + 1) ** (w - 1) <= TRIED)
        self._iterates: dict[int, Array] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return ClassSearch, (Powers(self.L.square(0)), self.cell)  # A task travels without what it can compute again.

    def start(self, basis: Array) -> list[Array]:
        """The first state, if there is one: the vectors in the span of `basis` that vanish outside the cell."""
        outside = np.delete(basis, self.cell.places, axis=0)
        T = modular.solve(basis[self.cell.places], outside[outside.any(axis=1)])
        if not T.shape[1] or not T[0, 0]:
            return []
        signs = self.cell.signs
        return [T * signs[:, None] * signs[(T != 0).argmax(axis=0)] % PRIME]

    @cached_property
    def _length(self) -> int:
        """How many powers of L are independent, as far as one vector shows. Too few would only cost time."""
        n = len(self.L.square(0))
        return modular.rank(self.L.krylov(_scatter(np.arange(n)), n))

    def _rows(self, i: int) -> Array:
        """The functions uᵢ, (Lu)ᵢ, (L²u)ᵢ, … of a choice u."""
        rows = self._iterates.get(i)
        if rows is None:
            (unit,) = self.cell.vectors(np.arange(len(self.cell.places))[None] == i)
            rows = self.L.krylov(unit, self._length)[:, self.cell.places] * self.cell.signs
            if len(self._iterates) * rows.size < KEPT_ENTRIES:
                self._iterates[i] = rows
        return rows

    @cached_property
    def _probe(self) -> Array:
        """A polynomial in L, as it acts on choices. It sends the vector of a class to one that is tied on the class."""
        places, signs = self.cell.places, self.cell.signs
        mixed = (self.L.square(0) + 54321 * self.L.square(1) + 98765 * self.L.square(2)) % PRIME
        probe: Array = mixed[np.ix_(places, places)] * signs * signs[:, None]
        return probe

    def _complete(self, T: Array) -> Array:
        """The choices of a state with few free entries."""
        tried = assignments(T.shape[1], self.cell.signed)
        lowest = 0 if self.cell.signed else 1
        dependent = np.flatnonzero((T > 1).any(axis=1))
        if len(dependent):  # One such entry alone rules out most.
            tried = tried[(tried @ T[dependent[-1]] + 1) % PRIME <= 2]
        shifted = (product(tried, T.T) + 1) % PRIME
        choices: Array = shifted[((shifted >= lowest) & (shifted <= 2)).all(axis=1)] - 1
        if len(choices):
            images = product(choices, self._probe.T)
            choices = choices[~((images - images[:, :1] * choices) * choices % PRIME).any(axis=1)]
        return choices[self.cell.leading(choices)] if len(choices) else choices

    def _include(self, T: Array, i: int, sign: int) -> Array | None:
        """The state with uᵢ = sign, and all that follows from tying state i to the first."""
        rows = (self._rows(i) - sign * self._rows(0))[: T.shape[1] + 2] % PRIME
        T = modular.solve(T, product(rows, T))
        return T if T.shape[1] and T[0, 0] else None

    def step(self, T: Array) -> tuple[Array | None, list[Array]]:
        """The choices of a state that is small enough, or else the states that its first free entry leads to."""
        if T.shape[1] <= self._width:
            return self._complete(T), []
        unknown = np.asarray(T[:, 1:].any(axis=1))
        known = np.where(unknown, 0, (T[:, 0] + 1) % PRIME - 1)
        if known.max() > 1 or known.min() < min(0, *self._signs):
            return None, []
        i = int(unknown.argmax())
        unknown[i] = False
        options = np.tile(known, (len(self._signs) + 1, 1))
        options[:, i] = (*self._signs, 0)
        states = []
        for sign in options[self.cell.leading(options, unknown)][:, i].tolist():
            state = self._include(T, i, sign) if sign else np.concatenate([T[:, :1], T[:, 2:]], axis=1)
            if state is not None:
                states.append(state)
        return None, states
