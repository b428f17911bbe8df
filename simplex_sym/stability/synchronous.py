"""The states of global synchrony: harmonic chains with every entry ±1."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

import sympy as sp

from .. import limits
from ..budget import checkpoint, in_time
from ..errors import UndecidedError
from ..guard import guarded
from ..matrices import linalg
from ..matrices.components import components
from ..matrices.relations import faithful_integers
from ..topology.complex import Complex, check_dimension, check_natural

Equation = Mapping[int, int]
"""The whole coefficients, by cell, of a sum that must be 0."""


def _primitive(row: Equation) -> Equation:
    divisor = math.gcd(*row.values())
    return {j: a // divisor for j, a in row.items()}


def _equations(X: Complex, d: int) -> list[Equation]:
    """B_d W_d x = 0 and B_{d+1}ᵀ x = 0, with whole numbers that have the same relations as the weights."""
    weights = X.weights(d) if d else (sp.S.One,) * len(X.faces(d))
    if (whole := faithful_integers(weights)) is None:
        raise UndecidedError("it is not known which sums of these weights are equal: use symbols or algebraic numbers")
    down, up = linalg.rows_of(X.sparse_boundary(d)), linalg.rows_of(X.sparse_boundary(d + 1).transpose())
    rows = [{j: int(a.p) * whole[weights[j]] for j, a in row.items()} for row in down.values()]
    return list(map(_primitive, rows + [{j: int(a.p) for j, a in row.items()} for row in up.values()]))


def _eliminated(equations: Sequence[Equation]) -> list[Equation]:
    """The reduced echelon form, which ties cells that are far apart. It only speeds the search up."""
    cells = sorted({j for row in equations for j in row})
    if len(equations) * len(cells) > limits.dense_entries:
        return []
    place = {j: k for k, j in enumerate(reversed(cells))}  # So each cell depends on those that are chosen before it.
    rows = {i: {place[j]: sp.QQ(a) for j, a in row.items()} for i, row in enumerate(equations)}
    found = []
    for row in linalg.rows_of(linalg.rref(linalg.sparse(rows, (len(rows), len(cells))))[0]).values():
        scale = math.lcm(*(int(a.q) for a in row.values()))
        found.append(_primitive({cells[-1 - k]: int(a * scale) for k, a in row.items()}))
    return found


class _Signs:
    """A choice of signs for some cells. For each equation it keeps how much of its left side may still be positive and
    how much negative: each starts as half the sum of the coefficients' sizes, and a larger summand has no choice."""

    def __init__(self, equations: Sequence[Equation]) -> None:
        self.chosen: dict[int, int] = {}
        self._rows = [sorted(row.items(), key=lambda item: -abs(item[1])) for row in equations]
        self._room = [[sum(map(abs, row.values())) // 2] * 2 for row in equations]
        self.columns = defaultdict[int, list[tuple[int, int]]](list)
        for i, row in enumerate(equations):
            for j, a in row.items():
                self.columns[j].append((i, a))

    def choose(self, cell: int, sign: int) -> bool:
        """Give a cell a sign, with all that this forces. It is false if an equation can no longer hold."""
        forced = [(cell, sign)]
        for j, s in forced:
            if j in self.chosen:
                continue  # If it has the other sign, the equation that forced it has run out of room.
            self.chosen[j] = s
            for i, a in self.columns[j]:
                self._room[i][a * s > 0] -= abs(a)
            for i, a in self.columns[j]:
                if (room := self._room[i][a * s > 0]) < 0:
                    return False
                for k, b in self._rows[i]:
                    if abs(b) <= room:
                        break
                    if k not in self.chosen:
                        forced.append((k, -s if a * b > 0 else s))
        return True

    def undo(self, kept: int) -> None:
        while len(self.chosen) > kept:
            j, s = self.chosen.popitem()
            for i, a in self.columns[j]:
                self._room[i][a * s > 0] += abs(a)


def _solutions(equations: list[Equation]) -> Iterator[dict[int, int]]:
    """The signs that solve linked equations. Each solution is followed by its negative."""
    if _has_odd_sum(equations) or _has_odd_sum(equations := equations + _eliminated(equations)):
        return
    signs = _Signs(equations)
    cells = sorted(signs.columns)
    stack = [(0, 1, 0)]
    while stack:
        checkpoint()
        place, sign, kept = stack.pop()
        signs.undo(kept)
        if not signs.choose(cells[place], sign):
            continue
        if len(signs.chosen) == len(cells):
            yield dict(signs.chosen)
            yield {j: -s for j, s in signs.chosen.items()}
        else:
            place = next(k for k in range(place, len(cells)) if cells[k] not in signs.chosen)
            stack += [(place, s, len(signs.chosen)) for s in (-1, 1)]


def _has_odd_sum(equations: Iterable[Equation]) -> bool:
    return any(sum(row.values()) % 2 for row in equations)


def _states(X: Complex, d: int, most: int | None) -> list[sp.ImmutableMatrix]:
    n, equations = len(X.faces(d)), _equations(X, d)
    searches = [_solutions([equations[i] for i in group]) for group in components(equations)]
    searches += [iter([{j: 1}, {j: -1}]) for j in sorted(set(range(n)).difference(*equations))]
    options = [list(itertools.islice(search, 1)) for search in searches]
    if not all(options):
        return []
    total = 1
    for found, search in zip(reversed(options), reversed(searches), strict=True):
        while (most is None or total * len(found) < most) and (solution := next(search, None)) is not None:
            found.append(solution)
            size = min(total * len(found), most or math.inf) * n
            limits.check("dense_entries", int(size), "the list of synchronous states", "ask for a few with most=")
        total *= len(found)
    states = []
    for choice in itertools.islice(itertools.product(*options), most):
        checkpoint()
        rows = {j: {0: sp.QQ(s)} for solution in choice for j, s in solution.items()}
        states.append(linalg.to_sympy(linalg.sparse(rows, (n, 1))))
    return states


@guarded
def synchronous_states(
    X: Complex, d: int, *, most: int | None = None, budget: float | None = None
) -> list[sp.ImmutableMatrix]:
    """The harmonic d-chains with every entry ±1, along which all d-cells can move in step.

    For such a chain s, both couplings see 0 at every multiple of s. Without one there is no global synchrony (Carletti,
    Giambagli and Bianconi, 2023).

    Parameters
    ----------
    X : SimplicialComplex or CellComplex
        A chain is harmonic for its weights. If they hold symbols, it must be so for all their values.
    d : int
        The dimension of the simplices that carry the states.
    most : int, optional
        Stop after this many. `most=1` asks whether there is any.
    budget : float, optional
        Seconds for the search, by default `limits.proof_seconds`.

    Returns
    -------
    list of ImmutableMatrix
        Columns in basis order. Without `most` these are all of them, and so −s is listed with s.

    Raises
    ------
    LimitError
        If the list would have more than `limits.dense_entries` entries.
    UndecidedError
        If the time runs out.

    Examples
    --------
    >>> from simplex_sym import catalog
    >>> [list(s) for s in synchronous_states(catalog.cycle(3), 1)], synchronous_states(catalog.diamond(), 1)
    ([[1, -1, 1], [-1, 1, -1]], [])
    """
    check_dimension(X, d)
    if most is not None:
        check_natural(most, "most", 1)
    return in_time("the list of synchronous states", lambda: _states(X, d, most), budget)
