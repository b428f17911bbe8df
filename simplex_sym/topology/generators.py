"""Integer cycles that generate a homology group.

A cycle is fixed by its coefficients outside a spanning forest, and boundaries clear most of those. The cells that are
left generate the group, so only they ever reach a dense matrix.
"""

import heapq
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence

import flint
import sympy as sp
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.normalforms import smith_normal_decomp

from ..matrices import linalg
from .complex import Complex

Sparse = dict[int, int]
"""The coefficients of a chain or an equation that are not 0, by cell."""


def generating_cycles(X: Complex, d: int) -> list[Sparse]:
    """A cycle for each summand of H_d: first for each Z, and then for each Z/t with t rising.

    >>> from simplex_sym import catalog
    >>> generating_cycles(catalog.cycle(3), 1)
    [{0: 1, 1: -1, 2: 1}]
    """
    sides = X._columns(d)
    # Here the cells are numbered so that the later ones are the first to be eliminated.
    order = _edges_by_depth(sides) if d == 1 else range(len(sides))
    number = {cell: k for k, cell in enumerate(order)}
    sides = [sides[cell] for cell in order]
    boundaries = [{number[cell]: sign for cell, sign in column.items()} for column in X._columns(d + 1)]
    forest, equations = _echelon(_transposed(enumerate(sides)).values())
    cleared, relations = _echelon({k: x for k, x in row.items() if k not in forest} for row in boundaries)
    equations = [{k: x for k, x in row.items() if k not in cleared} for row in equations]
    tied = {k for row in equations + relations for k in row}
    free = [k for k in range(len(sides)) if k not in forest and k not in cleared and k not in tied]
    uses, cofaces = _transposed(forest.items()), _transposed(enumerate(boundaries))
    cycles = list(_loops(sides, free, cleared)) if d == 1 else [_closed({k: 1}, forest, uses) for k in free]
    cycles += [_closed(chain, forest, uses) for chain in _dense_generators(sorted(tied), equations, relations)]
    shortened = (_shortened(cycle, boundaries, cofaces) if d else cycle for cycle in cycles)
    in_basis = (sorted((order[k], x) for k, x in cycle.items()) for cycle in shortened)
    return [{cell: x if cycle[0][1] > 0 else -x for cell, x in cycle} for cycle in in_basis]


def _transposed(rows: Iterable[tuple[int, Sparse]]) -> defaultdict[int, Sparse]:
    columns = defaultdict[int, Sparse](dict)
    for i, row in rows:
        for j, x in row.items():
            columns[j][i] = x
    return columns


def _add(chain: Sparse, factor: int, other: Sparse) -> None:
    for k, x in other.items():
        if total := chain.get(k, 0) + factor * x:
            chain[k] = total
        else:
            del chain[k]


def _edges_by_depth(sides: Sequence[Sparse]) -> list[int]:
    """The edges outside a breadth-first forest from the roots outwards, and then those of the forest inwards."""
    edges_at, reached, forest, others = _transposed(enumerate(sides)), set[int](), [], []
    done = set[int]()
    for root in edges_at:
        queue = deque([] if root in reached else [root])
        reached.add(root)
        while queue:
            done.add(v := queue.popleft())
            for edge in edges_at[v]:
                w = sum(sides[edge]) - v
                if w not in reached:
                    reached.add(w)
                    queue.append(w)
                    forest.append(edge)
                elif w in done:
                    others.append(edge)
    in_forest = set(forest)
    return [edge for edge in others if edge not in in_forest] + forest[::-1]


def _echelon(rows: Iterable[Sparse]) -> tuple[dict[int, Sparse], list[Sparse]]:
    """Rows with the same integer span: by cell those that end in ±1 there, and others that avoid all those cells."""
    pivots: dict[int, Sparse] = {}

    def reduced(row: Sparse, wholly: bool) -> Sparse:
        row, queue = dict(row), sorted(-k for k in row)
        while queue:
            if (k := -heapq.heappop(queue)) in row and k in pivots:
                for j in pivots[k].keys() - row.keys():
                    heapq.heappush(queue, -j)
                _add(row, -row[k] * pivots[k][k], pivots[k])
            elif k in row and not wholly:
                break
        return row

    others = []
    for given in sorted(filter(None, rows), key=max):
        if (row := reduced(given, False)) and abs(row[max(row)]) == 1:
            pivots[max(row)] = row
        elif row:
            others.append(row)
    return pivots, [reduced(row, True) for row in others]


def _closed(chain: Sparse, forest: dict[int, Sparse], uses: defaultdict[int, Sparse]) -> Sparse:
    """The cycle that agrees with the chain outside the forest. Each cell in it ends one equation."""
    cycle, queue = dict(chain), sorted({k for cell in chain for k in uses[cell]})
    while queue:
        k = heapq.heappop(queue)
        if excess := sum(x * cycle.get(cell, 0) for cell, x in forest[k].items()):
            cycle[k] = -excess * forest[k][k]
            for later in uses[k].keys() - {k}:
                heapq.heappush(queue, later)
    return cycle


def _loops(sides: Sequence[Sparse], free: Sequence[int], cleared: dict[int, Sparse]) -> Iterator[Sparse]:
    """For each free edge, the shortest loop through it whose other edges add only earlier generators to its class."""
    last_needed = {k: k for k in free}
    for k in sorted(cleared):
        last_needed[k] = max((last_needed.get(j, -1) for j in cleared[k] if j != k), default=-1)
    edges_at = _transposed(enumerate(sides))
    for k in free:
        tail, head = sorted(sides[k], key=sides[k].__getitem__)
        reached_by, queue = {head: k}, deque([head])
        while tail not in reached_by:
            for edge in edges_at[v := queue.popleft()]:
                if last_needed.get(edge, -1) < k and (w := sum(sides[edge]) - v) not in reached_by:
                    reached_by[w] = edge
                    queue.append(w)
        loop, v = {k: 1}, tail
        while v != head:
            edge = reached_by[v]
            loop[edge], v = sides[edge][v], sum(sides[edge]) - v
        yield loop


def _dense_generators(cells: Sequence[int], equations: list[Sparse], relations: list[Sparse]) -> list[Sparse]:
    """Generators of the chains on these cells that solve the equations, modulo the relations."""
    n = len(cells)
    if not n:
        return []
    linalg.check_dense(max(n, len(equations), len(relations)), n)
    E, R = (
        flint.fmpz_mat(len(rows), n, [row.get(k, 0) for row in rows for k in cells]) for rows in (equations, relations)
    )
    factors, basis = _adapted_basis(E)
    # In the dual basis the equations say that the first coordinates are 0.
    kernel = flint.fmpz_mat(n - len(factors), n, _inverse(basis).transpose().entries()[len(factors) * n :])
    coordinates = [x for row in (R * basis.transpose()).tolist() for x in row[len(factors) :]]
    factors, basis = _adapted_basis(flint.fmpz_mat(R.nrows(), kernel.nrows(), coordinates))
    rows = (basis * kernel).tolist()
    chosen = rows[len(factors) :] + [row for row, t in zip(rows, factors, strict=False) if t > 1]
    return [{k: int(x) for k, x in zip(cells, row, strict=True) if x} for row in chosen]


def _adapted_basis(A: flint.fmpz_mat) -> tuple[list[int], flint.fmpz_mat]:
    """The invariant factors t₁, t₂, … of A, and a basis b₁, b₂, … as rows such that the tₖ bₖ span the rows of A."""
    n, rows = A.ncols(), [list(map(int, row)) for row in A.hnf().tolist() if any(row)]
    if not rows:
        return [], flint.fmpz_mat(n, n, [int(i == j) for i in range(n) for j in range(n)])
    form, _, V = (M.to_list() for M in smith_normal_decomp(DomainMatrix.from_list(rows, sp.ZZ)))
    return [abs(int(form[k][k])) for k in range(len(rows))], _inverse(flint.fmpz_mat(V))


def _inverse(A: flint.fmpz_mat) -> flint.fmpz_mat:
    """That of a matrix with determinant ±1."""
    return flint.fmpq_mat(A).inv().numer_denom()[0]


def _shortened(cycle: Sparse, boundaries: Sequence[Sparse], cofaces: defaultdict[int, Sparse]) -> Sparse:
    """The cycle, moved across one cell after another for as long as that makes it shorter."""
    queue = list(cycle)
    while queue:
        k = queue.pop()
        for cell, sign in cofaces[k].items():
            factor, boundary = -sign if cycle.get(k, 0) > 0 else sign, boundaries[cell]
            if sum(abs(cycle.get(j, 0) + factor * x) - abs(cycle.get(j, 0)) for j, x in boundary.items()) < 0:
                _add(cycle, factor, boundary)
                queue += boundary
    return cycle
